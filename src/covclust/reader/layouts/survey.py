"""Tell from a sample of its cells what a column holds."""

import re
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from covclust.reader.grid import Grid, matches
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import are_plain, is_number
from covclust.reader.values.words import MISSING, is_error

Kind = Literal["numbers", "dates", "text", "empty"]
_SAMPLE = 24


@dataclass
class Survey:
    """What the sampled cells of a column are. Plain words are not counted: any column may hold some."""

    date_rows: list[int] = field(default_factory=list)
    numbers: list[str] = field(default_factory=list)
    garbled: int = 0


def survey(grid: Grid, column: int, rows: np.ndarray | None = None, date_format: str | None = None) -> Survey:
    filled = np.flatnonzero(grid.filled[column]) if rows is None else rows[grid.filled[column].take(rows)]
    sample = spread(filled)
    texts = grid.column(column, sample).to_pylist()
    if not date_format and are_plain(texts):
        return Survey(numbers=texts)
    if not date_format and _are_dotted_clocks(texts):
        return Survey(garbled=len(texts))
    found = Survey()
    for row, text in zip(sample.tolist(), texts, strict=True):
        if date_format and spelling(text, date_format):
            found.date_rows.append(row)
        elif is_number(text):
            found.numbers.append(text)
        elif spelling(text):
            found.date_rows.append(row)
        else:
            found.garbled += is_garbled(text)
    return found


def _are_dotted_clocks(texts: list[str]) -> bool:
    """18.10.00 may be a date, unless it stands among such as 18.00.00 and 18.45.00."""
    clocks = [found for text in texts if (found := re.fullmatch(r"[0-2]?\d\.([0-5]\d)\.[0-5]\d", text))]
    return (
        len(clocks) >= len(texts) - 2
        and sum(not 0 < int(found[1]) <= 31 for found in clocks) > len(texts) / 5
    )


def plainly_numbers(grid: Grid, rows: np.ndarray) -> np.ndarray:
    """Which columns mostly hold decimals that cannot be dates. One look at all saves a survey of each."""
    sample = spread(rows)
    has_year = grid.matches(r"(^|\.)(1[6-9]|2[01])\d\d($|[.,])", sample)
    return 3 * (grid.matches(r"^-?\d{1,4}[.,]\d+$", sample) & ~has_year).sum(axis=1) > 2 * len(sample)


def kind_of(grid: Grid, column: int, rows: np.ndarray) -> Kind:
    found = survey(grid, column, rows)
    if not (found.numbers or found.date_rows or found.garbled):
        if not grid.filled[column, rows].any():
            return "empty"
        # A few numbers may hide among many words, such as "suspended".
        found = survey(grid, column, rows[matches(grid.column(column, rows), "^[^A-Za-z#]*[0-9]")])
    if len(found.date_rows) > len(found.numbers):
        return "dates"
    return "numbers" if len(found.numbers) >= max(found.garbled, 1) else "text"


def is_word(text: str) -> bool:
    """Whether a cell could name something: it is no number, no date, and no sign that one is missing."""
    return text not in MISSING and not (is_error(text) or is_number(text) or spelling(text))


def is_datum(text: str) -> bool:
    """Whether a cell is a date or a number, and not a whole one, which may be a code."""
    return not text.isdecimal() and bool(is_number(text) or spelling(text))


def is_garbled(text: str) -> bool:
    """Whether a cell that is no number has digits, and so may have been meant as one."""
    return not is_error(text) and bool(re.search(r"\d", text))


def spread(positions: np.ndarray) -> np.ndarray:
    """An even sample, with the first and the last."""
    if len(positions) <= _SAMPLE:
        return positions
    return positions[np.arange(_SAMPLE) * (len(positions) - 1) // (_SAMPLE - 1)]
