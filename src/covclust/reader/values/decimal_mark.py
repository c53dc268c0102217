"""Decide whether a table writes one and a half as 1.5 or as 1,5."""

from collections.abc import Iterable

import numpy as np

from covclust.core.errors import InputError
from covclust.reader.grid import Grid, matches
from covclust.reader.values.numbers import OTHER_MARK, parse_cell

_EITHER_WAY = r"^[^0-9.,]*[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9]*$"
_CHUNK = 5000


def decimal_mark(grid: Grid, rows: np.ndarray, taken: list[int], others: Iterable[int]) -> str:
    """The mark that the `taken` columns show, or else the `others`. Cells like 1,234 show neither."""
    doubtful: dict[int, np.ndarray] = {}
    for column in dict.fromkeys([*taken, *others]):
        written = rows[grid.filled[column, rows] & ~grid.typed[column, rows]]
        for start in range(0, len(written), _CHUNK):
            chunk = written[start : start + _CHUNK]
            marked = _matching(grid, column, chunk, "[.,][0-9]")
            either_way = _matching(grid, column, marked, _EITHER_WAY)
            if mark := _shown_by(grid.column(column, np.setdiff1d(marked, either_way)[:50]).to_pylist()):
                return mark
            if len(either_way) and column in taken:
                doubtful.setdefault(column, either_way)

    for column, where in doubtful.items():
        commas = _matching(grid, column, where, ",")
        # A point is the usual mark, unless semicolons, or 987 beside 1.012, speak for thousands.
        hundreds = _matching(grid, column, rows[~grid.typed[column, rows]], "^[0-9]{3}$")
        if len(commas) or grid.separator == ";" or (grid.separator != "," and len(hundreds)):
            raise InputError(
                f"{grid.quote((commas if len(commas) else where)[0], column)} could have a decimal mark or "
                "a thousands mark, and no other number settles it. Set the option `decimal` to '.' or ','."
            )
    return "."


def _matching(grid: Grid, column: int, rows: np.ndarray, pattern: str) -> np.ndarray:
    return rows[matches(grid.column(column, rows), pattern)]


def _shown_by(texts: list[str]) -> str | None:
    """The mark that reads more of the texts, so that one slip of the finger does not decide."""
    fits = {mark: sum(parse_cell(text, mark) is not None for text in texts) for mark in OTHER_MARK}
    return max(fits, key=fits.__getitem__) if any(fits.values()) else None
