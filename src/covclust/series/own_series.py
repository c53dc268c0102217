"""Increments of any table of series, at its own frequency or a coarser one, for `covclust cluster`."""

from collections import defaultdict
from collections.abc import Collection
from typing import get_args

import numpy as np
import pandas as pd

from covclust.config.fields import Frequency, OwnKind, Unit
from covclust.core.errors import InputError, listing
from covclust.series import audit, screening
from covclust.series.findings import Finding
from covclust.series.periods import (
    PERIODS,
    conversion,
    frequency_of,
    percent_returns,
    period_values,
    standard_unit,
    usual_step,
    whole_months,
)

_DAYS = {"weekly": 7, "monthly": 30.4, "quarterly": 91.3, "yearly": 365.25}
_MONTHS = {"M": 1, "Q": 3, "Y": 12}
_LONGEST_CLOSURE = 21  # days
_COMPARED = {"prices": "percent returns", "returns": "percent returns", "spreads": "spreads in bp"}


def own_increments(
    series: pd.DataFrame,
    kind: OwnKind,
    *,
    unit: Unit | None = None,
    percent: Collection[str] = (),
    frequency: Frequency | None = None,
    differenced: bool = True,
) -> tuple[pd.DataFrame, list[str]]:
    """What is to be compared, and a note on each assumption, omission and suspect value.

    `percent` names the series whose cells had a percent sign.
    """
    series, notes = _in_standard_unit(series, kind, unit, percent)
    if kind in ("prices", "spreads") and (share := screening.mostly_negative([series])):
        raise InputError(
            f"{share:.0%} of the values are negative, which {kind} cannot be. "
            "Give --kind returns, levels or increments."
        )
    pace, period = _pace(series, frequency)
    rows = series.index if period else _with_breaks(series)

    findings: list[Finding] = []
    values = {}
    for name, column in series.items():
        quotes, found = _screened(column.dropna(), kind, period)
        values[name] = _by_period(quotes, kind, period) if period else _by_row(quotes.reindex(rows), kind)
        findings += found + _gaps(quotes.name, values[name])
    table = pd.DataFrame(values).sort_index()
    if kind in ("returns", "spreads") and pace != "daily":
        findings += audit.wrong_units(table, kind, "the file")

    subject = _COMPARED.get(kind, kind)
    if differenced and kind != "increments":
        table, subject = table.diff(), f"changes of {subject}"
    table = table.dropna(how="all")
    return table, [*notes, *_summary(findings), f"Comparing the {subject}, {pace}: {len(table):,} rows."]


def _in_standard_unit(
    series: pd.DataFrame, kind: OwnKind, unit: Unit | None, percent: Collection[str]
) -> tuple[pd.DataFrame, list[str]]:
    if kind not in ("returns", "spreads"):
        if unit:
            raise InputError(f"--unit is for returns and spreads, and these are {kind}. Leave it out.")
        return series, []
    standard, signed = standard_unit(kind), [name for name in series if name in percent]
    notes = [f"Took {listing(signed)} to be in percent, as the cells say."] if signed else []
    if not unit and len(signed) < series.shape[1]:
        notes.append(f"Assumed that the {kind} are in {standard}. If they are not, give --unit.")
    scales = [conversion("percent" if name in percent else unit or standard, standard) for name in series]
    return series * scales, notes


def _pace(series: pd.DataFrame, wanted: Frequency | None) -> tuple[str, str | None]:
    """The frequency in words, and its calendar period unless the rows are taken as they come."""
    if not isinstance(series.index, pd.DatetimeIndex):
        if wanted:
            raise InputError("it has no dates, so its frequency cannot be changed. Leave out --frequency.")
        return "in row order", None
    dates = sorted((column.dropna().index for _, column in series.items()), key=usual_step)
    typical = dates[len(dates) // 2]
    own = frequency_of(typical)
    if wanted and get_args(Frequency).index(wanted) < get_args(Frequency).index(own):
        raise InputError(f"its data are {own}, and cannot be made {wanted}. Leave out --frequency.")
    if wanted or own == "daily":
        return wanted or own, PERIODS.get(wanted or own)
    if abs(usual_step(typical) / _DAYS[own] - 1) < 0.2:
        return own, PERIODS[own]
    return f"about every {usual_step(typical):.0f} days", None


def _with_breaks(series: pd.DataFrame) -> pd.Index:
    """The rows without common holidays, and with an empty one in each long hole to stop a return."""
    if not isinstance(series.index, pd.DatetimeIndex):
        return series.index
    rows = series.dropna(how="all").index
    longest = pd.Timedelta(days=max(_LONGEST_CLOSURE, 1.5 * usual_step(rows)))
    return rows.union(rows[:-1][rows[1:] - rows[:-1] > longest] + pd.Timedelta(days=1))


def _screened(quotes: pd.Series, kind: OwnKind, period: str | None) -> screening.Screened:
    quotes, findings = screening.positive(quotes) if kind in ("prices", "spreads") else (quotes, [])
    if isinstance(quotes.index, pd.DatetimeIndex):
        findings += screening.frozen(quotes, drop=False)[1]
    if period in _MONTHS:
        accrues = kind in ("returns", "increments")
        quotes, months = whole_months(quotes, "returns" if accrues else "prices")
        quotes, longer = _whole_periods(quotes, period, accrues)
        findings += months + longer
    return quotes, findings


def _whole_periods(quotes: pd.Series, period: str, accrues: bool) -> screening.Screened:
    """Without a last quarter or year that lacks months, and likewise a first one if values add up."""
    if quotes.empty:
        return quotes, []
    length, step = _MONTHS[period], max(1, round(usual_step(quotes.index) / _DAYS["monthly"]))
    periods, places = quotes.index.to_period(period), (quotes.index.month - 1) % length
    ends = [(periods[0], places[0] * accrues), (periods[-1], length - 1 - places[-1])]
    partial = [stub for stub, lacking in ends if lacking >= step]
    findings = [Finding(quotes.name, "partial period", detail=f"{stub} is left out") for stub in partial]
    return quotes[~periods.isin(partial)], findings


def _by_period(quotes: pd.Series, kind: OwnKind, period: str) -> pd.Series:
    if kind == "increments":
        return quotes.groupby(quotes.index.to_period(period)).sum()
    return period_values(quotes, kind, period)


def _by_row(quotes: pd.Series, kind: OwnKind) -> pd.Series:
    return percent_returns(quotes) if kind == "prices" else quotes


def _gaps(name: str, values: pd.Series) -> list[Finding]:
    known = np.flatnonzero(values.notna())
    missing = known[-1] - known[0] + 1 - len(known) if len(known) else 0
    return [Finding(name, "gaps", detail=f"{missing:,} row(s) without a value; not filled")] * bool(missing)


def _summary(findings: list[Finding]) -> list[str]:
    """One line for each sort of finding, with its first case in full."""
    by_sort = defaultdict(list)
    for finding in findings:
        by_sort[finding.finding].append(finding)
    lines = []
    for sort, (first, *others) in by_sort.items():
        place = ", ".join(filter(None, [first.market, first.start and f"from {first.start}"]))
        more = [name for name in dict.fromkeys(f.market for f in others) if name not in ("", first.market)]
        lines.append(
            f"{sort.capitalize()}{f' ({place})' if place else ''}: {first.detail}."
            + (f" Also in {listing(more)}." if more else "")
        )
    return lines
