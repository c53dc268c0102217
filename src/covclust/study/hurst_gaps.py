"""The gap between two groups' mean Hurst exponents, and what its interval allows one to say."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from covclust.inference.bootstrap import interval
from covclust.study.truths import Truth

HIGHER, LOWER, SAME, CANNOT_TELL = "higher", "lower", "about the same", "the data cannot tell"
#: Groups are about the same only if the whole interval lies within this of zero.
NEGLIGIBLE = 0.02
FEWEST_BLOCKS = 4


class Gap(NamedTuple):
    """A group's mean H, less that of the first group."""

    group: str
    hurst: float
    gap: float = np.nan
    low: float = np.nan
    high: float = np.nan
    se: float = np.nan
    markets: int = 0
    verdict: str = ""
    reason: str = ""


def gaps(truth: Truth, estimates: np.ndarray, resampled: np.ndarray, blocks: int) -> Iterator[Gap]:
    """From each market's H, and a row of them for each resample of so many blocks. NaN is no estimate."""
    by_group = pd.Series(estimates).groupby(truth.codes)
    means, counts = by_group.mean(), by_group.count()
    # Errors are averaged, not estimates, so that a market that a resample misses does not move the mean.
    errors = pd.DataFrame((resampled - estimates).T).groupby(truth.codes).mean()
    for code, group in enumerate(truth.groups):
        lacking = [truth.groups[member] for member in (code, 0) if not counts[member]]
        reason = f"no market of {lacking[0]} has an estimate at this horizon" if lacking else ""
        if code == 0:
            yield Gap(group, means[0], markets=counts[0], reason=reason)
            continue
        gap, se = means[code] - means[0], (errors.iloc[code] - errors.iloc[0]).std()
        if np.isnan(se):
            reason = reason or f"an interval needs {FEWEST_BLOCKS} blocks of periods, and 2 resamples"
        low, high = (np.nan, np.nan) if reason else interval(gap, se, min(blocks, len(resampled)))
        yield Gap(group, means[code], gap, low, high, se, counts[code], verdict(low, high), reason)


def verdict(low: float, high: float) -> str:
    if low > 0:
        return HIGHER
    if high < 0:
        return LOWER
    return SAME if low >= -NEGLIGIBLE and high <= NEGLIGIBLE else CANNOT_TELL
