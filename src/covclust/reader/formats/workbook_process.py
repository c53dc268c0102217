"""Parse a workbook in a process of its own: bytes on standard input, a pickle on standard output.

Calamine allocates each sheet's whole rectangle, and aborts the process when it cannot. One stray cell far
from the data, or one damaged byte, is enough. Here that ends only this process, and at a memory limit.
"""

import io
import pickle
import re
import sys
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

Rows = list[list[Any]]
# A sheet's name, whether it is visible, its rows, and the cells whose formulas have no saved value.
RawSheet = tuple[str, bool, Rows, list[str]]
# A sheet's name, whether it is visible, and a way to get its height, its width and then its rows.
_Listed = tuple[str, bool, Callable[[], tuple[int, int, Callable[[], Rows]]]]

_FORMULA = re.compile(rb'<c r="(\w+)"([^<>]*)>\s*<f\b[^<]*(?:</f>\s*)?(?:<v>([^<]*)</v>|<v ?/>)?\s*</c>')


def parse(content: bytes, wanted: str, most_cells: int) -> tuple[list[RawSheet], bool] | str:
    """Every worksheet, with rows only for the `wanted` one if that is given, and whether days count from
    1904; or else what is wrong."""
    is_zip = content.startswith(b"PK")
    try:
        sheets = _read(_by_calamine(content), wanted, most_cells)
    except Exception as error:
        if is_zip or "Password" in type(error).__name__:
            raise
        # Java Excel API, which MSCI uses, lists a file's parts in an order that calamine rejects.
        sheets = _read(_by_xlrd(content), wanted, most_cells)
    if isinstance(sheets, str):
        return sheets
    from_1904 = False
    with suppress(Exception):  # what calamine has read is not refused over a remark
        from_1904 = _inspect_zip(content, sheets) if is_zip else bool(_open_xls(content).datemode)
    return sheets, from_1904


def _read(listed: Iterator[_Listed], wanted: str, most_cells: int) -> list[RawSheet] | str:
    sheets: list[RawSheet] = []
    cells = 0
    for name, visible, load in listed:
        rows: Rows = []
        if not wanted or same_name(wanted, name):
            height, width, get_rows = load()
            cells += height * width
            if cells > most_cells:
                return (
                    f"with sheet {name!r}, of {height:,} rows by {width:,} columns, it is past the limit of "
                    f"{most_cells:,} cells. Delete stray cells, or save the data as CSV."
                )
            rows = get_rows()
        sheets.append((name, visible, rows, []))
    return sheets


def _by_calamine(content: bytes) -> Iterator[_Listed]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    def load(name: str) -> tuple[int, int, Callable[[], Rows]]:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (-1, -1)
        return last_row + 1, last_column + 1, lambda: sheet.to_python(skip_empty_area=False)

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            yield about.name, about.visible == SheetVisibleEnum.Visible, partial(load, about.name)


def _by_xlrd(content: bytes) -> Iterator[_Listed]:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_958_466:  # up to the year 9999
            moment = xlrd.xldate_as_datetime(cell.value, workbook.datemode)
            return moment.time() if cell.value < 1 else moment if cell.value % 1 else moment.date()
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return "" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def load(sheet: Any) -> tuple[int, int, Callable[[], Rows]]:
        padded = ([*map(value, row), *[""] * (sheet.ncols - len(row))] for row in sheet.get_rows())
        return sheet.nrows, sheet.ncols, lambda: list(padded)

    workbook = _open_xls(content)
    for position, name in enumerate(workbook.sheet_names()):
        sheet = workbook.sheet_by_index(position)
        yield name, not sheet.visibility, partial(load, sheet)
        workbook.unload_sheet(position)


def _open_xls(content: bytes) -> Any:
    import xlrd

    return xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True)


def _inspect_zip(content: bytes, sheets: list[RawSheet]) -> bool:
    """What calamine does not tell: fill in the formulas with no value, and say if days count from 1904."""
    from xml.etree.ElementTree import fromstring

    archive = zipfile.ZipFile(io.BytesIO(content))
    if "xl/workbook.bin" in archive.namelist():  # the first bit of the record BrtWbProp
        found = re.search(rb"(?s)\x99\x01.(.)", archive.read("xl/workbook.bin"))
        return bool(found and found[1][0] & 1)
    if "content.xml" in archive.namelist():
        return bool(re.search(rb'<table:null-date [^>]*"1904-', archive.read("content.xml")))
    book = archive.read("xl/workbook.xml")
    relations = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    links = {link.get("Id"): link.get("Target", "") for link in relations}
    parts = {
        sheet.get("name"): "xl/" + links[link].removeprefix("/xl/")
        for sheet in fromstring(book).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }
    for name, _, rows, unsaved in sheets:
        if rows and b"<f" in (xml := archive.read(parts[name])):
            formulas = _FORMULA.findall(xml)
            # XlsxWriter, which pandas uses, saves 0 for every formula and asks for them to be worked out.
            are_stand_ins = b'fullCalcOnLoad="1"' in book and all(saved == b"0" for *_, saved in formulas)
            for place, kind, saved in formulas:
                if are_stand_ins or not (saved or b't="str"' in kind):
                    unsaved.append(place.decode())
    return bool(re.search(rb"date1904=.(1|true)", book))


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
