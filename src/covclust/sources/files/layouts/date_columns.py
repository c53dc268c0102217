"""Find the columns of a sheet that hold dates, or the row if the sheet is transposed."""

from dataclasses import dataclass
from itertools import dropwhile, takewhile

import numpy as np
import pyarrow.compute as pc

from covclust.sources.files.layouts.survey import Survey, spread, survey
from covclust.sources.files.layouts.table import TOP, find_column
from covclust.sources.files.options import ReadOptions
from covclust.sources.files.sheet import Sheet
from covclust.sources.files.values import words
from covclust.sources.files.values.date_numbers import number_form, number_spelling
from covclust.sources.files.values.date_spelling import Spelling, spelling
from covclust.sources.files.values.numbers import is_number


@dataclass(frozen=True)
class DateColumn:
    position: int
    number_form: str | None = None  # if its dates are bare numbers
    labelled: bool = False  # headed by a word for "date"

    def spell(self, text: str, date_format: str | None) -> Spelling | None:
        found = spelling(text, date_format)
        return found or (number_spelling(text, self.number_form) if self.number_form else None)


def date_columns(sheet: Sheet, options: ReadOptions) -> list[DateColumn]:
    """Every column of dates, from left to right."""
    if options.date_column:
        column = find_column(sheet, options.date_column, "date_column")
        form = None if options.date_format else number_form(_first_numbers(_top(sheet, column)))
        return [DateColumn(column, form, labelled=True)]

    surveys = [survey(sheet, column, date_format=options.date_format) for column in range(sheet.width)]
    numeric = np.array([bool(found.numbers) for found in surveys])
    columns: list[DateColumn] = []
    for column, found in enumerate(surveys):
        if len(found.date_rows) > len(found.numbers):
            # One or two dates with no numbers beside them belong to a title.
            if len(found.date_rows) > 2 or sheet.filled[:, found.date_rows][numeric].any():
                columns.append(DateColumn(column, None, _is_labelled(_top(sheet, column))))
        elif not options.date_format and (dates := _as_numbers(sheet, column, found, columns)):
            columns.append(dates)
    return columns


def main_column(sheet: Sheet, columns: list[DateColumn]) -> DateColumn:
    """The column that dates the observations, and not, say, their maturity or their download."""
    return max(
        columns, key=lambda c: (c.number_form != "year", c.labelled, distinct(sheet, c), not c.number_form)
    )


def distinct(sheet: Sheet, dates: DateColumn) -> int:
    return pc.count_distinct(sheet.column(dates.position).filter(sheet.filled[dates.position])).as_py()


def date_row(sheet: Sheet, options: ReadOptions) -> DateColumn | None:
    """A row of distinct dates above the first numbers, as the column that it becomes in transposing."""
    for row in np.flatnonzero(sheet.filled[:, :TOP].any(axis=0)).tolist():
        cells = np.array(sheet.row(row), object)
        sample = cells[spread(np.flatnonzero(sheet.filled[:, row]))].tolist()
        dates = [text for text in sample if spelling(text, options.date_format)]
        numbers = [text for text in sample if is_number(text)]
        if len(dates) > max(len(numbers), 1) and len(set(dates)) > 0.9 * len(dates):
            return DateColumn(row)
        if len(numbers) > 1:
            form = number_form(numbers)
            return DateColumn(row, form) if form and not dates and _is_steady(numbers) else None
    return None


def _as_numbers(sheet: Sheet, column: int, found: Survey, before: list[DateColumn]) -> DateColumn | None:
    """Bare numbers are dates if their header says so, or if they count steadily where dates would stand."""
    if not found.numbers or not number_form(found.numbers[:1]):
        return None
    top = _top(sheet, column)
    numbers = _first_numbers(top)
    form = number_form(numbers)
    if form and _is_labelled(top):
        return DateColumn(column, form, labelled=True)
    opens_table = not sheet.filled[max(column - 1, 0) : column].any()
    continues_pairs = any(dates.number_form == form for dates in before)
    if form == "YYYYMMDD" and not before and len(set(numbers)) > 1:
        return DateColumn(column, form)
    if form == "YYYYMM" and not before and _is_steady(list(dict.fromkeys(numbers))):
        return DateColumn(column, form)
    if form and (opens_table or continues_pairs) and len(numbers) > 2 and _is_steady(numbers):
        return DateColumn(column, form)
    return None


def _top(sheet: Sheet, column: int) -> list[str]:
    return sheet.column(column, np.flatnonzero(sheet.filled[column])[:TOP]).to_pylist()


def _first_numbers(cells: list[str]) -> list[str]:
    return list(takewhile(is_number, dropwhile(lambda text: not is_number(text), cells)))


def _is_labelled(cells: list[str]) -> bool:
    labels = {words.fold(text) for text in cells if not text[0].isdigit() and len(text) < 30}
    return bool(labels & (words.DATE | words.YEAR)) or any("date" in label for label in labels)


def _is_steady(numbers: list[str]) -> bool:
    """Whether whole numbers only rise, or only fall."""
    if len(numbers) < 2 or not all(text.isdecimal() and len(text) < 15 for text in numbers):
        return False
    steps = np.diff([int(text) for text in numbers])
    return bool((steps > 0).all() or (steps < 0).all())
