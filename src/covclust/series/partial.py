"""A first or last period that the quotes cover only in part is left out."""

import numpy as np
import pandas as pd

from covclust.series.findings import flagged, runs
from covclust.series.periods import DAY, MONTH, WEEK, Calendar, steps, usual
from covclust.series.screening import Screened


def whole_periods(quotes: pd.DataFrame, calendar: Calendar, accrues: bool) -> Screened:
    """Without a partial last period, and a partial first one too if the values add up, as returns do."""
    if calendar.days <= MONTH.days:
        return _by_days(quotes, calendar, accrues)
    quotes, findings = _by_days(quotes, MONTH, accrues)
    length, step = round(calendar.days / MONTH.days), (usual(steps(quotes)) / MONTH.days).round().clip(1)
    before = (quotes.index.month.to_numpy() - 1) % length
    first, last = _ends(quotes)
    partial = _period_at(first, quotes, calendar) & (before[first] * accrues >= step.to_numpy())
    partial |= _period_at(last, quotes, calendar) & (length - 1 - before[last] >= step.to_numpy())
    detail = f"the {calendar.noun} lacks months, so it is left out"
    findings += flagged(quotes, runs(partial, quotes.notna()), "partial period", detail)
    return quotes.mask(partial), findings


def _by_days(quotes: pd.DataFrame, calendar: Calendar, accrues: bool) -> Screened:
    if calendar.slack is None:
        return quotes, []
    dates, periods, noun = quotes.index, quotes.index.to_period(calendar.code), calendar.noun
    late = (dates - periods.start_time).days.to_numpy() > calendar.slack[0]
    early = (periods.end_time.normalize() - dates).days.to_numpy() > calendar.slack[1]
    finer = (WEEK if calendar == MONTH else DAY).longest_step
    quoted, days, (first, last) = quotes.notna(), steps(quotes), _ends(quotes)
    behind, ahead, enough = quoted.cumsum(), quoted[::-1].cumsum()[::-1], quoted.sum() >= 3

    # Monthly data may be dated on any day. Only among month ends does an early date mean a partial month.
    dated_at_ends = ~(quoted & (ahead > 1) & (ahead <= 12) & early[:, None]).any()
    stops = enough & early[last] & ((usual(days.where(ahead < 12)) <= finer) | dated_at_ends)
    starts = enough & late[first] & (usual(days.where(behind <= 12)) <= finer) & accrues
    tail = _period_at(last, quotes, calendar) & stops.to_numpy()
    head = _period_at(first, quotes, calendar) & starts.to_numpy() & ~tail
    how = (
        ["start more than a week into the month", "stop more than a week before the month ends"]
        if calendar == MONTH
        else ["start after Monday", "stop before Thursday"]
    )
    findings = []
    for part, words in zip([head, tail], how, strict=True):
        findings += flagged(
            quotes, runs(part, quoted), f"partial {noun}", f"the data {words}, so it is left out"
        )
    return quotes.mask(head | tail), findings


def _ends(quotes: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    quoted = quotes.notna().to_numpy()
    return quoted.argmax(axis=0), len(quoted) - 1 - quoted[::-1].argmax(axis=0)


def _period_at(rows: np.ndarray, quotes: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """Each series' quotes in the period of its entry in `rows`."""
    periods = quotes.index.to_period(calendar.code).asi8
    return quotes.notna() & (periods[:, None] == periods[rows])
