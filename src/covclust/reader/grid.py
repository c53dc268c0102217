"""A rectangle of text cells: the one form that every file takes before its layout is worked out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covclust.reader import limits
from covclust.reader.values.words import MISSING

TEXT = pa.string()
_CHUNK = 1 << 16  # items at a time, so that scratch arrays stay in cache
_PADDING = " \t\n\f\v\xa0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


@dataclass(frozen=True)
class Grid:
    """Trimmed cells in one Arrow array, column after column. The masks are indexed [column, row]."""

    cells: pa.Array
    filled: np.ndarray  # holds something other than a word for "missing"
    typed: np.ndarray  # stored as a number, so written with a point whatever the file's decimal mark
    separator: str = ""
    lengths: np.ndarray | None = None  # in delimited text, how many cells each row has
    unterminated: bool = False  # in delimited text, the last row has no line end
    first_column: int = 0
    is_transposed: bool = False
    index_columns: frozenset[int] = frozenset()  # where pandas has stored a table's index
    counts_from_1904: bool = False  # the days of a workbook, as on old Macs
    unsaved_formulas: Sequence[str] = ()  # the places, such as C8, of those that have no saved value
    starts_with_labels: bool = False  # its format says that each row is a class label and then a series
    guessed_encoding: str = ""  # in text that is not Unicode, if no option named it

    @classmethod
    def from_columns(
        cls, columns: Sequence[pa.Array | pa.ChunkedArray], typed: np.ndarray | None = None
    ) -> Self:
        chunks = [chunk for column in columns for chunk in getattr(column, "chunks", [column])]
        cells = pa.concat_arrays([pa.array([], TEXT), *chunks])
        filled, unusual = _glance(cells)
        trimmed = pc.utf8_trim(some := cells.take(unusual), _PADDING)
        filled[unusual] = ~among(trimmed, MISSING)
        filled = filled.reshape(len(columns), len(columns[0]) if columns else 0)
        cells = cells if trimmed == some else pc.utf8_trim(cells, _PADDING)
        return cls(cells, filled, np.zeros_like(filled) if typed is None else typed)

    @property
    def width(self) -> int:
        return self.filled.shape[0]

    @property
    def height(self) -> int:
        return self.filled.shape[1]

    def cell(self, row: int, column: int) -> str:
        return self.cells[int(column * self.height + row)].as_py()

    def row(self, row: int) -> list[str]:
        return self.cells.take(np.arange(self.width) * self.height + row).to_pylist()

    def column(self, column: int, rows: np.ndarray | None = None) -> pa.Array:
        """A column's cells, or those on the ascending `rows`."""
        top = column * self.height
        if rows is None:
            return self.cells.slice(top, self.height)
        unbroken = len(rows) and rows[-1] - rows[0] + 1 == len(rows)
        return self.cells.slice(top + rows[0], len(rows)) if unbroken else self.cells.take(top + rows)

    def block(self, columns: np.ndarray, rows: np.ndarray) -> pa.Array:
        """The cells on those rows, column after column."""
        return self.cells.take((columns[:, None] * self.height + rows).ravel())

    def matches(self, pattern: str, rows: np.ndarray | None = None) -> np.ndarray:
        """Which cells match, of all or of those on `rows`."""
        cells = self.cells if rows is None else self.block(np.arange(self.width), rows)
        return matches(cells, pattern).reshape(self.width, self.height if rows is None else len(rows))

    def between(self, start: int, stop: int) -> Self:
        """The columns from `start` up to `stop`, as a sheet of their own."""
        return replace(
            self,
            cells=self.cells.slice(start * self.height, (stop - start) * self.height),
            filled=self.filled[start:stop],
            typed=self.typed[start:stop],
            lengths=None,
            first_column=self.first_column + start,
            index_columns=frozenset(column - start for column in self.index_columns),
        )

    def with_columns(self, new: dict[int, list[str]]) -> Self:
        columns = [pa.array(new[c], TEXT) if c in new else self.column(c) for c in range(self.width)]
        joined = self.from_columns(columns)
        return replace(self, cells=joined.cells, filled=joined.filled)

    def transposed(self) -> Self:
        limits.check(self.height, limits.COLUMNS, "rows of series")
        order = np.arange(len(self.cells)).reshape(self.filled.shape).T.ravel()
        return replace(
            self,
            cells=self.cells.take(order),
            filled=np.ascontiguousarray(self.filled.T),
            typed=np.ascontiguousarray(self.typed.T),
            lengths=None,
            is_transposed=True,
            index_columns=frozenset(),
        )

    # Messages give places as a spreadsheet shows them, however the sheet has been cut or turned.

    def row_name(self, row: int) -> str:
        return f"column {letters(row)}" if self.is_transposed else f"row {row + 1}"

    def column_name(self, column: int) -> str:
        column += self.first_column
        return f"row {column + 1}" if self.is_transposed else f"column {letters(column)}"

    def quote(self, row: int, column: int) -> str:
        """A cell's text and place."""
        return f"{excerpt(self.cell(row, column))} ({self.row_name(row)}, {self.column_name(column)})"


def matches(cells: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False)


def among(cells: pa.Array, texts: Sequence[str]) -> np.ndarray:
    return pc.is_in(cells, pa.array(texts, TEXT)).to_numpy(zero_copy_only=False)


def _glance(cells: pa.Array) -> tuple[np.ndarray, np.ndarray]:
    """Which cells hold anything, and the places of the few that may be padded or a word for "missing".

    The others end in a digit, and start with a printing ASCII character.
    """
    _, offsets, data = cells.buffers()
    bounds = np.frombuffer(offsets, np.int32)[: len(cells) + 1]
    text, filled = np.frombuffer(data or b"", np.int8), bounds[1:] > bounds[:-1]
    unusual = [np.empty(0, int)]
    for start in range(0, len(cells) if filled.any() else 0, _CHUNK):
        part = bounds[start : start + _CHUNK + 1]
        first, last = text.take(part[:-1], mode="clip"), text.take(part[1:] - 1)
        is_unusual = (first <= ord(" ")) | (last < ord("0")) | (last > ord("9"))
        unusual.append(start + np.flatnonzero(is_unusual & filled[start : start + _CHUNK]))
    return filled, np.concatenate(unusual)


def letters(column: int) -> str:
    """A spreadsheet's name for a column.

    >>> letters(0), letters(26)
    ('A', 'AA')
    """
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def excerpt(text: str, most: int = 50) -> str:
    return repr(text if len(text) <= most else text[:most] + "...")
