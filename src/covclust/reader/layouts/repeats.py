"""Deal with a date or a time that is given more than once for a series."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from covclust.core.errors import InputError, counted
from covclust.reader.layouts.remarks import when
from covclust.reader.layouts.table import Table
from covclust.reader.layouts.times import are_intraday
from covclust.reader.reading import Reading
from covclust.reader.values import words
from covclust.reader.values.date_numbers import number_form

# From a row's position and a column's name: which series it is, and where it stands.
Describe = Callable[[int, str], tuple[str, str]]

_HOUR = pd.Timedelta(hours=1)
_SATURDAY_NIGHT = np.datetime64("2000-01-01T23:00")
_MONTHS_OF_CHANGE = (2, 3, 4, 9, 10, 11)  # in which clocks go back, in the south or the north


def row_times(table: Table, series: np.ndarray, reading: Reading) -> np.ndarray:
    """Each row's day if no series has several times in one, else its moment. `series` holds their codes."""
    if not table.has_times:
        return table.index
    if len(table.rows) > 1 and not series.any() and (table.index[1:] > table.index[:-1]).all():
        return (
            table.index if (table.days[1:] == table.days[:-1]).any() else table.days
        )  # the usual case, quickly
    spans = pd.Series(table.index).groupby(table.days.astype(np.int64) * (series.max() + 1) + series)
    # The times of a single day stay, since other files may hold the rest of it.
    if spans.min().equals(spans.max()) and table.days.min() < table.days.max():
        return table.days
    return _unfolded(table, series, reading)


def _unfolded(table: Table, series: np.ndarray, reading: Reading) -> np.ndarray:
    """Clocks go back on a Saturday night. Both runs of the hour are fitted into it, in their true order."""
    moments = table.index.copy()
    weeks, hours = np.divmod((moments - _SATURDAY_NIGHT) // np.timedelta64(1, "h"), 7 * 24)
    at = np.flatnonzero(hours < 5)[:: -1 if _is_newest_first(moments) else 1]
    rows = pd.DataFrame({"series": series[at], "time": moments[at], "offset": table.offsets[at]}, at)
    rows = rows[rows["time"].dt.month.isin(_MONTHS_OF_CHANGE)]
    rows["turn"] = (
        rows.sort_values("offset", ascending=False, kind="stable").groupby(["series", "time"]).cumcount()
    )
    for week in np.unique(weeks[rows.index[rows["turn"] > 0]]):
        night = rows[weeks[rows.index] == week]
        start, end = night["time"][night["turn"] > 0].agg(["min", "max"])
        hour = night[night["time"].between(start, start + _HOUR, inclusive="left")]
        if night["turn"].max() == 1 and end - start < _HOUR and len(hour) < len(night):
            moments[hour.index] = start + (hour["time"] - start + hour["turn"] * _HOUR) / 2
            reading.drop(
                f"The hour from {start:%H:%M on %Y-%m-%d} comes twice, as when clocks go back. Both "
                "are kept in their order, each in half of that hour."
            )
    return moments


def _is_newest_first(moments: np.ndarray) -> bool:
    return bool((moments[1:] < moments[:-1]).sum() > (moments[1:] > moments[:-1]).sum())


def settle(
    frame: pd.DataFrame,
    moments: np.ndarray,
    keep: str | None,
    describe: Describe,
    advise: Callable[[int, int], str],
    reading: Reading,
) -> pd.DataFrame:
    """One row for each label. A date's differing values are refused, unless `keep` says which.

    `advise` gives a remedy, from the positions of two rows that differ.
    """
    if frame.index.is_unique:
        return frame
    repeats = np.flatnonzero(frame.index.duplicated())
    groups, rows = frame.groupby(level=0), counted(len(repeats), "row")
    differs = groups.max() > groups.min()
    if not differs.any(axis=None):
        reading.drop(f"Merged {rows} that repeat a date and agree, from {describe(repeats[0], '')[1]}.")
        return groups.first()

    row, column = np.argwhere(differs.to_numpy())[0]
    values = frame.iloc[:, column].to_numpy()
    given = np.flatnonzero((frame.index == differs.index[row]) & ~np.isnan(values))
    one, other = given[0], given[(values[given] != values[given[0]]).argmax()]
    (name, first), (_, second) = (describe(position, frame.columns[column]) for position in (one, other))
    clash = f"{name} on {when(moments[one])} is {values[one]} in {first} but {values[other]} in {second}"
    if keep:
        reading.drop(f"Kept the {keep} value where {rows} repeat a date: {clash}.")
        return groups.first() if keep == "first" else groups.last()
    # Trades share a second now and then. If most dates come equally often, those are several series.
    is_panel = (groups.size().value_counts().drop(1, errors="ignore") > max(groups.ngroups / 2, 1)).any()
    advice, is_timed = advise(one, other), are_intraday(moments)
    if is_panel and (advice or is_timed):
        raise InputError(
            f"{clash}. {advice or 'Give each series its own column, or add one that names them.'}"
        )
    if not is_timed:
        remedy = "If one corrects the other, delete it, or set the option `duplicates` to first or last."
        raise InputError(" ".join(filter(None, [f"{clash}.", advice, remedy])))
    reading.warn(f"Kept the later value where {rows} repeat a time: {clash}. {advice}".rstrip())
    return groups.first() if _is_newest_first(moments) else groups.last()


def advice_on(table: Table, positions: Sequence[int], strays: dict[int, str]) -> str:
    """Why two rows may share a date: one is out of order, or a column holds their series or dates."""
    if stray := next(filter(None, map(strays.get, positions)), ""):
        return stray
    rows = table.rows[list(positions)]
    per_date = len(table.rows) / len(pd.unique(table.index))
    for column, kind in table.kinds.items():
        one, other = (table.grid.cell(row, column) for row in rows)
        if one == other:
            continue
        place, label = table.grid.column_name(column), table.labels[column]
        start = f"They differ in {place}, as {one!r} and {other!r}. If those are"
        may_be_time = words.is_time_label(label) or words.fold(label) in words.CALENDAR or len(one) >= 10
        if kind == "dates" or (may_be_time and number_form([one, other])):
            return f"{start} their dates, set `date_column` to {place!r}."
        if kind == "text":
            fields = f"and if fields, `value` to {one!r} or {other!r}"
            return f"{start} series, set `name_column` to {place!r}, {fields}."
        count = len(table.cells(column).unique())
        is_code = table.is_whole(column) and count <= 2 * per_date <= len(table.rows)
        if is_code and len(table.columns_of("numbers")) > 1:
            return f"{start} series, set `name_column` to {place!r}."
    return ""
