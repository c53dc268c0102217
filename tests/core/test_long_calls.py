"""Slow calls show their progress on a terminal and in the log, and stop when asked."""

import io
import signal
import sys
import threading
from types import SimpleNamespace

import numpy as np
import pytest

from covclust.core import progress
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.kernels.workers import Workers


@pytest.mark.parametrize(
    ("terminal", "delay", "shown"), [(True, 0, True), (False, 0, False), (True, 3600, False)]
)
def test_a_bar_needs_a_terminal_and_a_slow_call(monkeypatch, terminal, delay, shown):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "DELAY_SECONDS", delay)
    dissimilarity_matrix(np.random.default_rng(0).standard_normal((128, 3)))
    assert screen.getvalue().lstrip().startswith("Comparing series:  50%") if shown else not screen.getvalue()


@pytest.mark.parametrize(
    ("seconds", "lines"),
    [(0.01, []), (1, ["Draws: 8% after 2 s", "Draws: 48% after 12 s", "Draws: 88% after 22 s"])],
)
def test_a_slow_loop_logs_its_progress_every_ten_seconds(monkeypatch, caplog, seconds, lines):
    seen = []
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: seconds * len(seen)))
    with caplog.at_level("INFO", "covclust"):
        seen.extend(progress.tracked(range(25), "Draws"))
    assert seen == list(range(25))
    assert caplog.messages == lines


def test_an_interrupt_drops_the_pieces_that_have_not_started():
    started = []

    def slow(piece, pieces):
        started.append(piece)
        if piece == 20:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        threading.Event().wait(0.01)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # Background jobs ignore it.
    try:
        with pytest.raises(KeyboardInterrupt), Workers(2) as workers:
            workers.run(slow, 1e11)  # A thousand pieces.
    finally:
        signal.signal(signal.SIGINT, before)
    assert 20 < len(started) < 1000
