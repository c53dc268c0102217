"""A market's monthly history, and its extension by a further source."""

import pandas as pd

from covclust.config.fields import Kind


def history(values: pd.Series, source: str) -> pd.DataFrame:
    """Months down the rows, from the first with a value to the last: value, increment and source."""
    values = values[values.first_valid_index() : values.last_valid_index()]
    return pd.DataFrame({"value": values, "increment": values.diff(), "source": source})


def spliced(known: pd.DataFrame, further: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    """`known`, with the months of `further` that come before its first or after its last.

    Returns carry no base, so they join as they are. Vendors' spreads differ in level, so they join in
    increments: the further source is shifted to agree in the month where both meet, and if they share
    no such month, the step between them is unknown.
    """
    first, last = known.index[0], known.index[-1]
    before, after = further[further.index < first].copy(), further[further.index > last].copy()
    if kind == "spreads":
        offset = (known["value"] - further["value"].reindex(known.index)).fillna(0)
        before["value"] += offset[first]
        after["value"] += offset[last]
    joined = pd.concat([before, known, after])
    joined = joined.reindex(pd.period_range(joined.index[0], joined.index[-1]))
    if kind == "spreads":
        joined.loc[first, "increment"] = further["increment"].get(first, float("nan"))
    else:
        joined["increment"] = joined["value"].diff()
    return joined
