"""Work out what parts the cells of a text table."""

import csv
from collections import Counter

from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import is_number

# In order of preference, since a comma or a bar is often part of a cell.
_MARKS = ("\t", ";", ",", "|")
_LINES = 60
_LINE_LENGTH = 600
_CELLS = 20  # rows with more count as equally long, since the sample cuts them short


def separator_of_series(text: str) -> str:
    """The separator that leaves the most text in cells that are dates or numbers."""
    lines = _sample(text)

    def merit(separator: str) -> tuple[int, int]:
        rows = [row for row in _split(lines, separator) if len(row) > 1]
        cells = [cell.strip() for row in rows for cell in row]
        understood = sum(len(cell.replace(" ", "")) for cell in cells if is_number(cell) or spelling(cell))
        return understood, _evenness(lines, separator)

    best = max(_MARKS, key=merit)
    # Titles and dates hold spaces too, so the space has to win clearly.
    is_even = _evenness(lines, " ") >= max(len(lines) / 2, _evenness(lines, best))
    return " " if is_even and merit(" ")[0] > 2 * merit(best)[0] else best


def separator_of_words(text: str) -> str:
    """The separator that gives the most rows the same number of cells."""
    lines = text.split("\n", _LINES)[:_LINES]
    return max(_MARKS, key=lambda separator: _evenness(lines, separator))


def _sample(text: str) -> list[str]:
    """The starts of lines spread over the text, so that long titles and footers do not decide."""
    starts = {text.rfind("\n", 0, len(text) * step // _LINES) + 1 for step in range(_LINES)}
    lines = (text[start : start + _LINE_LENGTH].partition("\n")[0] for start in sorted(starts))
    return [line.strip(" ") for line in lines if line.strip()]


def _split(lines: list[str], separator: str) -> list[list[str]]:
    readers = (csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True) for line in lines)
    return [next(reader, []) for reader in readers]


def _evenness(lines: list[str], separator: str) -> int:
    widths = Counter(min(len(row), _CELLS) for row in _split(lines, separator) if len(row) > 1)
    return max(widths.values(), default=0)
