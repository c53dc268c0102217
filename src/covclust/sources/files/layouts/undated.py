"""Find the rows of a table that has no dates, to be taken in their order."""

import numpy as np

from covclust.core.errors import InputError
from covclust.sources.files.layouts.remarks import remark_on_rows
from covclust.sources.files.layouts.table import TOP, NoTable, Table
from covclust.sources.files.options import ReadOptions
from covclust.sources.files.reading import Reading
from covclust.sources.files.sheet import Sheet
from covclust.sources.files.values import words
from covclust.sources.files.values.numbers import is_number

_COUNTERS = {"", "t", "i", "n", "no", "nr", "index", "step", "row", "obs", "unnamed0"} | words.DATE


def undated_table(sheet: Sheet, options: ReadOptions, reading: Reading) -> Table:
    used = np.flatnonzero(sheet.filled.any(axis=0))
    start = options.header_row or 0
    first = next((row for row in used[used >= start][:TOP].tolist() if _has_data(sheet.row(row))), None)
    if first is None:
        raise NoTable("found no table of numbers. Check the file, or set the option `separator`.")
    if not start and first == used[0] and _numbers_the_columns(sheet.row(first)) and len(used) > 1:
        first += 1
    header = {row: sheet.row(row) for row in used[(used >= start - 1) & (used < first)].tolist()}
    remark_on_rows(sheet, used[used < start - 1], "above the header", reading)

    # A row of "NA" is a step with no observation, but a row of nothing is only spacing.
    has_digit = sheet.matches("^[^A-Za-z]{0,3}[0-9]").any(axis=0)
    gap = sheet.matches(".").any(axis=0) & ~sheet.filled.any(axis=0)
    top = max(header, default=-1) + 1
    rows = top + np.flatnonzero((has_digit | gap)[top:])
    if not len(rows):
        raise NoTable("found no numbers below the header. Export the values too.")
    remark_on_rows(sheet, np.setdiff1d(used[used >= first], rows), "with no numbers", reading)
    if len(blank := np.setdiff1d(np.arange(rows[0], rows[-1]), np.union1d(rows, used))):
        remark_on_rows(sheet, blank, "with nothing in it", reading)

    table = Table(sheet, options, header, rows, np.arange(len(rows)), None)
    reading.understood.append("There are no dates, so the rows are taken in their order.")
    return Table(sheet, options, header, rows, table.index, _counter(table, reading))


def _has_data(cells: list[str]) -> bool:
    filled = [text for text in cells if text not in words.MISSING]
    return (
        2 * sum(map(is_number, filled)) >= len(filled)
        and is_number(filled[-1])
        or (2 * sum(map(is_number, filled)) > len(filled))
    )


def _numbers_the_columns(cells: list[str]) -> bool:
    """Pandas heads unnamed columns 0, 1, 2."""
    names = cells[1:] if not cells[0] else cells
    return len(names) > 1 and any(names == [str(start + i) for i in range(len(names))] for start in (0, 1))


def _counter(table: Table, reading: Reading) -> int | None:
    """The first column, if it only numbers the rows. Dates that were not understood are refused."""
    sheet, labels = table.sheet, table.header[max(table.header)] if table.header else []
    if labels and table.kinds[0] == "numbers":
        unheaded = sheet.lengths is not None and sheet.lengths[max(table.header)] < sheet.width
        cells = sheet.column(0, table.rows).to_pylist()
        rises = all(map(is_number, cells)) and cells == sorted(set(cells), key=_size)
        if rises and (
            unheaded or (words.fold(labels[0]) in _COUNTERS and labels[0] not in "TIN") or not labels[0]
        ):
            reading.drop(f"Left out {sheet.column_name(0)}, which numbers the rows.")
            return 0
    for column, label in enumerate(labels):
        if words.fold(label) in words.DATE and table.kinds[column] != "empty":
            raise InputError(
                f"{sheet.quote(table.rows[0], column)} is under {label!r}, but is not a date in a known "
                "form. Set the option `date_format`, or delete the column to take the rows in their order."
            )
    return None


def _size(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return np.nan
