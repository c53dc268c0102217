"""A progress bar that appears only on a terminal, and only once a call has proved slow."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY_SECONDS = 2.0

Advance = Callable[[float], object]


@contextmanager
def progress(description: str, total: float | None) -> Iterator[Advance]:
    """Give a function to call with each amount of work done. With no total, the bar counts passes."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda amount: None
        return
    from tqdm import tqdm

    layout = "{l_bar}{bar}| {elapsed}<{remaining}" if total else "{desc}: pass {n}, {elapsed}"
    with tqdm(desc=description, total=total, delay=DELAY_SECONDS, leave=False, bar_format=layout) as bar:
        # Fractions of the total can add up to a hair more than it, which tqdm warns of.
        yield lambda amount: bar.update(min(amount, total - bar.n) if total else amount)
