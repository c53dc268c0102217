"""Any table of series made ready for `covclust cluster`, at its own frequency or a coarser one."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import pandas as pd

from covclust.config.fields import Frequency, OwnKind, Unit
from covclust.config.method import Method
from covclust.core.errors import InputError, listing
from covclust.core.measures import MEASURES
from covclust.series import audit, screening
from covclust.series.findings import Finding
from covclust.series.jumps import jumps
from covclust.series.periods import CALENDARS, DAY, MONTH, Calendar, frequency_of, gaps, steps, usual
from covclust.series.preprocessing import screened
from covclust.series.units import conversion, standard_unit

_LONGEST_CLOSURE = 21  # days
_WITHIN_DAYS = 0.75  # a usual step of fewer days is intraday. Daily quotes need not be 24 hours apart
_UNITS = {"hour": 3600, "minute": 60, "second": 1}
_COSTLY_CALENDARS = 0.1  # of the rows
_VALUES = {"prices": "percent returns", "returns": "percent returns", "spreads": "spreads in bp"}


class Prepared(NamedTuple):
    compared: pd.DataFrame
    #: The path's own increments, which describe a series whatever is compared, and their name.
    path: pd.DataFrame
    path_name: str
    pace: str
    #: On each assumption, omission and suspect value.
    notes: list[str]


def prepare(
    series: pd.DataFrame,
    kind: OwnKind,
    method: Method | None,
    *,
    unit: Unit | None = None,
    percent: Collection[str] = (),
    frequency: Frequency | None = None,
) -> Prepared:
    """`percent` names the series whose cells had a percent sign. With no `method`, the path is compared."""
    if series.empty:
        raise InputError("there is no series left.")
    given = pd.DataFrame(series.to_numpy(float), series.index, series.columns)
    series, notes = _in_standard_unit(given, kind, unit, percent)
    if kind in ("prices", "spreads") and (share := screening.mostly_negative(series)):
        raise InputError(
            f"{share:.0%} of the values are negative, which {kind} cannot be. "
            "Give --kind returns, levels or increments."
        )
    pace, own, calendar = _pace(series, frequency)
    values, moves, findings = screened(series if calendar.code else _with_breaks(series), kind, calendar)
    missing = gaps(values, 0).sum()
    findings += [
        Finding(name, "gaps", detail=f"{count} row(s) without a value; not filled", size=count)
        for name, count in missing[missing > 0].items()
    ]
    if kind in ("returns", "spreads"):
        findings += audit.wrong_units(values, kind, calendar if own else MONTH, "the file")
    suspect = jumps(series if kind == "returns" else given, kind, own or MONTH)
    notes += _warning(suspect, "on" if own else "at row") + _summary(findings, suspect)

    subject = _VALUES.get(kind, kind)
    path_name = f"changes of {subject}" if kind in ("spreads", "levels") else subject
    if method is None:
        compared = moves
    elif MEASURES[method.measure].input == "returns":
        compared, subject = moves, path_name
        last = f", from each {calendar.noun}'s last quote" * (kind == "spreads" and bool(calendar.code))
        notes.append(f"The {method.measure} measure takes the {subject}{last}, whatever --series says.")
    elif method.series == "increments" and kind != "increments":
        compared, subject = values.diff(), f"changes of {subject}"
    else:
        compared = values
    if calendar.days < DAY.days:
        notes += [_pauses(values.index), *_calendar_hint(series, "times", "Pauses", "daily")]
    elif pace == "daily":
        notes += _calendar_hint(compared, "calendars", "Holidays and weekends", "weekly")
    compared = compared.dropna(how="all")
    if method:
        notes.append(f"Comparing the {subject}, {pace}: {len(compared):,} rows.")
        if subject == "changes of percent returns":
            notes.append(
                "The paper does so too, and in Python they are returns.diff(). For the returns themselves, "
                "give --series returns."
            )
    path = moves.loc[moves.first_valid_index() : moves.last_valid_index()]  # closing a gap would bias H
    return Prepared(compared, path, path_name, pace, notes)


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


def _pace(series: pd.DataFrame, wanted: Frequency | None) -> tuple[str, Calendar | None, Calendar]:
    """The frequency in words, the quotes' own calendar if they have dates, and the one to compare on."""
    if not isinstance(series.index, pd.DatetimeIndex):
        if wanted:
            raise InputError("it has no dates, so its frequency cannot be changed. Leave out --frequency.")
        return "in row order", None, MONTH._replace(code=None, noun="row")
    step = usual(steps(series)).sort_values().iloc[series.shape[1] // 2]
    if step < _WITHIN_DAYS and not wanted:
        within_days = DAY._replace(code=None, noun="step", days=step, closure=0)
        return _every(step * 86_400), within_days, within_days
    own = frequency_of(step)
    pace, calendar = wanted or own, CALENDARS[wanted or own]
    if calendar.days < CALENDARS[own].days:
        raise InputError(f"its data are {own}, and cannot be made {wanted}. Leave out --frequency.")
    if pace == "daily":
        return pace, calendar, calendar._replace(code=None, closure=0)
    if not wanted and abs(step / calendar.days - 1) >= 0.2:
        return f"about every {step:.0f} days", calendar, calendar._replace(code=None)
    # The command's weeks end on Sunday, and a partial one counts.
    return pace, CALENDARS[own], calendar._replace(code="W", slack=None) if pace == "weekly" else calendar


def _every(seconds: float) -> str:
    unit = next((unit for unit, size in _UNITS.items() if round(seconds) >= size), "second")
    count = f"{seconds / _UNITS[unit]:.3g}"
    return f"every {count} {unit}s".replace(
        f"every 1 {unit}s", "hourly" if unit == "hour" else f"every {unit}"
    )


def _pauses(times: pd.DatetimeIndex) -> str:
    apart = times[1:] - times[:-1]
    pauses = apart[apart > 2.5 * apart.median()]  # the hour that clocks skip in spring is none
    found = f"{len(pauses):,} here, the longest of {pauses.max() / pd.Timedelta(hours=1):,.1f} hours"
    return (
        "Each row is one step, so the move over a night, a weekend or another pause counts like any other "
        f"({found if len(pauses) else 'there is none here'}). For whole days, give --frequency daily."
    )


def _with_breaks(series: pd.DataFrame) -> pd.DataFrame:
    """Without the holidays of all series, and with an empty row in each long hole to stop a return."""
    rows = series.dropna(how="all").index
    if not isinstance(rows, pd.DatetimeIndex) or len(rows) < 2:
        return series
    apart = rows[1:] - rows[:-1]
    longest = max(pd.Timedelta(days=_LONGEST_CLOSURE), 1.5 * apart.median())
    return series.reindex(rows.union(rows[:-1][apart > longest] + pd.Timedelta(days=1)))


def _calendar_hint(compared: pd.DataFrame, what: str, closures: str, coarser: Frequency) -> list[str]:
    """A pair is compared on the rows that both have. Long gaps do not count: weeks would not mend them."""
    known = compared.count(axis=1).to_numpy()
    running = audit.running(compared, DAY.closure).sum(axis=1)
    shared, possible = known @ (known - 1), running @ (running - 1)
    if shared >= (1 - _COSTLY_CALENDARS) * possible:
        return []
    return [
        f"The series' {what} differ, which costs a pair {1 - shared / possible:.0%} of its rows on "
        f"average. {closures} cost almost nothing with --frequency {coarser}."
    ]


def _warning(suspect: list[Finding], at: str) -> list[str]:
    places = listing((f"{jump.market} {at} {jump.start} ({jump.detail})" for jump in suspect), most=10)
    return [
        f"Warning: suspect jump in {places}. An unadjusted split or a change of unit looks like this, and "
        "can decide the result. The values are kept: correct them, or --exclude the series."
    ] * bool(suspect)


def _summary(findings: list[Finding], suspect: list[Finding]) -> list[str]:
    """One line for each sort of finding, with its first case in full."""
    by_sort, warned = defaultdict(list), {jump.market for jump in suspect}
    for finding in findings:
        if not (finding.finding.startswith("extreme") and finding.market in warned):
            by_sort[finding.finding].append(finding)
    lines = []
    for sort, cases in by_sort.items():
        first, detail = cases[0], cases[0].detail
        if first.size:
            total = sum(case.size for case in cases if case.market == first.market)
            detail = f"{total:,} {detail.partition(' ')[2]}"
        place = ", ".join(filter(None, [first.market, first.start and f"from {first.start}"]))
        line = f"{sort.capitalize()}{f' ({place})' if place else ''}: {detail}."
        if more := [
            name for name in dict.fromkeys(c.market for c in cases) if name not in ("", first.market)
        ]:
            line += f" Also in {listing(more)}."
        if more or (len(cases) > 1 and not first.size):
            line += f" In all {sum(case.size or 1 for case in cases):,}{'' if first.size else ' cases'}."
        lines.append(line)
    return lines
