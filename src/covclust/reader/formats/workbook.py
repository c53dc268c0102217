"""Turn the sheets of an xls, xlsx, xlsb or ods workbook into text cells."""

import pickle
import subprocess
import sys
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from covclust.core.errors import InputError, suggestion
from covclust.reader import limits
from covclust.reader.formats import workbook_process
from covclust.reader.grid import TEXT, Grid


def read_workbook(content: bytes, wanted: str | None) -> dict[str, Grid]:
    """The `wanted` sheet, or else the visible ones, by name. Hidden ones are there as empty sheets."""
    raw, from_1904 = _parse_apart(content, wanted or "")

    def grid(rows: workbook_process.Rows, unsaved: list[str]) -> Grid:
        return replace(_to_grid(rows), counts_from_1904=from_1904, unsaved_formulas=unsaved)

    if not wanted:
        return {name: grid(rows if shown else [], unsaved) for name, shown, rows, unsaved in raw if rows}
    for name, _, rows, unsaved in raw:
        if workbook_process.same_name(name, wanted):
            return {name: grid(rows, unsaved)}
    raise InputError(f"it has no sheet {wanted!r}. {suggestion(wanted, (name for name, *_ in raw))}")


def _parse_apart(content: bytes, wanted: str) -> tuple[list[workbook_process.RawSheet], bool]:
    bounds = [str(limits.WORKBOOK_CELLS), str(limits.WORKBOOK_MEMORY_BYTES)]
    command = [sys.executable, "-P", workbook_process.__file__, wanted, *bounds]
    process = subprocess.run(command, input=content, capture_output=True)
    if process.returncode:
        raise InputError(_failure(content, process.stderr.decode(errors="replace")))
    answer = pickle.loads(process.stdout)
    if isinstance(answer, str):
        raise InputError(answer)
    return answer


def _failure(content: bytes, complaint: str) -> str:
    if "PasswordError" in complaint or "EncryptedPackage".encode("utf-16-le") in content:
        return "the workbook has a password. Save a copy without one."
    if any(sign in complaint for sign in ("Cell limit", "memory allocation", "MemoryError")):
        return (
            f"the workbook claims more room than the limit of {limits.WORKBOOK_CELLS:,} cells allows. "
            "Delete stray cells far from the data, or save the data as CSV."
        )
    cause = complaint.strip().rpartition("\n")[2].partition(": ")[2][:100] or "no cause given"
    return (
        f"it is not a workbook that can be read ({cause}). If a spreadsheet opens it, save it from there as "
        "xlsx or CSV. Else download it again."
    )


def _to_grid(rows: list[list[Any]]) -> Grid:
    limits.check(len(rows[0]) if rows else 0, limits.COLUMNS, "columns")
    # A workbook stores a text once, however many cells show it.
    written = sum(len(cell) for row in rows for cell in row if type(cell) is str)
    limits.check(written, limits.UNPACKED_BYTES // 4, "characters of text")
    columns = list(zip(*rows, strict=True))
    typed = np.array([[type(cell) is float for cell in column] for column in columns], bool)
    texts = [pa.array([_text(cell) for cell in column], TEXT) for column in columns]
    return Grid.from_columns(texts, typed if columns else None)


def _text(cell: Any) -> str:
    # A float's str() reads back exactly. Whole numbers may be names or dates, so they lose their ".0".
    return str(cell).removesuffix(".0") if type(cell) is float else str(cell)
