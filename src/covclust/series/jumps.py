"""Jumps from one quote to the next that look like an unadjusted split or a change of unit."""

import numpy as np
import pandas as pd

from covclust.config.fields import OwnKind
from covclust.series.findings import Finding, label
from covclust.series.periods import Calendar

ANY_SERIES = 8  # a factor that is suspect however wild the series
SMALLEST = 1.8  # a 2-for-1 split, less the day's own move
TIMES_USUAL, TIMES_NEARBY, NEARBY = 8, 5, 6
THREE_FOR_TWO = 0.03  # how near the logarithm of a jump must be to that of 1.5


def jumps(quotes: pd.DataFrame, kind: OwnKind, calendar: Calendar) -> list[Finding]:
    """The suspect jumps, the largest first. `calendar` is that of the quotes."""
    if kind not in ("prices", "returns", "spreads"):
        return []
    after = 1 + quotes / 100 if kind == "returns" else quotes
    after = after.where(after > 0)
    before = after * 0 + 1 if kind == "returns" else after.ffill().shift()
    size = abs(np.log(after / before))
    smallest = np.log(calendar.extreme_spread if kind == "spreads" else SMALLEST)
    large = (size > smallest) | ((abs(size - np.log(1.5)) < THREE_FOR_TWO) & (kind != "spreads"))
    sizes, old, new = size.to_numpy(), before.to_numpy(), after.to_numpy()
    suspect = [
        (row, column)
        for row, column in np.argwhere(large.to_numpy()).tolist()
        if sizes[row, column] > np.log(max(ANY_SERIES, calendar.extreme_spread))
        # A fall by a third is often real, so it must stand out twice as far.
        or _stands_out(sizes[:, column], row) > (1 if sizes[row, column] > smallest else 2)
    ]
    return [
        Finding(
            quotes.columns[cell[1]],
            "suspect jump",
            label(quotes.index[cell[0]]),
            detail=_percent(new[cell] - 1) if kind == "returns" else f"{old[cell]:g} to {new[cell]:g}",
        )
        for cell in sorted(suspect, key=lambda cell: -sizes[cell])
    ]


def _percent(move: float) -> str:
    return f"{move:+,.0%}" if move < 1e7 else f"{100 * move:+.3g}%"


def _stands_out(sizes: np.ndarray, row: int) -> float:
    """A move over the least that is suspect. A real crash comes among other large moves, and a split alone.

    The largest move nearby does not count, as it may be the jump back.
    """
    earlier, later = (side[side > 0] for side in (sizes[:row], sizes[row + 1 :]))
    nearby = np.sort(np.r_[earlier[-NEARBY:], later[:NEARBY]])
    if len(nearby) < 2:
        return np.inf
    return sizes[row] / max(TIMES_USUAL * np.median(np.r_[earlier, later]), TIMES_NEARBY * nearby[-2])
