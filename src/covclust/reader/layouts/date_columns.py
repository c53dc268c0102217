"""Find the columns of a sheet that hold dates."""

import re
from dataclasses import dataclass
from itertools import dropwhile, takewhile
from typing import NamedTuple

import numpy as np

from covclust.reader.grid import Grid, matches
from covclust.reader.layouts.survey import Survey, plainly_numbers, survey
from covclust.reader.layouts.table import TOP, find_column
from covclust.reader.options import ReadOptions
from covclust.reader.values import words
from covclust.reader.values.clocks import unix_seconds
from covclust.reader.values.date_numbers import DAY, EXCEL, UNIX, number_form, number_spelling
from covclust.reader.values.date_spelling import Spelling, spelling
from covclust.reader.values.numbers import is_number

_VAGUE = words.HOUR | {"data"}  # may head dates, seconds or values
_ENOUGH = 100_000  # rows, to see which column has the most dates


@dataclass(frozen=True)
class DateColumn:
    position: int
    number_form: str | None = None  # if its dates are bare numbers
    labelled: bool = False  # headed by a word for "date"

    def spell(self, text: str, date_format: str | None, from_1904: bool = False) -> Spelling | None:
        found = spelling(text, date_format)
        return found or (number_spelling(text, self.number_form, from_1904) if self.number_form else None)


def date_columns(grid: Grid, options: ReadOptions) -> list[DateColumn]:
    """Every column of dates, from left to right."""
    if options.date_column:
        column = find_column(grid, options.date_column, "date_column")
        form = None if options.date_format else number_form(_first_numbers(top_cells(grid, column)))
        return [DateColumn(column, form, labelled=True)]

    columns: list[DateColumn] = []
    plain = plainly_numbers(grid, np.arange(grid.height)) & (not options.date_format)
    for column in np.flatnonzero(~plain).tolist():
        found = survey(grid, column, date_format=options.date_format)
        if len(found.date_rows) > len(found.numbers):
            # One or two dates with no numbers beside them belong to a title.
            rows = found.date_rows
            if len(rows) > 2 or any(_has_number_near(grid, row, column) for row in rows):
                # Dates in cells that lost their format show as serial numbers.
                form = EXCEL if number_form(found.numbers) == EXCEL else None
                columns.append(DateColumn(column, form, _is_labelled(top_cells(grid, column))))
        elif not options.date_format and (dates := _as_numbers(grid, column, found, columns)):
            columns.append(dates)
    periods = [dates for dates in columns if len(columns) == 1 or not _is_update_stamp(grid, dates)]
    return periods or columns


def _is_update_stamp(grid: Grid, dates: DateColumn) -> bool:
    """Whether it never changes, or repeats under a word for the day on which data were revised or fetched."""
    cells = top_cells(grid, dates.position)
    label = "".join(list(takewhile(lambda text: not dates.spell(text, None), cells))[-1:])
    if len(cells) <= 3 or 2 * len(set(cells[1:])) > len(cells):
        return False
    is_constant = not dates.labelled and len(grid.column(dates.position).unique()) <= 2
    return is_constant or words.is_update_label(label)


class _Merit(NamedTuple):
    """Why a column may date the observations. An earlier line outweighs all later ones."""

    is_whole_date: bool  # and not a year beside it
    is_labelled: bool
    distinct_dates: int
    is_text: bool  # since a bare number may be something else


def main_column(grid: Grid, columns: list[DateColumn]) -> DateColumn:
    """The column that dates the observations, and not, say, their maturity or their download."""

    def merit(dates: DateColumn) -> _Merit:
        cells = grid.column(dates.position, np.flatnonzero(grid.filled[dates.position, :_ENOUGH]))
        distinct = int(matches(cells.unique(), r"\d").sum())
        return _Merit(dates.number_form != "year", dates.labelled, distinct, not dates.number_form)

    return columns[0] if len(columns) == 1 else max(columns, key=merit)


def gaps(spellings: list[Spelling]) -> np.ndarray:
    """Roughly how many days lie between each date and the next."""
    return np.diff([found.year * 372 + found.month * 31 + found.day for found in spellings])


def counts_time(numbers: list[str], form: str) -> bool:
    """Whether whole numbers only rise or only fall, in steps that suit dates of that form."""
    if not all(re.fullmatch(r"[A-Za-z]*\d+|\d{10}\.\d+|\d{13,}\.0", text) for text in numbers):
        return False
    if form == UNIX:  # rows may share a time, but a count that goes up by ones may number the trades
        counts = np.array(list(dict.fromkeys(numbers)), float)
        steps = np.diff(unix_seconds(counts)) / DAY * (np.abs(np.diff(counts)) != 1).any()
    else:
        steps = gaps([found for text in numbers if (found := number_spelling(text, form))])
    one_way = len(steps) and ((steps > 0).all() or (steps < 0).all())
    return bool(one_way and np.median(np.abs(steps)) <= (372 if form == "year" else 95))


def _as_numbers(grid: Grid, column: int, found: Survey, before: list[DateColumn]) -> DateColumn | None:
    """Bare numbers are dates if their header says so, or if they count steadily where dates would stand."""
    if not found.numbers or not number_form(found.numbers[:1]):
        return None
    top = top_cells(grid, column)
    is_labelled = _is_labelled(top)
    opens_table = not grid.filled[max(column - 1, 0) : column].any()
    if before and not is_labelled and not all(text.isdecimal() for text in found.numbers):
        return None  # the quick way out for prices that are as large as Excel's dates
    numbers = _first_numbers(top)
    form = number_form(numbers)
    if form == EXCEL and "YM" in top:  # the Dow's future, since a year and month is never a serial
        return None
    if form in (EXCEL, UNIX) and number_form(found.numbers) != form:  # elapsed time, which outgrows it
        return None
    if form == UNIX and not before and words.is_time_label(top[0]):
        is_labelled = is_labelled or counts_time(numbers, form)
    if form == "YYYYQ" and not before:  # after a column of dates, it would seem to start another table
        is_labelled = is_labelled or not words.QUARTER.isdisjoint(map(words.fold, top))
    if not form or is_labelled:
        return DateColumn(column, form, labelled=True) if form else None
    # A day of minutes fills the top of a column with one date.
    is_day = form == "YYYYMMDD" and (len(set(numbers)) > 1 or len(numbers) > TOP / 4)
    is_evident = is_day or (form == "YYYYMM" and counts_time(list(dict.fromkeys(numbers)), form))
    is_in_place = opens_table or any(dates.number_form == form for dates in before)
    counts = is_in_place and len(numbers) > 2 and counts_time(numbers, form)
    return DateColumn(column, form) if counts or (is_evident and not before) else None


def ungrouped(grid: Grid, if_labelled: bool) -> Grid | None:
    """The sheet without the thousands marks that a number format has put in dates, as in 20,210,301."""
    for column in range(min(grid.width, 8)):
        numbers = _first_numbers(top := top_cells(grid, column))
        # With one mark, 44,256 may as well be a decimal, so its header must say that it is a date.
        is_date = _is_labelled([text for text in top if words.fold(text) not in _VAGUE])
        grouped = re.compile(rf"[1-9]\d{{0,2}}([,.'’\s]\d{{3}}){{{1 if is_date else 2},}}$")
        marked = [text for text in numbers if not text.isdecimal()]
        if marked and (is_date or not if_labelled) and all(map(grouped.match, marked)):
            texts = grid.column(column).to_pylist()
            return grid.with_columns(
                {column: [re.sub(r"\D", "", t) if grouped.match(t) else t for t in texts]}
            )
    return None


def top_cells(grid: Grid, column: int) -> list[str]:
    return grid.column(column, np.flatnonzero(grid.filled[column])[:TOP]).to_pylist()


def _has_number_near(grid: Grid, row: int, column: int) -> bool:
    others = np.flatnonzero(grid.filled[:, row])
    nearest = others[np.argsort(np.abs(others - column))[1:50]]
    return any(is_number(grid.cell(row, other)) for other in nearest)


def _first_numbers(cells: list[str]) -> list[str]:
    return list(takewhile(is_number, dropwhile(lambda text: not is_number(text), cells)))


def _is_labelled(cells: list[str]) -> bool:
    labels = [text for text in cells if not text[0].isdigit() and len(text) < 30]
    return any(words.is_date_label(text) or words.fold(text) in words.YEAR for text in labels)
