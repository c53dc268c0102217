"""Word the lines that say which rows and columns were left out."""

from collections.abc import Collection, Sequence

import numpy as np

from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.sheet import Sheet, excerpt
from covclust.reader.values.words import is_error


def remark_on_rows(sheet: Sheet, rows: Sequence[int] | np.ndarray, where: str, reading: Reading) -> None:
    if not len(rows):
        return
    first = f"{sheet.row_name(rows[0])}, {excerpt(' '.join(filter(None, sheet.row(rows[0]))))}"
    lines = counted(len(rows), "column" if sheet.is_transposed else "row")
    reading.drop(f"Left out {lines} {where}{', from' if len(rows) > 1 else ':'} {first}.")


def remark_on_columns(table: Table, names: Sequence[str], used: Collection[int], reading: Reading) -> None:
    """Account for each column that has a header or cells, but no numbers."""
    for column, kind in table.kinds.items():
        if kind == "numbers" or column in used or (kind == "empty" and not names[column]):
            continue
        holds = "no values"
        if kind != "empty":
            row = table.rows[table.sheet.filled[column, table.rows].argmax()]
            holds = f"{kind}, such as {excerpt(table.sheet.cell(row, column))}"
        elif table.coarse_rows is not None and table.sheet.filled[column, table.coarse_rows].any():
            holds = "only yearly or quarterly values"
        name = "" if is_error(names[column]) else names[column]
        reading.drop(f"Left out {table.sheet.column_name(column)}, which holds {holds}.", name)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
