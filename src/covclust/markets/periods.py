"""From one series of quotes to a return or a mean spread for each month (or week)."""

from typing import Literal

import numpy as np
import pandas as pd

from covclust.config.fields import Kind, Unit
from covclust.markets.findings import Finding, between

Frequency = Literal["daily", "weekly", "monthly", "quarterly", "yearly"]

WEEK = pd.Timedelta(days=7)
_LONGEST_USUAL_STEP: dict[Frequency, int] = {"daily": 4, "weekly": 20, "monthly": 45, "quarterly": 200}
_BASIS_POINTS: dict[Unit, float] = {"bp": 1, "percent": 100, "fraction": 10_000}


def frequency_of(dates: pd.DatetimeIndex) -> Frequency:
    """How often a series is quoted, going by its median step."""
    step = np.median(np.diff(dates.to_numpy()) / np.timedelta64(1, "D")) if len(dates) > 1 else 30
    return next((name for name, days in _LONGEST_USUAL_STEP.items() if step <= days), "yearly")


def standard_unit(kind: Kind) -> Unit:
    """Between stages, returns are held in percent and spreads in basis points."""
    return "bp" if kind == "spreads" else "percent"


def conversion(given: Unit, wanted: Unit) -> float:
    return _BASIS_POINTS[given] / _BASIS_POINTS[wanted]


def whole_months(quotes: pd.Series, kind: Kind) -> tuple[pd.Series, list[Finding]]:
    """Daily or weekly quotes without a last month that they cover only in part.

    Returns also lose a first month that starts late, since they would compound to part of its return.
    """
    if len(quotes) < 2 or frequency_of(quotes.index) not in ("daily", "weekly"):
        return quotes, []
    months = quotes.index.to_period("M")
    partial = {}
    if kind == "returns" and quotes.index[0] - months[0].start_time > WEEK:
        partial[months[0]] = "the data start more than a week into the month, so it is left out"
    if months[-1].end_time.normalize() - quotes.index[-1] > WEEK:
        partial[months[-1]] = "the data stop more than a week before the month ends, so it is left out"
    findings = [
        between(quotes[months == month], 0, -1, "partial month", detail) for month, detail in partial.items()
    ]
    return quotes[~months.isin(list(partial))], findings


def period_values(quotes: pd.Series, kind: Kind, period: Literal["M", "W"] = "M") -> pd.Series:
    """A value for each period from the first to the last, with NaN where it is unknown.

    Prices give the return on the last level, returns are compounded, and spreads are averaged.
    """
    periods = quotes.index.to_period(period)
    grouped = quotes.groupby(periods)
    if kind == "prices":
        values = grouped.last()
    elif kind == "spreads":
        values = grouped.mean()
    elif periods.is_unique:
        values = grouped.last()
    else:
        values = 100 * ((1 + quotes / 100).groupby(periods).prod() - 1)
    if len(values):
        values = values.reindex(pd.period_range(periods[0], periods[-1]))
    return percent_returns(values) if kind == "prices" else values


def percent_returns(levels: pd.Series) -> pd.Series:
    """Simple returns from row to row. A missing level costs two returns and never makes a longer one."""
    return 100 * (levels / levels.shift() - 1)
