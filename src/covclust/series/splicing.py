"""A market's monthly history, and its extension by a further source."""

import pandas as pd

from covclust.config.fields import Kind


def history(values: pd.Series, source: str) -> pd.DataFrame:
    """Months down the rows, from the first with a value to the last: value, increment and source."""
    values = values[values.first_valid_index() : values.last_valid_index()]
    return pd.DataFrame({"value": values, "increment": values.diff(), "source": source})


def spliced(known: pd.DataFrame, further: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    """`known`, with the months of `further` that lie outside every earlier source's history.

    Returns carry no base, so they join as they are. Vendors' spreads differ in level, so they join in
    increments: the further source is shifted to agree in the month where both meet, and if they share
    no such month, the step between them is unknown.
    """
    both = known.index.union(further.index)
    months = pd.period_range(both[0], both[-1])
    known, further = known.reindex(months), further.reindex(months)
    supplied = known["source"].notna()
    new = ~supplied & further["source"].notna()
    if kind == "spreads":
        further["value"] += (known["value"] - further["value"]).fillna(0).where(supplied).ffill().bfill()
    joined = known.mask(new, further, axis=0)
    if kind == "spreads":
        joined["increment"] = joined["increment"].mask(new.shift(fill_value=False), further["increment"])
    else:
        joined["increment"] = joined["value"].diff()
    return joined
