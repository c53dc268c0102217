"""Tell a sheet whose dates run along a row."""

import numpy as np

from covclust.reader.layouts.date_columns import DateColumn, counts_time, gaps
from covclust.reader.layouts.survey import spread, survey
from covclust.reader.layouts.table import TOP
from covclust.reader.sheet import Sheet
from covclust.reader.values.date_numbers import is_year, number_form
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import is_number


def date_row(sheet: Sheet, down: DateColumn | None, date_format: str | None) -> DateColumn | None:
    """The row that dates the values, as the column that it will become, unless the column `down` does."""
    across = _first_row_of_dates(sheet, date_format)
    if across is None or down is None:
        return across
    # With dates both ways, one lot describes the series, as their start dates do. Time is the steadier.
    column = sheet.column(down.position).unique().to_pylist()
    row = sheet.row(across.position)
    return across if _steadiness(across, row, date_format) > _steadiness(down, column, date_format) else None


def _first_row_of_dates(sheet: Sheet, date_format: str | None) -> DateColumn | None:
    """A row of distinct dates above the first values."""
    for row in np.flatnonzero(sheet.filled[:, :TOP].any(axis=0)).tolist():
        cells = sheet.row(row)
        sample = spread(np.flatnonzero(sheet.filled[:, row])).tolist()
        dates = {cells[column]: column for column in sample if spelling(cells[column], date_format)}
        numbers = [cells[c] for c in sample if is_number(cells[c]) and cells[c] not in dates]
        if len(dates) > 1 and all(map(is_year, numbers)):
            if not survey(sheet, max(dates.values()), np.arange(row + 1, sheet.height)).date_rows:
                return DateColumn(row)
        elif len(numbers) > 1:
            form = number_form(numbers)
            return DateColumn(row, form) if form and not dates and counts_time(numbers, form) else None
    return None


def _steadiness(dates: DateColumn, cells: list[str], date_format: str | None) -> tuple[float, int]:
    """The share of steps that are of a year at most, and then their number."""
    steps = np.abs(gaps([found for text in cells if (found := dates.spell(text, date_format))]))
    small = int(((steps > 0) & (steps < 400)).sum())
    return round(small / max(len(steps), 1), 1), small
