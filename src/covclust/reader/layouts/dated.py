"""Make a table of the rows that a column dates."""

import numpy as np

from covclust.core.errors import InputError
from covclust.reader.grid import Grid
from covclust.reader.layouts.body import Body
from covclust.reader.layouts.date_columns import DateColumn
from covclust.reader.layouts.remarks import remark_on_rows
from covclust.reader.layouts.table import NoTable, Table, header_is_data
from covclust.reader.layouts.times import with_times
from covclust.reader.options import ReadOptions
from covclust.reader.reading import Reading
from covclust.reader.values.clocks import split_clocks
from covclust.reader.values.date_numbers import EXCEL, is_year
from covclust.reader.values.date_spelling import LAST_DAY, Spelling
from covclust.reader.values.dates import to_days


def dated_table(grid: Grid, dates: DateColumn, options: ReadOptions, reading: Reading) -> Table:
    cells = grid.column(dates.position)
    clocks = split_clocks(cells, dates.number_form, options.date_format)
    codes = clocks.days
    texts = cells.take(_firsts(codes)).to_pylist()
    spellings = [dates.spell(text, options.date_format, grid.counts_from_1904) for text in texts]
    coarse = _coarse_periods(texts, spellings)[codes]
    dated = np.array([found is not None for found in spellings])[codes] | coarse
    above = options.header_row or 0
    if (warning := header_is_data(grid, options.header_row, dates.position)) and dated[:above][-1]:
        hint = "which counts the columns of a transposed table" if grid.is_transposed else "or count from 1"
        raise InputError(f"the {warning} Leave out the option `header_row`, {hint}.")
    dated[:above] = False

    body = Body(grid, dates.position, codes, dated, options)
    rows = body.rows(reading)
    if coarse[rows].all():
        raise NoTable("its only values are for years or quarters, though it lists shorter periods too.")
    remark_on_rows(grid, rows[coarse[rows]], "for years or quarters among shorter periods", reading)
    coarse_rows, rows = rows[coarse[rows]], rows[~coarse[rows]]
    distinct = rows[_firsts(codes[rows])]
    spelt = [found for code in codes[distinct].tolist() if (found := spellings[code])]
    days, form = to_days(spelt, options.dayfirst, lambda i: grid.quote(distinct[i], dates.position))
    if grid.counts_from_1904:
        form = form.replace(EXCEL, f"{EXCEL}, which this workbook counts from 1904")
    if {(f.month, f.day) for f in spelt} == {(month, LAST_DAY) for month in range(1, 5)} and len(spelt) > 5:
        reading.warn(
            "Each year has only the periods 1 to 4, which were taken as January to April. If they are "
            "quarters, write them as 2019Q1."
        )
    reading.understood.append(f"Dates are in {grid.column_name(dates.position)}, as {form}.")
    by_code = np.empty(len(spellings), days.dtype)
    by_code[codes[distinct]] = days
    table = Table(grid, options, body.header, rows, by_code[codes[rows]], dates.position, coarse_rows)
    return with_times(table, dates.position, clocks, reading)


def _firsts(codes: np.ndarray) -> np.ndarray:
    """Where each code first occurs, in the order of the file."""
    firsts = np.full(codes.max() + 1, len(codes))
    np.minimum.at(firsts, codes, np.arange(len(codes)))
    return np.sort(firsts[firsts < len(codes)])


def _coarse_periods(texts: list[str], spellings: list[Spelling | None]) -> np.ndarray:
    """Statistical offices list each year among its quarters, and both among their months."""
    forms = [found.form if found else "" for found in spellings]
    if not {"month", "quarter"}.intersection(forms):
        return np.zeros(len(texts), bool)
    coarse = ["year", "quarter"] if "month" in forms else ["year"]
    return np.isin(forms, coarse) | np.array([is_year(text) for text in texts])
