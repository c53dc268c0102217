"""Tell a file's format by its content, and load its sheets."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from covclust.core.errors import InputError
from covclust.reader.formats.archive import unpack
from covclust.reader.formats.cases import cases_as_table
from covclust.reader.formats.comments import with_comments_whole
from covclust.reader.formats.delimited import split_text
from covclust.reader.formats.foreign import refuse_foreign_bytes, refuse_foreign_text
from covclust.reader.formats.frames import read_frame
from covclust.reader.formats.workbook import read_workbook
from covclust.reader.grid import Grid
from covclust.reader.layouts.table import TOP
from covclust.reader.options import ReadOptions
from covclust.reader.text import decode, read_bytes
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import is_number

# A zip, a compound file, or the bare records of Excel 2 to 4.
_WORKBOOK = b"PK\3\4|\xd0\xcf\x11\xe0|\x09[\0\2\4\x08][\4\6\x08\x10]\0"


def load_sheets(
    path: Path, options: ReadOptions, find_separator: Callable[[str], str]
) -> tuple[dict[str, Grid], str]:
    """A file's sheets by name ("" if it is no workbook), and a description of its format."""
    content = read_bytes(path)
    if (inner := unpack(content)) is not content:
        content = unpack(inner)  # a packed workbook has an unpacked size of its own to check
    if re.match(_WORKBOOK, content):
        sheets = read_workbook(content, options.sheet)
        if len(sheets) == 1:
            sheets = {name: _unwrapped(grid, options, find_separator) for name, grid in sheets.items()}
        return sheets, "a workbook"
    refuse_foreign_bytes(content)
    if options.sheet:
        raise InputError("it is not a workbook, so it has no sheets. Leave out the option `sheet`.")
    if frame := read_frame(content):
        return {"": frame[0]}, frame[1]

    text, encoding = decode(content, options.encoding)
    refuse_foreign_text(text)
    if cases := cases_as_table(text):
        grid = replace(split_text(cases, "\t"), starts_with_labels=True)
        return {"": grid}, "tagged text with a series to a line, whose names and times are not used"
    separator = options.separator
    if declared := re.match(r'"?sep=([\t -~])"?[,;\t]*(?=\n)', text, re.IGNORECASE):  # Excel's convention
        separator, text = separator or declared[1], text[declared.end() :]
    separator = separator or find_separator(text)
    text = with_comments_whole(_unpadded(text, separator), separator)
    grid = _unwrapped(split_text(text, separator), options, find_separator)
    if not (options.encoding or encoding.startswith("utf")):
        grid = replace(grid, guessed_encoding=encoding)
    return {"": grid}, f"{encoding} text, with cells parted by {grid.separator!r}"


def _unpadded(text: str, separator: str) -> str:
    """A spreadsheet that expects another separator pads the lines with its own when it saves them."""
    ends = text[:100_000].partition("\n")[0][-1:] + text[-100:].rstrip()[-1:]
    for mark in {",", ";"}.intersection(ends) - {separator}:
        text = "\n".join(line.rstrip(mark) for line in text.split("\n"))
    return text


def _unwrapped(grid: Grid, options: ReadOptions, find_separator: Callable[[str], str]) -> Grid:
    """Such a spreadsheet also keeps each whole line in one cell."""
    if not grid.width or grid.filled[1:].any():
        return grid
    lines = grid.column(0).to_pylist()
    text = "\n".join(lines) + "\n"
    separator = options.separator or find_separator(text)
    top = [line for line in lines[:TOP] if line]
    rows = sum(separator in line and not (is_number(line) or spelling(line)) for line in top)
    return split_text(text, separator) if separator != " " and 2 * rows > len(top) else grid
