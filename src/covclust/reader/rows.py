"""Read a small table as text, with no guess at what its cells mean."""

import os
from collections.abc import Callable
from pathlib import Path

from covclust.core.errors import InputError, errors_about
from covclust.reader.formats.load import load_sheets
from covclust.reader.formats.separator import separator_of_words
from covclust.reader.layouts.table import TOP
from covclust.reader.options import ReadOptions
from covclust.reader.values.words import composed


def read_rows(
    path: str | os.PathLike[str],
    merit: Callable[[list[str]], int] = lambda cells: 0,
    encoding: str | None = None,
) -> tuple[list[list[str]], str]:
    """The trimmed cells of a text table, or of the first sheet with a row of the highest `merit`; and the
    code page, if one had to be guessed.

    Rows have one length, and blank ones are kept, so `rows[i]` is row i + 1 of the file.
    """
    with errors_about(path):
        sheets, _ = load_sheets(Path(path), ReadOptions.checked({"encoding": encoding}), separator_of_words)
        filled = [grid for grid in sheets.values() if grid.filled.any()]
        if not filled:
            raise InputError("it is empty. Fill it in, or name another file.")
    best = max(filled, key=lambda grid: max(merit(grid.row(row)) for row in range(min(grid.height, TOP))))
    return [[composed(cell) for cell in best.row(row)] for row in range(best.height)], best.guessed_encoding
