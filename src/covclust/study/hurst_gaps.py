"""What a gap between two groups' Hurst exponents, and its interval, allow one to say."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from covclust.study.truths import Truth

VERDICTS = HIGHER, LOWER, SAME, CANNOT_TELL = "higher", "lower", "about the same", "the data cannot tell"
#: Groups are about the same only if the whole interval lies within this of zero.
NEGLIGIBLE = 0.02


def group_means(values: np.ndarray, truth: Truth) -> np.ndarray:
    """From a column for each market to one for each group. Markets without a value do not count."""
    return pd.DataFrame(values.T).groupby(truth.codes).mean().to_numpy().T


def interval(gap: float, se: float, blocks: int) -> tuple[float, float]:
    """At 95%. The standard error rests on few blocks, so it is taken as that of a mean of so many."""
    if blocks < 2:
        return np.nan, np.nan
    reach = stdtrit(blocks - 1, 0.975) * se * np.sqrt(blocks / (blocks - 1))
    return gap - reach, gap + reach


def verdict(low: float, high: float) -> str:
    if low > 0:
        return HIGHER
    if high < 0:
        return LOWER
    return SAME if low >= -NEGLIGIBLE and high <= NEGLIGIBLE else CANNOT_TELL
