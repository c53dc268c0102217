"""From quotes to screened values, for both studies and `covclust cluster`, at any frequency."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from covclust.config.fields import OwnKind
from covclust.core.progress import Progress
from covclust.series import screening
from covclust.series.findings import Finding, by_series, flagged, runs
from covclust.series.partial import whole_periods
from covclust.series.periods import DAY, MONTH, WEEK, Calendar, previous

_VALUES_AT_ONCE = 1_000_000  # bounds the memory that the screens take


class Series(NamedTuple):
    """Tables with a row for each period and a column for each series."""

    #: Returns in percent, mean spreads, last levels, or summed increments.
    values: pd.DataFrame
    #: The increments of the path: returns, or changes of each period's last quote. Means fake long memory.
    moves: pd.DataFrame
    findings: list[Finding]


def screened(quotes: pd.DataFrame, kind: OwnKind, calendar: Calendar, drop: bool = False) -> Series:
    """Screen the quotes, and bring them to the calendar's periods. `drop` takes suspect values out."""
    quotes = pd.DataFrame(quotes.to_numpy(float), quotes.index, quotes.columns)  # one block of memory
    width, parts = max(_VALUES_AT_ONCE // len(quotes), 1), []
    with Progress("Screening series", quotes.shape[1]) as advance:
        for first in range(0, quotes.shape[1], width):
            parts.append(_screened(quotes.iloc[:, first : first + width], kind, calendar, drop))
            advance(width)
    values, moves, findings = zip(*parts, strict=True)
    findings = by_series([finding for part in findings for finding in part], quotes.columns)
    return Series(pd.concat(values, axis=1), pd.concat(moves, axis=1), findings)


def _screened(quotes: pd.DataFrame, kind: OwnKind, calendar: Calendar, drop: bool) -> Series:
    dated = isinstance(quotes.index, pd.DatetimeIndex)
    screens: list[tuple[Callable[[pd.DataFrame], screening.Screened], bool]] = [
        (screening.positive, kind in ("prices", "spreads")),
        (partial(_one_a_day, kind=kind), dated and calendar.days >= DAY.days),
        (partial(screening.frozen, drop=drop), dated),
        (partial(screening.spikes, drop=drop), kind == "spreads"),
        (partial(screening.coarser, calendar=calendar), calendar in (DAY, WEEK)),
    ]
    findings: list[Finding] = []
    for screen in (screen for screen, applies in screens if applies):
        quotes, found = screen(quotes)
        findings += found
    accrues = kind in ("returns", "increments")
    quotes, stubs = whole_periods(quotes, calendar, accrues) if calendar.code else (quotes, [])
    if calendar == MONTH:
        findings += screening.holes(quotes)
        quotes, early = screening.early_closes(quotes, drop) if kind == "prices" else (quotes, [])
        findings += early

    values = _values(quotes, kind, calendar)
    extreme: list[Finding] = []
    if kind == "spreads":
        values, extreme = screening.extreme_changes(values, calendar, drop)
    elif kind in ("prices", "returns"):
        values, extreme = screening.extreme_returns(values, calendar, drop)
    last = _by_period(quotes, "last", calendar).where(values.notna())
    moves = last - previous(last, calendar) if kind in ("spreads", "levels") else values
    return Series(values, moves, findings + stubs + extreme)


def _one_a_day(quotes: pd.DataFrame, kind: OwnKind) -> screening.Screened:
    """Each day's latest quote, or the whole of its returns or increments."""
    days = quotes.index.normalize()
    if days.equals(quotes.index):
        return quotes, []
    if kind == "returns":
        daily, how = 100 * ((1 + quotes / 100).groupby(days).prod(min_count=1) - 1), "returns are compounded"
    elif kind == "increments":
        daily, how = quotes.groupby(days).sum(min_count=1), "increments are summed"
    else:
        daily, how = quotes.groupby(days).last(), "latest quote is taken"
    several = quotes.groupby(days).count() > 1
    detail = f"{{}} day(s) have several; each day's {how}"
    return daily, flagged(daily, runs(several, several), "times of day", detail)


def _values(quotes: pd.DataFrame, kind: OwnKind, calendar: Calendar) -> pd.DataFrame:
    values = _by_period(quotes, {"spreads": "mean", "increments": "sum"}.get(kind, "last"), calendar)
    if kind == "prices":
        return 100 * (values / previous(values, calendar) - 1)
    if kind == "returns":
        # Compounding a return that is alone in its period would only round it.
        several = np.broadcast_to(quotes.count() > values.count(), values.shape)
        return values.mask(several, 100 * (_by_period(1 + quotes / 100, "prod", calendar) - 1))
    return values


def _by_period(quotes: pd.DataFrame, how: str, calendar: Calendar) -> pd.DataFrame:
    """A row for every period from the first to the last, with NaN where a series has no quote."""
    if calendar.code is None:
        return quotes
    periods = quotes.index.to_period(calendar.code)
    every = pd.period_range(periods[0], periods[-1])
    # Only the quotes are added up, so that no other series' dates change the rounding of a mean.
    column, row = np.nonzero(quotes.notna().to_numpy().T)
    cells = column * len(every) + (periods.asi8 - every[0].ordinal)[row]
    values = pd.Series(quotes.to_numpy()[row, column]).groupby(cells).agg(how)
    table = values.reindex(range(quotes.shape[1] * len(every))).to_numpy().reshape(-1, len(every))
    return pd.DataFrame(table.T, every, quotes.columns)
