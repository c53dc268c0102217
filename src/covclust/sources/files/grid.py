"""Read a small table as text, with no guess at what its cells mean."""

import os
from pathlib import Path

from covclust.core.errors import InputError
from covclust.sources.files.formats.load import load_sheets
from covclust.sources.files.formats.separator import separator_of_words
from covclust.sources.files.options import ReadOptions
from covclust.sources.files.text import errors_about
from covclust.sources.files.values.words import composed


def read_rows(path: str | os.PathLike[str]) -> list[list[str]]:
    """The trimmed cells of a text table, or of a workbook's first sheet that holds any.

    Rows have one length, and blank ones are kept, so `rows[i]` is row i + 1 of the file.
    """
    with errors_about(path):
        sheets, _ = load_sheets(Path(path), ReadOptions(), separator_of_words)
        for sheet in sheets.values():
            if sheet.filled.any():
                rows = map(sheet.row, range(sheet.height))
                return [[composed(cell) for cell in row] for row in rows]
        raise InputError("it is empty. Fill it in, or name another file.")
