"""Decide whether a table writes one and a half as 1.5 or as 1,5."""

from collections.abc import Callable, Iterable

import numpy as np
import pyarrow.compute as pc

from covclust.core.errors import InputError
from covclust.reader.sheet import Sheet
from covclust.reader.values.numbers import OTHER_MARK, parse_cell

_EITHER_WAY = r"^[^0-9.,]*[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9]*$"
_CHUNK = 5000


def decimal_mark(sheet: Sheet, rows: np.ndarray, taken: list[int], others: Iterable[int]) -> str:
    """The mark that the `taken` columns show, or else the `others`. Cells like 1,234 show neither."""
    doubtful: dict[int, np.ndarray] = {}
    for column in dict.fromkeys([*taken, *others]):
        written = rows[sheet.filled[column, rows] & ~sheet.typed[column, rows]]
        for start in range(0, len(written), _CHUNK):
            chunk = written[start : start + _CHUNK]
            marked = _matching(sheet, column, chunk, "[.,][0-9]")
            either_way = _matching(sheet, column, marked, _EITHER_WAY)
            if mark := _shown_by(sheet.column(column, np.setdiff1d(marked, either_way)[:50]).to_pylist()):
                return mark
            if len(either_way) and column in taken:
                doubtful.setdefault(column, either_way)

    for column, where in doubtful.items():
        if len(commas := _matching(sheet, column, where, ",")):
            _refuse(sheet.quote, commas[0], column)
        # A point is the usual mark, unless semicolons, or 987 beside 1.012, speak for thousands.
        hundreds = _matching(sheet, column, rows[~sheet.typed[column, rows]], "^[0-9]{3}$")
        if sheet.separator == ";" or (sheet.separator != "," and len(hundreds)):
            _refuse(sheet.quote, where[0], column)
    return "."


def _matching(sheet: Sheet, column: int, rows: np.ndarray, pattern: str) -> np.ndarray:
    return rows[pc.match_substring_regex(sheet.column(column, rows), pattern).to_numpy(zero_copy_only=False)]


def _shown_by(texts: list[str]) -> str | None:
    """The mark that reads more of the texts, so that one slip of the finger does not decide."""
    fits = {mark: sum(parse_cell(text, mark) is not None for text in texts) for mark in OTHER_MARK}
    if not any(fits.values()):
        return None
    return max(fits, key=fits.__getitem__)


def _refuse(quote: Callable[[int, int], str], row: int, column: int) -> None:
    raise InputError(
        f"{quote(row, column)} could have a decimal mark or a thousands mark, and no other number "
        "settles it. Set the option `decimal` to '.' or ','."
    )
