"""Timestamps in another zone, where a market's midnight may fall on the day before."""

import numpy as np
import pandas as pd

from covclust.core.errors import InputError
from covclust.reader.options import zone_named
from covclust.reader.values.date_numbers import DAY

_HOUR = 3600
_FURTHEST_EAST = 13 * _HOUR


def in_zone(moments: np.ndarray, offsets: np.ndarray, zone: str) -> tuple[np.ndarray, np.ndarray]:
    """What the clocks of `zone` show at those moments, and their offsets. One with no offset is in UTC."""
    if not len(moments):
        raise InputError("its dates have no time of day, and so no zone. Leave out the option `timezone`.")
    utc = moments - np.nan_to_num(offsets).astype("timedelta64[s]")
    local = pd.DatetimeIndex(utc, tz="UTC").tz_convert(zone_named(zone)).tz_localize(None).to_numpy()
    return local, (local - utc) / np.timedelta64(1, "s")


def shifted_midnight(
    days: np.ndarray, seconds: np.ndarray, offsets: np.ndarray
) -> tuple[int, str, str] | None:
    """If a time of day looks like midnight elsewhere: its first position, that time, and the likely zone."""
    if any(len(pd.unique(some // 60)) >= 24 for some in (seconds[:10_000], seconds)):  # trades, or hours
        return None
    stamps = pd.DataFrame({"day": days, "time": seconds // 60 * 60, "offset": offsets}).drop_duplicates()
    alike = stamps.groupby(["time", "offset"], dropna=False)
    suspects = {}
    for (time, offset), own in alike if alike.ngroups <= len(stamps) / 2 else ():
        east = int(np.nan_to_num(offset) + DAY - time)  # the zone in which it is midnight
        # Unless it is in UTC, a stamp may well be a local close. None comes late in the evening.
        is_late = time >= _HOUR * (21 if np.isnan(offset) else 18)
        may_be_midnight = east <= _FURTHEST_EAST and (is_late or offset == 0 or east == 0)
        if may_be_midnight and time % (_HOUR / 2) == 0 and _are_eves(pd.DatetimeIndex(own["day"])):
            suspects[east] = (
                own.index[0],
                f"{time // _HOUR:.0f}:{time // 60 % 60:02.0f}" + " UTC" * (offset == 0),
            )
    if not suspects:
        return None
    east = max(suspects) // 60
    return *min(suspects.values()), f"UTC{int(east / 60):+}" + f":{abs(east) % 60}" * bool(east % 60)


def _are_eves(days: pd.DatetimeIndex) -> bool:
    """Whether the next days look more like a market's: Mondays and no Saturdays, or the firsts of months."""
    weekdays = set(days.day_name())
    on_weekend = bool(weekdays & {"Saturday", "Sunday"})
    return ("Sunday" in weekdays and "Friday" not in weekdays) or (on_weekend and days.is_month_end.all())
