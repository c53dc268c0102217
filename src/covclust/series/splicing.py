"""A market's history, and its extension by a further source."""

import pandas as pd

from covclust.config.assets import Asset
from covclust.series.periods import CALENDARS, Calendar, gaps, previous, standing


def history(values: pd.Series, moves: pd.Series, source: str, calendar: Calendar) -> pd.DataFrame:
    """Periods down the rows, from the first with a value to the last: value, increment, move and source."""
    increments = values - previous(values, calendar)
    table = pd.DataFrame({"value": values, "increment": increments, "move": moves, "source": source})
    return table[values.first_valid_index() : values.last_valid_index()]


def settled(known: pd.DataFrame, asset: Asset) -> pd.Series:
    """The periods in which a later source has no say."""
    open_gaps = gaps(known["value"], CALENDARS[asset.frequency].closure) & asset.fill_gaps
    return known["source"].notna() & ~open_gaps


def spliced(known: pd.DataFrame, further: pd.DataFrame, asset: Asset) -> pd.DataFrame:
    """`known`, with the periods of `further` outside every earlier source's history, or in a gap to fill.

    Returns carry no base, so they join as they are. Vendors' spreads differ in level, so they join in
    increments: the further source is shifted to agree in the period where both meet, and if they share
    no such period, the step between them is unknown.
    """
    calendar, both = CALENDARS[asset.frequency], known.index.union(further.index)
    periods = pd.period_range(both[0], both[-1])
    known, further = known.reindex(periods), further.reindex(periods)
    supplied = settled(known, asset)
    new = ~supplied & settled(further, asset) | known["source"].isna() & further["source"].notna()
    if asset.kind == "spreads":
        shifts = known["value"] - standing(further["value"], calendar)
        # A stray quote that meets nothing must not set the level of the years after it.
        shifts = shifts if asset.fill_gaps else shifts.fillna(0).where(supplied)
        further["value"] += shifts.ffill().bfill().fillna(0)
    joined = known.mask(new, further, axis=0)
    if asset.kind == "spreads":
        for change in ("increment", "move"):
            after_new = new.shift(fill_value=False) & joined["value"].notna()
            joined[change] = joined[change].mask(after_new, further[change])
    else:
        joined["increment"] = joined["value"] - previous(joined["value"], calendar)
    return joined
