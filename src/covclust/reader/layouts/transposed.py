"""Tell a sheet whose dates run along a row."""

import numpy as np

from covclust.core.errors import InputError
from covclust.reader.grid import Grid
from covclust.reader.layouts.date_columns import DateColumn, counts_time, gaps
from covclust.reader.layouts.survey import spread, survey
from covclust.reader.layouts.table import TOP
from covclust.reader.values.date_numbers import is_year, number_form
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import is_number


def date_row(grid: Grid, down: DateColumn | None, date_format: str | None) -> DateColumn | None:
    """The row that dates the values, as the column that it will become, unless the column `down` does."""
    rows = np.flatnonzero(grid.filled[:, :TOP].any(axis=0))
    across = _first_row_of_dates(grid, rows, date_format)
    if not (across or down):  # F2020 may be a future, and FY2020 may stand above its quarters
        across = _lettered_years(grid, rows)
    if across is None:
        return None
    # With dates both ways, one lot describes the series, as their start dates do. Time is the steadier.
    if down:
        column, row = grid.column(down.position).unique().to_pylist(), grid.row(across.position)
        if _steadiness(across, row, date_format) <= _steadiness(down, column, date_format):
            return None
    _check_no_second_table(grid, across, date_format)
    return across


def _first_row_of_dates(grid: Grid, rows: np.ndarray, date_format: str | None) -> DateColumn | None:
    """A row of distinct dates above the first values."""
    for row in rows.tolist():
        cells, filled = grid.row(row), np.flatnonzero(grid.filled[:, row])
        sample = spread(filled).tolist()
        dates = {cells[column]: column for column in sample if spelling(cells[column], date_format)}
        numbers = [cells[c] for c in sample if is_number(cells[c]) and cells[c] not in dates]
        if len(dates) > 1 and all(map(is_year, numbers)):
            below = survey(grid, max(dates.values()), np.arange(row + 1, grid.height))
            # Further dates make it a column of dates, unless they head further tables.
            if not below.date_rows or (len(dates) > 2 and len(below.date_rows) < len(below.numbers)):
                return DateColumn(row)
        elif len(numbers) > 1:
            # A sample skips columns, so the steps are taken between neighbours.
            run = [cells[column] for column in filled[:TOP] if is_number(cells[column])]
            form = number_form(numbers)
            return DateColumn(row, form) if form and not dates and counts_time(run, form) else None
    return None


def _lettered_years(grid: Grid, rows: np.ndarray) -> DateColumn | None:
    """A row such as Country, X2019, X2020, above the first values."""
    for row in rows[:TOP].tolist():
        cells = grid.row(row)
        years = list(filter(is_year, cells[1:]))
        if len(years) > 1 and not is_year(cells[0]) and counts_time(years, "year"):
            return DateColumn(row, "year")
        if sum(map(is_number, cells)) > 1:
            break
    return None


def _check_no_second_table(grid: Grid, first: DateColumn, date_format: str | None) -> None:
    """The rows under other dates, below a blank row or a title, would be given the first table's."""
    is_full = grid.filled.sum(axis=0) > 1
    starts = np.flatnonzero(is_full[1:] & ~is_full[:-1]) + 1
    for row in starts[starts > first.position + 2][:TOP].tolist():
        found = _first_row_of_dates(grid, np.array([row]), date_format)
        if not found or found.number_form not in (None, "year", first.number_form):
            continue
        last = int(np.flatnonzero(grid.filled[:, row])[-1])
        has_values = survey(grid, last, np.arange(row + 1, grid.height)).numbers
        if has_values and is_full[first.position + 1 : row].any():
            raise InputError(
                f"a second table starts with the dates in {grid.row_name(row)}. Put each in a sheet or "
                "file of its own."
            )


def _steadiness(dates: DateColumn, cells: list[str], date_format: str | None) -> tuple[float, int]:
    """The share of steps that are of a year at most, and then their number."""
    steps = np.abs(gaps([found for text in cells if (found := dates.spell(text, date_format))]))
    small = int(((steps > 0) & (steps < 400)).sum())
    return round(small / max(len(steps), 1), 1), small
