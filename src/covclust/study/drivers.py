"""What a grouping may rest on."""

import pandas as pd

AS_IS, VOLATILITY_ONLY, VOLATILITY_REMOVED = "as is", "volatility only", "volatility removed"
HURST, CORRELATION, LEVEL = "hurst", "correlation", "level"
#: Changes of returns are larger the rougher the path, so their volatility can stand in for H. That of the
#: returns themselves cannot. It has no rows of its own: it is a second test of `VOLATILITY_ONLY`.
VOLATILITY_OF_RETURNS = "volatility of returns"


def with_returns_p_value(table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The table with the rows of `VOLATILITY_OF_RETURNS` turned into a column."""
    apart = table["driver"] == VOLATILITY_OF_RETURNS
    of_returns = table[apart].assign(driver=VOLATILITY_ONLY).set_index(keys)["p_value"]
    return table[~apart].join(of_returns.rename("returns_p_value"), on=keys).reset_index(drop=True)
