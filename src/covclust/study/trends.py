"""Do simulated rates approach 0 as the paths grow? A table of rates has `length`, `rate` and `se`."""

import numpy as np
import pandas as pd

from covclust.study.claims import UNTESTED, verdict

NEAR_ZERO = 0.05
#: A rate has stopped falling if it keeps this share of itself on paths at least `LONGER` times as long.
PLATEAU, LONGER = 0.75, 3


def longest(rates: pd.DataFrame) -> pd.Series:
    """The rates on the longest paths."""
    return rates.loc[rates["length"] == rates["length"].max(), "rate"]


def near_zero(rates: pd.DataFrame) -> str:
    """Whether the rates have come near 0 on the longest paths."""
    return verdict(longest(rates) <= NEAR_ZERO)


def towards_zero(rates: pd.DataFrame) -> str:
    """The question is about a limit, so no one length can refute it. A plateau on longer paths does.

    Every other column tells one curve from another.
    """
    curve = list(rates.columns.difference(["length", "rate", "se"]))
    by_length = rates.pivot(index=curve, columns="length")
    means, errors = by_length["rate"], by_length["se"].fillna(0)
    last = means.columns[-1]
    arrived, far_shorter = means[last] <= NEAR_ZERO, means.columns[LONGER * means.columns <= last]
    if far_shorter.empty:
        return verdict(arrived) if arrived.any() else UNTESTED
    before = far_shorter[-1]
    fall, noise = means[before] - means[last], np.hypot(errors[before], errors[last])
    return verdict(arrived | ((means[last] < PLATEAU * means[before]) & (fall > 2 * noise)))
