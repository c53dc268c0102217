"""Do the groups differ in their Hurst exponent?

Each group's mean H is set against the first group's, on moves over 1, 4 and 16 periods. Markets that move
together share their errors, so the interval comes from resampling whole years, the same for every market.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from covclust.checks.case import Case
from covclust.checks.resampling import block_rows
from covclust.config.method import Method
from covclust.core.errors import InputError
from covclust.core.measures.hurst import overall_hurst
from covclust.core.progress import tracked
from covclust.series.audit import running
from covclust.series.periods import CALENDARS
from covclust.study.hurst_gaps import group_means, interval, verdict
from covclust.study.truths import Truth

HORIZONS = (1, 4, 16)
#: Periods in a block: a year, which is long beside the longest horizon wherever that can be estimated.
YEAR = {"monthly": 12, "weekly": 52, "daily": 250}
#: Only a standard error is taken from them, and this many fix it to 7%.
MOST_RESAMPLES = 100
FEWEST_BLOCKS = 4
COLUMNS = [
    *("truth", "horizon", "group", "hurst", "gap", "low", "high"),
    *("frequency", "markets", "verdict", "reason", "se"),
]


def hurst_at(x, h):
    if h == 1:
        return overall_hurst(x)
    n = len(x) // h
    s = x[: n * h].reshape(n, h, x.shape[1]).sum(axis=1)
    return (
        np.where((~np.isnan(s)).sum(axis=0) >= 64, overall_hurst(s), np.nan)
        if n >= 64
        else np.full(x.shape[1], np.nan)
    )


def run(case: Case) -> list[pd.DataFrame]:
    moves, block = _moves(case), max(case.settings.block or 0, YEAR[case.frequency])
    blocks = len(moves) // block
    rows = []
    for horizon in HORIZONS:
        estimates = hurst_at(moves, horizon)
        known = ~np.isnan(estimates)
        resampled = np.full((min(case.settings.resamples, MOST_RESAMPLES), len(known)), np.nan)
        if known.any() and blocks >= FEWEST_BLOCKS:
            generator = case.generator("hurst groups")
            for row in tracked(resampled, f"Resampling H at horizon {horizon} in the {case.dataset} dataset"):
                row[known] = hurst_at(moves[np.ix_(block_rows(len(moves), block, generator), known)], horizon)
        for truth in case.truths:
            for group, *numbers, markets, said, reason, se in _gaps(truth, estimates, resampled, blocks):
                rows.append((truth.name, horizon, group, *numbers, case.frequency, markets, said, reason, se))
    return [pd.DataFrame(rows, columns=COLUMNS)]


def _moves(case: Case) -> np.ndarray:
    """What H is estimated from, with 0 on a holiday, whose move is in the next row."""
    try:
        moves = case.increments_under(Method(measure="hurst"))[0].reindex(columns=case.markets)
    except InputError:
        return np.full((len(case.increments), len(case.markets)), np.nan)
    closure = CALENDARS[case.frequency].closure
    return moves.mask(moves.isna() & running(moves, closure), 0).to_numpy()


def _gaps(truth: Truth, estimates: np.ndarray, resampled: np.ndarray, blocks: int) -> Iterator[tuple]:
    (means,) = group_means(estimates[None], truth)
    # Each market's error, so that one that a resample misses does not move its group's mean by its own H.
    errors = group_means(resampled - estimates, truth)
    for code, group in enumerate(truth.groups):
        markets = int(np.sum(~np.isnan(estimates[truth.codes == code])))
        reason = "" if markets else "no market of the group has an estimate at this horizon"
        if code == 0:
            yield group, means[0], np.nan, np.nan, np.nan, markets, "", reason, np.nan
            continue
        gap, se = means[code] - means[0], pd.Series(errors[:, code] - errors[:, 0]).std()
        low, high = interval(gap, se, blocks)
        if np.isnan(means[0]):
            reason = reason or f"no market of {truth.groups[0]} has an estimate at this horizon"
        elif np.isnan(se):
            reason = reason or f"an interval needs {FEWEST_BLOCKS} blocks of periods and 2 resamples"
        yield group, means[code], gap, low, high, markets, verdict(low, high), reason, se
