"""From one series of quotes to a return or a mean spread for each month, or other period."""

from typing import Literal

import numpy as np
import pandas as pd

from covclust.config.fields import Frequency, Kind, Unit
from covclust.series.findings import Finding, between

PERIODS = {"weekly": "W", "monthly": "M", "quarterly": "Q", "yearly": "Y"}
NOUNS = {"daily": "day", "weekly": "week", "monthly": "month", "quarterly": "quarter", "yearly": "year"}
WEEK = pd.Timedelta(days=7)
_LONGEST_USUAL_STEP: dict[Frequency, int] = {"daily": 4, "weekly": 20, "monthly": 45, "quarterly": 200}
_BASIS_POINTS: dict[Unit, float] = {"bp": 1, "percent": 100, "fraction": 10_000}


def usual_step(dates: pd.DatetimeIndex) -> float:
    """The median number of days from one quote to the next."""
    return float(np.median(np.diff(dates.to_numpy()) / np.timedelta64(1, "D"))) if len(dates) > 1 else 30


def frequency_of(dates: pd.DatetimeIndex) -> Frequency:
    step = usual_step(dates)
    return next((name for name, days in _LONGEST_USUAL_STEP.items() if step <= days), "yearly")


def standard_unit(kind: Kind) -> Unit:
    """Between stages, returns are held in percent and spreads in basis points."""
    return "bp" if kind == "spreads" else "percent"


def conversion(given: Unit, wanted: Unit) -> float:
    return _BASIS_POINTS[given] / _BASIS_POINTS[wanted]


def whole_months(quotes: pd.Series, kind: Kind) -> tuple[pd.Series, list[Finding]]:
    """Quotes without a last month that they cover only in part.

    Returns also lose a first month that starts late, since they would compound to part of its return.
    """
    if len(quotes) < 3:
        return quotes, []
    dates, months = quotes.index, quotes.index.to_period("M")
    early = stops_early(dates)
    partial = {}
    if kind == "returns" and within_months(dates[:12]) and dates[0] - months[0].start_time > WEEK:
        partial[months[0]] = "the data start more than a week into the month, so it is left out"
    # Monthly data may be dated on any day. Only among month ends does an early date mean a partial month.
    if early[-1] and (within_months(dates[-12:]) or not early[-12:-1].any()):
        partial[months[-1]] = "the data stop more than a week before the month ends, so it is left out"
    findings = [
        between(quotes[months == month], 0, -1, "partial month", detail) for month, detail in partial.items()
    ]
    return quotes[~months.isin(list(partial))], findings


def stops_early(dates: pd.DatetimeIndex) -> np.ndarray:
    """Which dates are more than a week before the end of their month."""
    return dates.to_period("M").end_time.normalize() - dates > WEEK


def within_months(dates: pd.DatetimeIndex) -> bool:
    return frequency_of(dates) in ("daily", "weekly")


def period_values(quotes: pd.Series, kind: Literal[Kind, "levels"], period: str = "M") -> pd.Series:
    """A value for each period from the first to the last, with NaN where it is unknown.

    Prices give the return on the last level, returns are compounded, spreads are averaged, and other
    levels give their last.
    """
    periods = quotes.index.to_period(period)
    grouped = quotes.groupby(periods)
    if kind in ("prices", "levels"):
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
