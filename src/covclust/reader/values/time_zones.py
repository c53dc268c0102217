"""Timestamps that were moved to another zone, so that a market's midnight falls on the day before."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from covclust.core.errors import InputError
from covclust.reader.options import zone_named
from covclust.reader.reading import Reading
from covclust.reader.values.date_numbers import unix_time_of_day

_CLOCK = re.compile(
    r"(?i)(?<!\d)(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt)?(?: ?([+-])(\d\d?):?(\d\d)?)?$"
)
_DAY = 24 * 60
_FURTHEST_EAST = 13 * 60


def local_days(
    days: np.ndarray, stamps: list[str], form: str, zone: str | None, reading: Reading
) -> np.ndarray:
    """The days of the `stamps` in `zone`. With no zone they stay as written, and a likely shift is named."""
    clocks = {at: clock for at, stamp in enumerate(stamps) if (clock := _clock(stamp, form))}
    if not zone:
        _warn_of_shift(days, stamps, clocks, reading)
        return days
    if not clocks:
        raise InputError("its dates have no time of day, and so no zone. Leave out the option `timezone`.")
    timed = list(clocks)
    minutes = [minute - (offset or 0) for minute, offset in clocks.values()]
    moments = pd.DatetimeIndex(days[timed] + np.array(minutes, "timedelta64[m]"), tz="UTC")
    reading.understood.append(f"Took each timestamp's day in {zone}.")
    days = days.copy()
    days[timed] = moments.tz_convert(zone_named(zone)).tz_localize(None).to_numpy()
    return days


def _clock(stamp: str, form: str) -> tuple[int, int | None] | None:
    """A timestamp's minute of the day, and the minutes that its zone lies east of UTC if it says so."""
    if not (found := ":" in stamp and _CLOCK.search(stamp)):
        minute = unix_time_of_day(stamp, form) if form else None
        return None if minute is None else (minute, 0)
    hours, minutes, half, utc, sign, zone_hours, zone_minutes = found.groups()
    hour = int(hours) % 12 + 12 * (half.lower() == "pm") if half else int(hours)
    offset = int(f"{sign}1") * (60 * int(zone_hours) + int(zone_minutes or 0)) if sign else 0 if utc else None
    return 60 * hour + int(minutes), offset


def _warn_of_shift(
    days: np.ndarray, stamps: list[str], clocks: dict[int, tuple[int, int | None]], reading: Reading
) -> None:
    alike = defaultdict(list)
    for position, clock in clocks.items():
        alike[clock].append(position)
    if len(alike) > len(clocks) / 2 or len(alike) >= 24:  # times of trades, or hourly bars
        return
    suspects = {}
    for (minute, offset), positions in alike.items():
        east = (offset or 0) + _DAY - minute  # the zone in which it is midnight
        # Unless it is in UTC, a stamp may well be a local close. None comes late in the evening.
        is_late = minute >= 60 * (21 if offset is None else 18)
        may_be_midnight = east <= _FURTHEST_EAST and (is_late or offset == 0 or east == 0)
        if may_be_midnight and minute % 30 == 0 and _are_eves(pd.DatetimeIndex(days[positions])):
            suspects[east] = positions[0]
    if suspects:
        east = max(suspects)
        first = min(suspects.values())
        minute, offset = clocks[first]
        time = f"{minute // 60}:{minute % 60:02}" + " UTC" * (offset == 0)
        zone = f"UTC{int(east / 60):+}" + f":{abs(east) % 60}" * bool(east % 60)
        reading.warn(
            f"{time}, as in {stamps[first]!r}, looks like local midnight further east, so those dates may "
            f"be a day early. If so, set the option `timezone` to {zone}, or the easternmost market's zone."
        )


def _are_eves(days: pd.DatetimeIndex) -> bool:
    """Whether the next days look more like a market's: Mondays and no Saturdays, or the firsts of months."""
    weekdays = set(days.day_name())
    on_weekend = bool(weekdays & {"Saturday", "Sunday"})
    return ("Sunday" in weekdays and "Friday" not in weekdays) or (on_weekend and days.is_month_end.all())
