"""Series with gaps, and complete ones, beside the second release."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import duration, noise, print_table
from benchmarks.released import ROOT, SECOND_RELEASE, unpack_release

#: Series, increments, the share missing, and the least speed-up that the paper's measure is to show.
PANELS = [(400, 304, 0.02, 5), (42, 3_775, 0.045, 8), (400, 304, 0, 1), (42, 3_775, 0, 1)]
METHODS = [("paper", None), ("matlab", None), ("plain", None), ("paper", 10)]

#: Each checkout has a process of its own. For each line of input it times one call, and saves the matrix.
TIMER = """
import sys, time
import numpy as np
from covclust import pairwise_dissimilarity
for line in sys.stdin:
    measure, window = line.split()
    x, window = np.load("x.npy"), int(window) or None
    start = time.perf_counter()
    d = pairwise_dissimilarity(x, measure, window=window)
    seconds = time.perf_counter() - start
    np.save("d.npy", d)
    print(seconds, flush=True)
"""
LEAST_TURNS, LEAST_SECONDS = 3, 1.0


def start_timer(checkout: Path, folder: Path) -> subprocess.Popen:
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    command, pipe = [sys.executable, "-c", TIMER], subprocess.PIPE
    return subprocess.Popen(command, cwd=folder, env=environment, text=True, stdin=pipe, stdout=pipe)


def call(timer: subprocess.Popen, measure: str, window: int | None, folder: Path) -> tuple[float, np.ndarray]:
    print(measure, window or 0, file=timer.stdin, flush=True)
    return float(timer.stdout.readline()), np.load(folder / "d.npy")


def rows(timers: list[subprocess.Popen], folder: Path) -> Iterator[list[object]]:
    for series, length, missing, target in PANELS:
        x = noise(series, length)
        x[np.random.default_rng(1).random(x.shape) < missing] = np.nan
        np.save(folder / "x.npy", x)
        for measure, window in METHODS:
            # They take turns, so that a busy moment of the machine slows both. The best turn counts.
            times: list[tuple[float, float]] = []
            while len(times) < LEAST_TURNS or np.sum(times[1:]) < LEAST_SECONDS:
                (then, expected), (now, d) = (call(timer, measure, window, folder) for timer in timers)
                times.append((then, now))
            then, now = np.min(times, axis=0)
            yield [
                *(f"{series} x {length:,}", f"{missing:.1%}", f"`{measure}`", window or ""),
                *(duration(then), duration(now), f"**{then / now:.1f}**"),
                target if (measure, window) == METHODS[0] else "",
                f"{abs(d - expected).max() / expected.mean():.0e}",
            ]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        release = unpack_release(folder, SECOND_RELEASE)
        with start_timer(release, folder) as then, start_timer(ROOT, folder) as now:
            work = ["series x increments", "missing", "measure", "window"]
            header = [*work, SECOND_RELEASE, "now", "times faster", "target", "difference"]
            print_table(header, rows([then, now], folder))
