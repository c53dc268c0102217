"""What the rows of drivers.csv add up to: is a grouping one of volatility, or of self-similarity?"""

from typing import NamedTuple

import pandas as pd

from covclust.study.evidence import SIGNIFICANT

DRIVERS = AS_IS, VOLATILITY_ONLY, VOLATILITY_REMOVED, HURST = (
    *("as is", "volatility only", "volatility removed", "hurst"),
)


class Found(NamedTuple):
    """Whether each driver finds a ground truth. None where it could not be tried."""

    as_is: bool | None
    volatility: bool | None
    without_volatility: bool | None
    hurst: bool | None


def found_by(rows: pd.DataFrame) -> Found:
    """A driver finds a truth if it beats chance in more than half of these datasets."""
    # Volatility must find it in the returns too, since their changes would let it stand in for H.
    p_values = rows[["p_value", "returns_p_value"]].max(axis=1).where(rows["p_value"].notna()).dropna()
    shares = (p_values < SIGNIFICANT).groupby(rows["driver"]).mean()
    return Found(*(bool(shares[driver] > 0.5) if driver in shares else None for driver in DRIVERS))
