"""Parse a workbook in a process of its own: bytes on standard input, a pickle on standard output.

Calamine allocates each sheet's whole rectangle, and aborts the process when it cannot. One stray cell far
from the data, or one damaged byte, is enough. Here that ends only this process, and at a memory limit.
"""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

# A sheet's name, whether it is visible, and its rows.
RawSheet = tuple[str, bool, list[list[Any]]]


def parse(content: bytes, wanted: str, most_cells: int) -> list[RawSheet] | str:
    """Every worksheet, with rows only for the `wanted` one if that is given; or else what is wrong."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets: list[RawSheet] = []
    cells = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        rows: list[list[Any]] = []
        if not wanted or same_name(wanted, about.name):
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (-1, -1)
            cells += (last_row + 1) * (last_column + 1)
            if cells > most_cells:
                return (
                    f"with sheet {about.name!r}, of {last_row + 1:,} rows by {last_column + 1:,} columns, it "
                    f"is past the limit of {most_cells:,} cells. Delete stray cells, or save the data as CSV."
                )
            rows = sheet.to_python(skip_empty_area=False)
        sheets.append((about.name, about.visible == SheetVisibleEnum.Visible, rows))
    return sheets


def same_name(one: str, other: str) -> bool:
    return one.strip().casefold() == other.strip().casefold()


def main(wanted: str, most_cells: str, most_memory: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limits, or a lower one is in force
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (int(most_memory), int(most_memory)))
    pickle.dump(parse(sys.stdin.buffer.read(), wanted, int(most_cells)), sys.stdout.buffer)


if __name__ == "__main__":
    main(*sys.argv[1:])
