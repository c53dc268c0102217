"""A table found in a sheet: its header, its rows of data and their dates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa

from covclust.core.errors import InputError, listing, suggestion
from covclust.reader.layouts.survey import Kind, kind_of, plainly_numbers
from covclust.reader.options import ReadOptions
from covclust.reader.sheet import Sheet, letters
from covclust.reader.values.words import fold

TOP = 200  # how far down a header is looked for


class NoTable(InputError):
    """A sheet holds no series at all, so another sheet may be meant."""


class NoDates(NoTable):
    """A sheet has no column or row of dates."""


@dataclass
class Table:
    sheet: Sheet
    options: ReadOptions
    header: dict[int, list[str]]  # the cells of each row above the data that holds any
    rows: np.ndarray
    index: np.ndarray  # each row's day, or its number if there are no dates
    index_column: int | None
    coarse_rows: np.ndarray | None = None  # for years or quarters among months, and left out

    @cached_property
    def kinds(self) -> dict[int, Kind]:
        """What each column beside the index holds."""
        columns = (column for column in range(self.sheet.width) if column != self.index_column)
        plain = plainly_numbers(self.sheet, self.rows)
        return {c: "numbers" if plain[c] else kind_of(self.sheet, c, self.rows) for c in columns}

    def columns_of(self, kind: Kind) -> list[int]:
        return [column for column, found in self.kinds.items() if found == kind]

    def cells(self, column: int) -> pa.Array:
        return self.sheet.column(column, self.rows)

    def sizes(self, column: int) -> np.ndarray:
        """A column's bare numbers under either decimal mark, for a look at them. Other cells are NaN."""
        texts = [text.replace(",", ".") for text in self.cells(column).to_pylist()]
        return np.asarray(pd.to_numeric(texts, errors="coerce"), float)

    def label(self, row: int) -> str:
        """What a header row says of itself above the dates, such as "Code"."""
        return "" if self.index_column is None else self.header[row][self.index_column]


def find_column(sheet: Sheet, wanted: str, option: str) -> int:
    """The column that an option names by its header, or else by its letter."""
    rows = [sheet.row(row) for row in range(min(sheet.height, TOP))]
    for cells in rows:
        found = [c for c, text in enumerate(cells) if text and text.casefold() == wanted.strip().casefold()]
        if any(sheet.column(column) != sheet.column(found[0]) for column in found[1:]):
            choices = listing(letters(column) for column in found)
            raise InputError(
                f"several columns are headed {wanted!r}. Set the option `{option}` to one of: {choices}."
            )
        if found:
            return found[0]
    if wanted in (lettered := [letters(column) for column in range(sheet.width)]):
        return lettered.index(wanted)
    header = max(rows, key=lambda cells: sum(fold(text)[:1].isalpha() for text in cells), default=[])
    known = [text for text in header if text] or lettered
    raise InputError(
        f"no column is headed {wanted!r}, as the option `{option}` says. {suggestion(wanted, known)}"
    )
