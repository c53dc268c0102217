"""Take the numbers out of a table's chosen columns, and account for the cells that hold none."""

import re
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby

import numpy as np
import pyarrow.compute as pc

from covclust.core.errors import InputError, counted
from covclust.core.kernels.workers import available_cores
from covclust.reader.grid import among
from covclust.reader.layouts.survey import is_garbled
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values.decimal_mark import decimal_mark
from covclust.reader.values.numbers import Numbers, parse_cell, parse_column, parse_plain

_BATCH_CELLS = 100_000


def observations(table: Table, names: dict[int, str], reading: Reading) -> list[Numbers]:
    """The numbers in each column of `names`, on the table's rows."""
    grid, rows = table.grid, table.rows
    mark = table.options.decimal or decimal_mark(grid, rows, list(names), table.columns_of("numbers"))
    if grid.separator or not grid.typed[list(names)].any():
        reading.understood.append(f"The decimal mark is {mark!r}.")
    texts = _missing_texts(table)
    codes = [found[0] for text in texts if (found := parse_cell(text, mark) or parse_cell(text, "."))]

    plain = {} if texts else _plain_columns(table, list(names), mark)
    columns = []
    for column, name in names.items():
        if column in plain:
            columns.append(Numbers(plain[column]))
            continue
        cells, filled = grid.column(column, rows), grid.filled[column, rows]
        declared = filled & (among(cells, texts) if texts else False)
        numbers = parse_column(cells, filled & ~declared, grid.typed[column, rows], mark)
        if codes:
            declared |= np.isin(numbers.values, codes)
            numbers.values[declared] = np.nan
        _check_not_garbled(table, column, rows[numbers.unread], mark)
        for positions, remark in (
            (numbers.unread, "Took {} with no number as missing"),
            (np.flatnonzero(declared), "Took {} with a code for no value as missing"),
            (numbers.flagged, "Kept the number, and not the flag after it, in {}"),
        ):
            if len(positions):
                first = grid.quote(rows[positions[0]], column)
                reading.drop(f"{remark.format(counted(len(positions), 'cell'))}, such as {first}.", name)
        columns.append(numbers)
    return columns


def _plain_columns(table: Table, columns: list[int], mark: str) -> dict[int, np.ndarray]:
    """The values of the columns that hold nothing but bare numbers, parsed many at a time on all cores."""
    grid, rows = table.grid, table.rows
    size = _BATCH_CELLS // grid.height + 1

    def parse(batch: list[int]) -> dict[int, np.ndarray]:
        part, places = grid.between(batch[0], batch[-1] + 1), np.subtract(batch, batch[0])
        wanted = np.zeros_like(part.filled)
        wanted[places] = in_table
        wanted &= part.filled
        found = None if part.typed.any() else parse_plain(part.cells.filter(wanted.ravel()), mark)
        if found is None or not np.isfinite(found).all():
            return {}
        values = np.full(wanted.shape, np.nan)
        values[wanted] = found
        return {column: values[place].take(rows) for column, place in zip(batch, places, strict=True)}

    in_table = np.bincount(rows, minlength=grid.height) > 0
    batches = [list(batch) for _, batch in groupby(sorted(columns), lambda column: column // size)]
    with ThreadPoolExecutor(available_cores()) as pool:
        return {column: values for batch in pool.map(parse, batches) for column, values in batch.items()}


def _missing_texts(table: Table) -> list[str]:
    """The user's words for no value, and the codes in a title such as "Missing data are shown as -999"."""
    texts = [text.strip() for text in (table.options.missing or "").split("|") if text.strip()]
    above = range(min(table.rows[0], 50))
    for line in (" ".join(table.grid.row(row)).lower() for row in above):
        if "missing" in line:
            texts += re.findall(r"(?<![\w.])-9[9.]*9\b", line)
    return texts


def _check_not_garbled(table: Table, column: int, rows: np.ndarray, mark: str) -> None:
    cells = table.grid.column(column, rows)
    for text in cells.unique().to_pylist():
        if is_garbled(text):
            raise InputError(
                f"{table.grid.quote(rows[pc.index(cells, text).as_py()], column)} is not a number with the "
                f"decimal mark {mark!r}. Correct it, or set the option `decimal` or `missing`."
            )
