"""Calendars: what a day, a week or a month is, and all that is scaled to its length."""

from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from covclust.config.assets import DatasetName, Span
from covclust.config.fields import Frequency

Table = TypeVar("Table", pd.Series, pd.DataFrame)


class Calendar(NamedTuple):
    frequency: Frequency
    code: str | None  # pandas' name for the period, or None to take a table's rows as they come
    noun: str
    days: float
    longest_step: float  # data whose usual step is more days than this are of a coarser frequency
    extreme_return: float  # a factor in one period. Below 2, so that a 2-for-1 split on a good day counts
    extreme_spread: float  # spreads are wilder: many tripled in October 2008
    fewest: int = 24  # increments, to join the online dataset
    block: int = 12  # of the bootstrap
    closure: int = 0  # this many periods in a row without a value are weekends and holidays, not a gap
    slack: tuple[int, int] | None = None  # days that a whole period's quotes may lack at its start and end


DAY = Calendar("daily", "D", "day", 1, 4, 1.8, 3, fewest=63, block=63, closure=9)
# Saturday to Friday holds one whole working week, also of markets that trade from Sunday to Thursday.
WEEK = Calendar("weekly", "W-FRI", "week", 7, 20, 1.8, 3, fewest=26, block=26, slack=(2, 1))
MONTH = Calendar("monthly", "M", "month", 30.4, 45, 2, 5, slack=(7, 7))
QUARTER = Calendar("quarterly", "Q", "quarter", 91.3, 200, 3, 10)
YEAR = Calendar("yearly", "Y", "year", 365.25, np.inf, 5, 20)
CALENDARS: dict[str, Calendar] = {c.frequency: c for c in (DAY, WEEK, MONTH, QUARTER, YEAR)}
NOUNS = {frequency: calendar.noun for frequency, calendar in CALENDARS.items()}


def calendar_of(periods: pd.Index | pd.Series) -> Calendar:
    """The calendar of a study's periods."""
    return next(c for c in CALENDARS.values() if periods.dtype == pd.PeriodDtype(c.code))


def block_length(given: int | None, frequency: str) -> int:
    return given or CALENDARS[frequency].block


def steps(quotes: pd.DataFrame) -> pd.DataFrame:
    """At each quote, the days since the series' quote before it."""
    days = (quotes.index.to_numpy() - np.datetime64(0, "D")) / np.timedelta64(1, "D")
    dated = pd.DataFrame(np.where(quotes.isna(), np.nan, days[:, None]), quotes.index, quotes.columns)
    return dated - dated.ffill().shift()


def usual(days: pd.DataFrame) -> pd.Series:
    """Each series' median step. One quote alone counts as monthly."""
    return days.median().fillna(30)


def frequency_of(step: float) -> Frequency:
    return next(c.frequency for c in CALENDARS.values() if step <= c.longest_step)


def standing(values: Table, calendar: Calendar) -> Table:
    """Each period's value, or while a market is closed the one before."""
    return values.ffill(limit=calendar.closure) if calendar.closure else values


def previous(values: Table, calendar: Calendar) -> Table:
    """What a change is measured from. A gap costs the change after it, and never makes a longer one."""
    return standing(values, calendar).shift()


def gaps(values: Table, closure: int) -> Table:
    """Where more than `closure` periods in a row lack a value, inside a history."""
    rows = values.mul(0).add(np.arange(len(values)), axis=0)
    return rows.bfill() - rows.ffill() > closure + 1


def window(values: pd.DataFrame, dataset: DatasetName, span: Span) -> tuple[pd.Period, pd.Period]:
    """A dataset's first and last period: as the config says, or else as the data allow."""
    firsts, lasts = extents(values)
    start, end = (firsts.max(), lasts.min()) if dataset == "offline" else (firsts.min(), lasts.max())
    if span.start:
        start = pd.Period(span.start).asfreq(start.freq, "start")
    if span.end:  # a week that runs past the end is left out
        end = (pd.Period(span.end) + 1).asfreq(end.freq, "start") - 1
    return start, end


def extents(values: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Each series' first and last period with a value."""
    return values.notna().idxmax(), values.notna()[::-1].idxmax()
