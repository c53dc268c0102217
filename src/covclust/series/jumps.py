"""Jumps from one quote to the next that look like an unadjusted split or a change of unit."""

import numpy as np
import pandas as pd

from covclust.config.fields import OwnKind
from covclust.series.findings import Finding, label
from covclust.series.periods import Calendar

ANY_SERIES = 8  # a factor that is suspect however wild the series
TIMES_USUAL = 12  # a smaller jump must be this many times the series' median move
THREE_FOR_TWO = 0.03  # how near the logarithm of a jump must be to that of 1.5
SMALLEST = 1.8  # any other split is 2-for-1 or more, less the day's own move


def jumps(quotes: pd.DataFrame, kind: OwnKind, calendar: Calendar) -> list[Finding]:
    """The suspect jumps, the largest first. `calendar` is that of the quotes."""
    if kind not in ("prices", "returns", "spreads"):
        return []
    after = 1 + quotes / 100 if kind == "returns" else quotes
    after = after.where(after > 0)
    before = after * 0 + 1 if kind == "returns" else after.ffill().shift()
    size = abs(np.log(after / before))
    times = size / size.where(size > 0).median()
    suspect = size > np.log(max(ANY_SERIES, calendar.extreme_spread))
    suspect |= (size > np.log(calendar.extreme_spread if kind == "spreads" else SMALLEST)) & (
        times > TIMES_USUAL
    )
    if kind != "spreads":
        suspect |= (abs(size - np.log(1.5)) < THREE_FOR_TWO) & (times > 2 * TIMES_USUAL)

    row, column = np.nonzero(suspect.to_numpy())
    old, new, sizes = (table.to_numpy()[row, column] for table in (before, after, size))
    return [
        Finding(
            quotes.columns[column[i]],
            "suspect jump",
            label(quotes.index[row[i]]),
            detail=f"{new[i] - 1:+,.0%}" if kind == "returns" else f"{old[i]:g} to {new[i]:g}",
        )
        for i in np.argsort(-sizes, kind="stable")
    ]
