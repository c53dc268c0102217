"""Tell a file's format by its content, and load its sheets."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from covclust.core.errors import InputError
from covclust.reader.formats.archive import unpack
from covclust.reader.formats.delimited import split_text
from covclust.reader.formats.parquet import read_parquet
from covclust.reader.formats.workbook import read_workbook
from covclust.reader.layouts.table import TOP
from covclust.reader.options import ReadOptions
from covclust.reader.sheet import Sheet
from covclust.reader.text import decode, read_bytes
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import is_number

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAVE = "Save the table as CSV or xlsx."
_NOT_TABLES = {
    r"\s*\Z": "it is empty. Export or download it again.",
    r"\s*<(!doctype|!--|html|head|body|table|meta|div|style)": (
        f"it is a web page (HTML). If it is a log-in or error page, download the data again. {_SAVE}"
    ),
    r"\s*<\?xml": f"it is XML. {_SAVE}",
    r'\s*(\{\s*"|\[\s*[\[{])': f"it is JSON. {_SAVE}",
    r"version https://git-lfs": "it is a Git LFS pointer. Fetch the data with `git lfs pull`.",
}


def load_sheets(
    path: Path, options: ReadOptions, find_separator: Callable[[str], str]
) -> tuple[dict[str, Sheet], str]:
    """A file's sheets by name ("" if it is no workbook), and a description of its format."""
    content = read_bytes(path)
    if (inner := unpack(content)) is not content:
        content = unpack(inner)  # a packed workbook has an unpacked size of its own to check
    if content.startswith(_WORKBOOKS):
        sheets = read_workbook(content, options.sheet)
        if len(sheets) == 1:
            sheets = {name: _unwrapped(sheet, options, find_separator) for name, sheet in sheets.items()}
        return sheets, "a workbook"
    if options.sheet:
        raise InputError("it is not a workbook, so it has no sheets. Leave out the option `sheet`.")
    if content.startswith(b"PAR1"):
        return {"": read_parquet(content)}, "Parquet"
    if content.startswith(b"%PDF"):
        raise InputError(f"it is a PDF. {_SAVE}")

    text, encoding = decode(content, options.encoding)
    for pattern, complaint in _NOT_TABLES.items():
        if re.match(pattern, text, re.IGNORECASE):
            raise InputError(complaint)
    separator = options.separator
    if declared := re.match(r'"?sep=([\t -~])"?[,;\t]*(?=\n)', text, re.IGNORECASE):  # Excel's convention
        separator, text = separator or declared[1], text[declared.end() :]
    separator = separator or find_separator(text)
    sheet = _unwrapped(split_text(_unpadded(text, separator), separator), options, find_separator)
    if not (options.encoding or encoding.startswith("utf")):
        sheet = replace(sheet, guessed_encoding=encoding)
    return {"": sheet}, f"{encoding} text, with cells parted by {sheet.separator!r}"


def _unpadded(text: str, separator: str) -> str:
    """A spreadsheet that expects another separator pads the lines with its own when it saves them."""
    ends = text[:100_000].partition("\n")[0][-1:] + text[-100:].rstrip()[-1:]
    for mark in {",", ";"}.intersection(ends) - {separator}:
        text = "\n".join(line.rstrip(mark) for line in text.split("\n"))
    return text


def _unwrapped(sheet: Sheet, options: ReadOptions, find_separator: Callable[[str], str]) -> Sheet:
    """Such a spreadsheet also keeps each whole line in one cell."""
    if not sheet.width or sheet.filled[1:].any():
        return sheet
    lines = sheet.column(0).to_pylist()
    text = "\n".join(lines) + "\n"
    separator = options.separator or find_separator(text)
    top = [line for line in lines[:TOP] if line]
    rows = sum(separator in line and not (is_number(line) or spelling(line)) for line in top)
    return split_text(text, separator) if separator != " " and 2 * rows > len(top) else sheet
