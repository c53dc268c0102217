"""The circular block bootstrap. All series get the same rows, so those that move together still do."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from covclust.core.errors import InputError

#: The error, as a share of the matrix's mean, that the matrix of a resample or of a surrogate may have.
DRAW_TOLERANCE = 1e-4


class Band(NamedTuple):
    """The middle 90% of some rates, their median and their mean."""

    q05: float
    q50: float
    q95: float
    mean: float


def band(rates: np.ndarray) -> Band:
    if not len(rates):
        return Band(np.nan, np.nan, np.nan, np.nan)
    low, median, high = np.quantile(rates, [0.05, 0.5, 0.95])
    return Band(low, median, high, rates.mean())


def block_rows(periods: int, block: int, generator: np.random.Generator) -> np.ndarray:
    """Rows drawn in blocks that wrap around the end, so that every period is equally likely."""
    starts = generator.integers(periods, size=-(-periods // block))
    return (starts[:, None] + np.arange(block)).ravel()[:periods] % periods


def resampled(
    statistic: Callable[[np.ndarray], np.ndarray],
    x: np.ndarray,
    block: int,
    rounds: Iterable[object],
    generator: np.random.Generator,
) -> Iterator[np.ndarray]:
    """The statistic of one resample for each of `rounds`, which may show its progress.

    A resample for which it is undefined, as when a short history is missed altogether, is passed over. Fewer
    than two blocks give none: all would be much the same rows, and an interval falsely narrow.
    """
    for _ in rounds if len(x) >= 2 * block else ():
        try:
            yield statistic(x[block_rows(len(x), block, generator)])
        except InputError:
            continue


def interval(estimate: float, se: float, count: int) -> tuple[float, float]:
    """At 95%. The error rests on a small `count` of blocks or resamples, so it is widened as for a mean."""
    from scipy.special import stdtrit  # Slow to import, and many callers need no interval.

    reach = stdtrit(count - 1, 0.975) * se * np.sqrt(count / (count - 1))
    return estimate - reach, estimate + reach
