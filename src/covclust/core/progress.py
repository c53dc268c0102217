"""Progress of a call that has proved slow: lines in the log, and a bar if there is a terminal."""

import logging
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from typing import Any, TypeVar

#: Until the first sign of progress, and between two lines in the log.
DELAY_SECONDS, LOG_SECONDS = 2.0, 10.0

Advance = Callable[[float], object]
Item = TypeVar("Item")

log = logging.getLogger("covclust")


def tracked(items: Iterable[Item], description: str, total: int | None = None) -> Iterator[Item]:
    """The items of a loop, with its progress shown. Give `total` if they have no length."""
    with Progress(description, len(items) if isinstance(items, Sized) else total) as advance:
        for item in items:
            yield item
            advance(1)


class Progress:
    """Gives a function to call with each amount of work done. With no total, it counts passes."""

    def __init__(self, description: str, total: float | None) -> None:
        self._description, self._total = description, total
        self._start = time.monotonic()
        self._line_due = DELAY_SECONDS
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
        elapsed = time.monotonic() - self._start
        if elapsed >= self._line_due:
            self._line_due = elapsed + LOG_SECONDS
            done = f"{self._done / self._total:.0%}" if self._total else f"pass {self._done:.0f}"
            log.info("%s: %s after %.0f s", self._description, done, elapsed)
        if self._bar is not None:
            self._bar.update(self._done - self._bar.n)
        elif elapsed >= DELAY_SECONDS and sys.stderr is not None and sys.stderr.isatty():
            from tqdm import tqdm

            layout = "{l_bar}{bar}| {remaining} left" if self._total else "{desc}: pass {n:.0f}"
            self._bar = tqdm(
                desc=self._description, total=self._total, initial=self._done, leave=False, bar_format=layout
            )
