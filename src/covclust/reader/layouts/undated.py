"""Find the rows of a table that has no dates, to be taken in their order."""

from dataclasses import replace

import numpy as np
import pandas as pd

from covclust.core.errors import InputError
from covclust.reader.grid import Grid
from covclust.reader.layouts.remarks import remark_on_rows
from covclust.reader.layouts.roles import elapsed_time
from covclust.reader.layouts.table import TOP, NoTable, Table, header_is_data
from covclust.reader.layouts.times import is_clock
from covclust.reader.options import ReadOptions
from covclust.reader.reading import Reading
from covclust.reader.values import words
from covclust.reader.values.dates import in_order
from covclust.reader.values.numbers import is_number

_ENOUGH = 10  # columns, since a named series may start 0, 1, 2
_STEPS = ("step", "ds", "period")
_COUNTERS = words.COUNTER | words.DATE


def undated_table(grid: Grid, options: ReadOptions, reading: Reading) -> Table:
    is_used = np.asarray(grid.filled.any(axis=0))
    used = np.flatnonzero(is_used)
    start = options.header_row or 0
    first = next((row for row in used[used >= start][:TOP].tolist() if _has_data(grid.row(row))), None)
    if first is None:
        raise NoTable("found no table of numbers. Check the file, or set the option `separator`.")
    if not start and first == used[0] < used[-1] and _is_numeric_header(*map(grid.row, used[:2])):
        first += 1
    if warning := header_is_data(grid, options.header_row):
        reading.warn(f"The {warning} If those are no names, leave out the option `header_row`.")
    header = {row: grid.row(row) for row in used[(used >= start - 1) & (used < first)].tolist()}
    remark_on_rows(grid, used[used < start - 1], "above the header", reading)

    # A row of "NA" is a step with no observation, but a row of nothing is only spacing.
    has_digit = np.asarray(grid.matches("^[^A-Za-z]{0,3}[0-9]").any(axis=0))
    gap = grid.matches(".").any(axis=0) & ~is_used
    top = max(header, default=-1) + 1
    rows = top + np.flatnonzero((has_digit | gap)[top:])
    if not len(rows):
        raise NoTable("found no numbers below the header. Export the values too.")
    remark_on_rows(grid, used[(used >= first) & ~has_digit[used]], "with no numbers", reading)
    blank = rows[0] + np.flatnonzero(~(is_used | gap)[rows[0] : rows[-1]])
    remark_on_rows(grid, blank, "with nothing in it", reading)

    table = Table(grid, options, header, rows, np.arange(len(rows)), None)
    if steps := _by_steps(table):
        place = grid.column_name(steps.index_column or 0)
        reading.understood.append(f"There are no dates, so the rows are taken in the order of {place}.")
        return steps
    reading.understood.append("There are no dates, so the rows are taken in their order.")
    table = replace(table, index_column=_counter(table, reading))
    headed = (column for column in table.columns_of("numbers") if words.is_time_label(table.labels[column]))
    clocks = [column for column in headed if elapsed_time(table, column)]
    if clocks and np.nanmedian(np.diff(table.sizes(clocks[0]))) < 0:
        reading.understood.append(f"Time falls in {grid.column_name(clocks[0])}, so that order is reversed.")
        table = replace(table, index=table.index[::-1])
    _check_no_dates_missed(table, clocks)
    return table


def _has_data(cells: list[str]) -> bool:
    """Whether most cells are numbers, with or without a first that may be the row's name."""
    numeric = [is_number(text) for text in cells if text not in words.MISSING]
    return any(2 * sum(some) > len(some) for some in (numeric, numeric[1:]))


def _is_numeric_header(cells: list[str], below: list[str]) -> bool:
    """Pandas heads unnamed columns 0, 1, 2. The cell above its row names is blank, or a word."""
    if not cells[0] and below[0] in ("0", "1"):
        return all(text.isdecimal() for text in cells[1:])
    if not is_number(cells[0]) and all(text.isalpha() and text not in words.MISSING for text in below):
        return True  # channels 1 and 2, above their units
    numbers = cells if is_number(cells[0]) else cells[1:] * (len(cells) > _ENOUGH)
    return len(numbers) > 1 and numbers == [str(column) for column in range(len(numbers))]


def _by_steps(table: Table) -> Table | None:
    """A long table, in which a column of steps or seconds starts again under each name."""
    table = replace(table, rows=table.rows[table.grid.filled[:, table.rows].any(axis=0)])
    labels = {c: [cells[c] for cells in table.header.values()] for c in table.kinds}
    names = [c for c in labels if table.kinds[c] == "text" or any(map(words.is_name_label, labels[c]))]
    for column in table.columns_of("numbers") if table.options.layout in (None, "long") else ():
        if not any(words.is_time_label(text) or text.lower() in _STEPS for text in labels[column]):
            continue
        times = table.sizes(column)
        steps = np.unique(times, return_inverse=True)[1]
        pairs = (pd.DataFrame({"name": table.cells(c).to_pandas(), "step": steps}) for c in names)
        if 1 < steps.max() < 0.75 * len(steps) - 1 and not all(own.duplicated().any() for own in pairs):
            if np.isnan(times).any():
                row = table.rows[np.isnan(times).argmax()]
                raise InputError(
                    f"{table.grid.quote(row, column)} is no step. Fill it in, or delete the row."
                )
            return replace(table, index=steps, index_column=column, offsets=np.full(len(steps), np.nan))
    return None


def _counter(table: Table, reading: Reading) -> int | None:
    """The first column, if it only numbers the rows, or has R's row names with no header cell above."""
    if not table.header:
        return None
    grid, row = table.grid, max(table.header)
    label = table.header[row][0]
    unheaded = grid.lengths is not None and grid.lengths[row] < grid.lengths[table.rows].min()
    is_ticker = len(label) <= 2 and label.isupper()  # T, NO
    may_count = unheaded or (words.fold(label) in _COUNTERS and not is_ticker)
    counts = may_count and table.kinds[0] == "numbers" and (np.diff(table.sizes(0)) > 0).all()
    if not (counts or (unheaded and table.kinds[0] == "text")):
        return None
    reading.drop(f"Left out {grid.column_name(0)}, which {'numbers' if counts else 'names'} the rows.")
    return 0


def _check_no_dates_missed(table: Table, clocks: list[int]) -> None:
    """Rows with dates in an unknown form may well be newest first, so their order cannot be trusted."""
    for column, label in enumerate(table.labels):
        kind = table.kinds.get(column, "empty")
        if words.fold(label) not in words.DATE or len(label) <= 3 or kind == "empty" or column in clocks:
            continue
        # "Data" means a date in several languages, and values in English.
        are_values = (
            words.fold(label) == "data" and kind == "numbers" and not in_order(table.sizes(column), 0.75)
        )
        if not (are_values or is_clock(table, column)):
            raise InputError(
                f"{table.grid.quote(table.rows[0], column)} is under {label!r}, but is not a date in a "
                "known form. Set the option `date_format`, or delete the column to keep the rows' order."
            )
