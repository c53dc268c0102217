"""Split delimited text into cells. Arrow does the bulk, and Python's csv the rows of another length."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from covclust.core.errors import InputError
from covclust.reader import limits
from covclust.reader.grid import TEXT, Grid
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import is_number

_BLOCK_BYTES = 1 << 22


def split_text(text: str, separator: str) -> Grid:
    try:
        return _split(text, separator)
    except (csv.Error, pa.ArrowInvalid):
        raise InputError(
            "it has a quotation mark that is never closed, or a line too long for a table. "
            "Mend it, or export the file again."
        ) from None


def _split(text: str, separator: str) -> Grid:
    if separator == " ":
        text = text.replace("\t", " ")
        while "  " in text:  # many times quicker than a regular expression
            text = text.replace("  ", " ")
        text = text.replace("\n ", "\n").replace(" \n", "\n").strip(" ")
    elif '"' in text and f'{separator} "' in text:
        text = re.sub(f'(?<={re.escape(separator)}) +"(?=[^{re.escape(separator)}\n])', '"', text)
    content = text.encode(errors="replace")
    lines = content.count(b"\n") + (not content.endswith(b"\n"))
    usual = _usual_length(text, separator)
    limits.check(usual, limits.COLUMNS, "columns")
    limits.check(lines * usual, limits.CELLS, "cells")

    columns, odd_rows = _read_even_rows(content, separator, usual)
    lengths = np.full(len(columns[0]) + len(odd_rows), usual)
    lengths[list(odd_rows)] = [len(row) for row in odd_rows.values()]
    limits.check(int(lengths.max()), limits.COLUMNS, "columns")
    limits.check(len(lengths) * int(lengths.max()), limits.CELLS, "cells")
    grid = Grid.from_columns(_with_odd_rows(columns, odd_rows) if odd_rows else columns)
    grid = replace(grid, separator=separator, lengths=lengths, unterminated=not text.endswith("\n"))
    if '"' in text:
        _check_quotes_close(text, grid, usual, lines)
    return grid


def _usual_length(text: str, separator: str) -> int:
    rows = islice(csv.reader(io.StringIO(text[: 1 << 20]), delimiter=separator), 300)
    # Each row counts by its length, so that one-cell titles and footers do not outvote the data.
    cells: Counter[int] = Counter()
    for row in rows:
        cells[len(row)] += len(row)
    return max(1, max(cells, key=cells.__getitem__, default=1))


def _read_even_rows(
    content: bytes, separator: str, length: int
) -> tuple[list[pa.ChunkedArray], dict[int, list[str]]]:
    """The columns of the rows that have `length` cells, and the other rows by their position."""
    odd_lines = {}
    names = [str(column) for column in range(length)]
    content = content if content.endswith(b"\n") else content + b"\n"

    def read(on_odd_row: Callable[[pyarrow.csv.InvalidRow], str] | None) -> list[pa.ChunkedArray]:
        return pyarrow.csv.read_csv(
            pa.BufferReader(content),
            # Arrow numbers the odd rows only when it works on one thread.
            pyarrow.csv.ReadOptions(column_names=names, use_threads=not on_odd_row, block_size=_BLOCK_BYTES),
            pyarrow.csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=b'"' in content,
                ignore_empty_lines=False,
                invalid_row_handler=on_odd_row,
            ),
            pyarrow.csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(names, TEXT)),
        ).columns

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd_lines[row.number - 1] = row.text
        return "skip"

    ends = content[: content.index(b"\n")], content[content.rfind(b"\n", 0, -1) + 1 :]
    if len(content) > _BLOCK_BYTES and all(line.count(separator.encode()) == length - 1 for line in ends):
        with suppress(pa.ArrowInvalid):  # with no title and no footer, odd rows are rare
            return read(None), {}
    columns = read(set_aside)
    return columns, {row: next(csv.reader([line], delimiter=separator)) for row, line in odd_lines.items()}


def _with_odd_rows(columns: list[pa.ChunkedArray], odd_rows: dict[int, list[str]]) -> list[pa.ChunkedArray]:
    even = len(columns[0])
    is_odd = np.zeros(even + len(odd_rows), bool)
    is_odd[list(odd_rows)] = True
    order = pa.array(np.where(is_odd, even + is_odd.cumsum(), (~is_odd).cumsum()) - 1)
    blank = pa.repeat(pa.scalar("", TEXT), even)
    merged = []
    for position in range(max(len(columns), *map(len, odd_rows.values()))):
        odd = pa.array([row[position] if position < len(row) else "" for row in odd_rows.values()], TEXT)
        chunks = columns[position].chunks if position < len(columns) else [blank]
        merged.append(pa.chunked_array([*chunks, odd]).take(order))
    return merged


def _check_quotes_close(text: str, grid: Grid, usual: int, lines: int) -> None:
    """A stray quotation mark turns the rows after it into one cell, where they would be lost."""
    unpaired = text.count('"') % 2
    if grid.height == lines:
        last = text[text.rfind("\n", 0, -1) + 1 :]
        if unpaired and re.search(f'(^|{re.escape(grid.separator)})"[^"]*$', last):
            raise InputError(f"it is cut short inside a quoted cell on row {lines}. Export it again.")
        return
    for column, row in np.argwhere(grid.matches("\n")):
        for line in grid.cell(row, column).split("\n")[1:]:
            cells = [cell.strip() for cell in line.split(grid.separator)]
            is_data = 2 * sum(bool(is_number(cell) or spelling(cell)) for cell in cells) >= len(cells)
            if len(cells) >= usual and (unpaired or is_data):
                raise InputError(
                    f"a quotation mark before {grid.quote(row, column)} is not closed. Remove it."
                )
