"""Test data, a stopwatch and Markdown tables."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np

Result = TypeVar("Result")


def noise(series: int, length: int) -> np.ndarray:
    """Independent normal increments, each series with a scale of its own."""
    generator = np.random.default_rng(0)
    increments = generator.standard_normal((length, series))
    increments *= generator.uniform(0.5, 3, series)
    return increments


def timed(call: Callable[[], Result], budget: float = 1.5) -> tuple[float, Result]:
    """The least wall-clock time of as many calls as start within `budget` seconds, and the result."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
        if sum(times) >= budget:
            return min(times), result


def duration(seconds: float) -> str:
    """A time to three digits."""
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print each row as soon as it has been measured."""
    print("|", " | ".join(header), "|")
    print("| --- |" + " ---: |" * (len(header) - 1))
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
