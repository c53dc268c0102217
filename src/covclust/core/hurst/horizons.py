"""H at a horizon: the estimate, whatever the mean, on sums of so many successive increments.

A self-similar series has the same H at every horizon. Short memory and noise fade at the longer ones.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from covclust.core.hurst.fitting import Fit, columns_without, fit, packed, undefined

HORIZONS = (1, 2, 4, 8, 16)
#: Beyond horizon 1, an estimate needs so many sums.
FEWEST_SUMS = 64
#: The increments that a sum lacks may be this share of its rows, and of its variance.
_MOST_MISSING = 0.25


class AtHorizon(NamedTuple):
    #: For every column, the sums and their number.
    sums: np.ndarray
    observations: np.ndarray
    #: Why some columns have no estimate.
    reasons: dict[int, str]
    #: The other columns, and their estimates.
    usable: np.ndarray
    found: Fit

    def for_all(self, values: np.ndarray) -> np.ndarray:
        """Values for the usable columns, with NaN for the others."""
        result = np.full(len(self.observations), np.nan)
        result[self.usable] = values
        return result


def hurst_at(increments: np.ndarray, horizon: int = 1, threads: int | None = 1) -> np.ndarray:
    """One H for each column, or NaN if it has none."""
    return profiles(increments, [horizon], threads)[0]


def profiles(
    increments: np.ndarray, horizons: Sequence[int] = HORIZONS, threads: int | None = 1
) -> np.ndarray:
    """`hurst_at` with a row for each horizon, which is faster than asking for each."""
    return np.array([at.for_all(at.found.hurst) for at in fit_horizons(increments, horizons, 0, threads)])


def fit_horizons(
    increments: np.ndarray, horizons: Sequence[int], knots: int = 0, threads: int | None = 1
) -> Iterator[AtHorizon]:
    """The fit at each horizon in turn."""
    known, reasons = ~np.isnan(increments), undefined(increments, free=True)
    shortest = _fit_usable(increments, reasons, knots if 1 in horizons else 0, threads)
    if max(horizons) > 1:
        # Sums start at a series' own first increment, so that no other series matters.
        within = np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]
        histories, lengths = increments if within.all() else packed(increments, within), within.sum(axis=0)
    for horizon in horizons:
        if horizon == 1:
            yield shortest
        else:
            sums = _sums(histories, lengths, horizon, shortest.for_all(shortest.found.hurst))
            yield _fit_usable(sums, _undefined_sums(sums, horizon) | reasons, knots, threads)


def _fit_usable(x: np.ndarray, reasons: dict[int, str], knots: int, threads: int | None) -> AtHorizon:
    usable = columns_without(reasons, x)
    found = fit(x[:, usable] if reasons else x, free=True, knots=knots, threads=threads)
    return AtHorizon(x, (~np.isnan(x)).sum(axis=0), reasons, usable, found)


def _undefined_sums(sums: np.ndarray, horizon: int) -> dict[int, str]:
    reasons = {column: f"at horizon {horizon}, {why}" for column, why in undefined(sums, free=True).items()}
    short = np.flatnonzero((~np.isnan(sums)).sum(axis=0) < FEWEST_SUMS).tolist()
    return reasons | dict.fromkeys(short, f"it has fewer than {FEWEST_SUMS} sums of {horizon} increments")


def _sums(histories: np.ndarray, lengths: np.ndarray, horizon: int, hurst: np.ndarray) -> np.ndarray:
    """Sums that do not overlap. One that lacks a few increments is scaled up, and one that lacks more is NaN.

    Each missing increment adds noise of variance about 1 to a sum of variance horizon^(2H). So the rougher a
    series is at horizon 1, the fewer it can spare.
    """
    count = len(histories) // horizon
    if not count:
        return histories[:0]
    groups = histories[: count * horizon].reshape(count, horizon, histories.shape[1])
    lost = np.isnan(groups)
    if not lost.any():
        return groups.sum(axis=1)
    missing = lost.sum(axis=1)
    sums = np.where(lost, 0, groups).sum(axis=1) * (horizon / np.maximum(horizon - missing, 1))
    spare = _MOST_MISSING * horizon ** np.fmin(2 * hurst, 1)
    return np.where((missing <= spare) & (np.arange(count)[:, None] < lengths // horizon), sums, np.nan)
