"""Share a kernel's work among threads, in pieces short enough for Ctrl-C to be heard."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Self

#: In rough nanoseconds. Less work than the first is not worth waking a thread for.
_LEAST_SHARED, _LONGEST_PIECE = 400_000, 100_000_000


def available_cores() -> int:
    """The cores that this process may use, which under a scheduler can be fewer than the machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """A pool of threads, which start only when there is enough to do."""

    def __init__(self, threads: int | None) -> None:
        self._threads = threads or available_cores()
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def run(self, kernel: Callable[..., Any], nanoseconds: float, *arguments: Any) -> None:
        """Call kernel(piece, pieces, *arguments) for each piece, given a guess at the time for them all.

        No two pieces may write to the same place. That is what makes results independent of the threads.
        """
        threads = max(1, min(self._threads, int(nanoseconds / _LEAST_SHARED)))
        pieces = threads * (1 + int(nanoseconds / threads / _LONGEST_PIECE))
        if threads == 1:
            for piece in range(pieces):
                kernel(piece, pieces, *arguments)
            return
        self._pool = self._pool or ThreadPoolExecutor(self._threads)
        for future in [self._pool.submit(kernel, piece, pieces, *arguments) for piece in range(pieces)]:
            future.result()
