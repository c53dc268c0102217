"""A progress bar that appears only on a terminal, and only once a call has proved slow."""

import sys
import time
from collections.abc import Callable
from typing import Any

DELAY_SECONDS = 2.0

Advance = Callable[[float], object]


class Progress:
    """Gives a function to call with each amount of work done. With no total, the bar counts passes."""

    def __init__(self, description: str, total: float | None) -> None:
        self._description, self._total = description, total
        self._due = time.monotonic() + DELAY_SECONDS
        self._done = 0.0
        self._bar: Any = None

    def __enter__(self) -> Advance:
        return self._advance

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def _advance(self, amount: float) -> None:
        # Fractions of the total can add up to a hair more than it, which tqdm warns of.
        self._done = min(self._done + amount, self._total or float("inf"))
        if self._bar is not None:
            self._bar.update(self._done - self._bar.n)
        elif time.monotonic() >= self._due and sys.stderr is not None and sys.stderr.isatty():
            from tqdm import tqdm

            layout = "{l_bar}{bar}| {remaining} left" if self._total else "{desc}: pass {n:.0f}"
            self._bar = tqdm(
                desc=self._description, total=self._total, initial=self._done, leave=False, bar_format=layout
            )
