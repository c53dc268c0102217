"""What a grouping may rest on, and what the rows of drivers.csv add up to."""

from typing import NamedTuple

import pandas as pd

from covclust.study.evidence import SIGNIFICANT

DRIVERS = AS_IS, VOLATILITY_ONLY, VOLATILITY_REMOVED, HURST, CORRELATION, LEVEL = (
    *("as is", "volatility only", "volatility removed", "hurst", "correlation", "level"),
)
#: Changes of returns are larger the rougher the path, so their volatility can stand in for H. That of the
#: returns themselves cannot. It has no rows of its own: it is a second test of `VOLATILITY_ONLY`.
VOLATILITY_OF_RETURNS = "volatility of returns"


def with_returns_p_value(table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The table with the rows of `VOLATILITY_OF_RETURNS` turned into a column."""
    apart = table["driver"] == VOLATILITY_OF_RETURNS
    of_returns = table[apart].assign(driver=VOLATILITY_ONLY).set_index(keys)["p_value"]
    return table[~apart].join(of_returns.rename("returns_p_value"), on=keys).reset_index(drop=True)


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
    return Found(*(bool(shares[driver] > 0.5) if driver in shares else None for driver in DRIVERS[:4]))
