"""A table found in a sheet: its header, its rows of data and their dates."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from covclust.core.errors import InputError, listing, suggestion
from covclust.reader.grid import Grid, excerpt, letters, matches
from covclust.reader.layouts.survey import Kind, is_datum, is_word, kind_of, plainly_numbers
from covclust.reader.options import ReadOptions
from covclust.reader.values.numbers import bare_numbers, is_number, parse_column
from covclust.reader.values.words import fold

TOP = 200  # how far down a header is looked for
_SAMPLE = 5000


class NoTable(InputError):
    """A sheet holds no series at all, so another sheet may be meant."""


class NoDates(NoTable):
    """A sheet has no column or row of dates."""


@dataclass
class Table:
    grid: Grid
    options: ReadOptions
    header: dict[int, list[str]]  # the cells of each row above the data that holds any
    rows: np.ndarray
    index: np.ndarray  # each row's day or moment, or its number if there are no dates
    index_column: int | None
    coarse_rows: np.ndarray | None = None  # for years or quarters among months, and left out
    clock_columns: tuple[int, ...] = ()  # those that gave the index its times of day
    offsets: np.ndarray = field(default_factory=lambda: np.empty(0))  # from UTC, of each row's moment

    @property
    def is_dated(self) -> bool:
        return self.index.dtype.kind == "M"

    @property
    def is_wide(self) -> bool:
        """Whether the user says that each column is a series."""
        return self.options.layout == "wide"

    @cached_property
    def days(self) -> np.ndarray:
        return self.index.astype("datetime64[D]") if self.is_dated else self.index

    @cached_property
    def has_times(self) -> bool:
        return bool((self.days != self.index).any())

    @property
    def labels(self) -> list[str]:
        """The header's last row."""
        return self.header[max(self.header)] if self.header else self._blank

    @cached_property
    def first_cells(self) -> list[str]:
        return self.grid.row(self.rows[0])

    @cached_property
    def _blank(self) -> list[str]:
        return [""] * self.grid.width

    @cached_property
    def kinds(self) -> dict[int, Kind]:
        """What each column beside the index holds."""
        columns = (
            c for c in range(self.grid.width) if c != self.index_column and c not in self.clock_columns
        )
        plain = plainly_numbers(self.grid, self.rows)
        return {c: "numbers" if plain[c] else kind_of(self.grid, c, self.rows) for c in columns}

    @cached_property
    def sample(self) -> "Table":
        """Rows spread over the table: enough to see how a column goes with the dates."""
        some = slice(None, None, len(self.rows) // _SAMPLE + 1)
        return replace(self, rows=self.rows[some], index=self.index[some])

    def columns_of(self, kind: Kind) -> list[int]:
        return [column for column, found in self.kinds.items() if found == kind]

    def cells(self, column: int) -> pa.Array:
        return self.grid.column(column, self.rows)

    def sizes(self, column: int) -> np.ndarray:
        """A column's numbers, for a look at them before the decimal mark is known. Other cells are NaN."""
        cells, filled = self.cells(column), self.grid.filled[column, self.rows]
        bare = bare_numbers(cells)
        return (
            parse_column(cells, filled, np.zeros_like(filled), ".").values if np.isnan(bare).all() else bare
        )

    def is_whole(self, column: int) -> bool:
        """Whether all its cells are whole numbers, which pandas and Stata may write as 193.0."""
        return bool(matches(self.cells(column), r"^\d+(\.0)?$").all())

    def is_called(self, column: int, name: str | None) -> bool:
        """Whether an option names the column, by its header or its place."""
        if not name:
            return False
        by_letter = name == letters(column) and name not in self.labels
        return by_letter or name == self.grid.column_name(column) or fold(name) == fold(self.labels[column])

    def label(self, row: int) -> str:
        """What a header row says of itself above the dates, such as "Code"."""
        return "" if self.index_column is None else self.header[row][self.index_column]


def header_is_data(grid: Grid, header_row: int | None, date_column: int | None = None) -> str:
    """What to say if the row that the option names holds values, and no word above a number. Else nothing."""
    if not header_row or header_row > grid.height:
        return ""
    row = header_row - 1
    cells, below = grid.row(row), grid.row(min(row + 1, grid.height - 1))
    used = [column for column, text in enumerate(below) if is_number(text) and column != date_column]
    heads = [cells[column] for column in used]
    # Stocks may be named by numbers, but those are whole and differ, and have no other header above them.
    are_codes = all(map(str.isdecimal, heads)) and 1 < len(heads) == len(set(heads))
    is_top = grid.filled[:, max(row - 1, 0) : row].sum() <= 1
    if any(map(is_word, heads)) or (are_codes and is_top and any(is_datum(below[c]) for c in used)):
        return ""
    if date_column is None and not any(map(is_number, heads)):
        return ""
    shown = excerpt(" ".join(filter(None, cells)))
    return f"option `header_row` names {grid.row_name(row)}, which looks like data: {shown}."


def find_column(grid: Grid, wanted: str, option: str) -> int:
    """The column that an option names by its header, or else as C or "column C"."""
    rows = [grid.row(row) for row in range(min(grid.height, TOP))]
    for cells in rows:
        found = [c for c, text in enumerate(cells) if text and text.casefold() == wanted.strip().casefold()]
        if any(grid.column(column) != grid.column(found[0]) for column in found[1:]):
            choices = listing(repr(grid.column_name(column)) for column in found)
            raise InputError(
                f"several columns are headed {wanted!r}. Set the option `{option}` to one of: {choices}."
            )
        if found:
            return found[0]
    lettered = [letters(column) for column in range(grid.width)]
    if (letter := wanted.removeprefix("column ")) in lettered:
        return lettered.index(letter)
    header = max(rows, key=lambda cells: sum(fold(text)[:1].isalpha() for text in cells), default=[])
    known = [text for text in header if text] or lettered
    raise InputError(
        f"no column is headed {wanted!r}, as the option `{option}` says. {suggestion(wanted, known)}"
    )
