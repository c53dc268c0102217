"""Join dates that are split over columns headed Year, Month and perhaps Day."""

from dataclasses import replace

import pyarrow as pa

from covclust.sources.files.layouts.table import TOP
from covclust.sources.files.reading import Reading
from covclust.sources.files.sheet import TEXT, Sheet
from covclust.sources.files.values import words


def join_split_dates(sheet: Sheet, reading: Reading) -> Sheet | None:
    """The sheet with whole dates in its column of years, or None if it has no such columns."""
    for row in range(min(sheet.height, TOP)):
        labels = [words.fold(text) for text in sheet.row(row)]
        year, month, day = (
            [column for column, label in enumerate(labels) if label in known][:1]
            for known in (words.YEAR, words.MONTH, words.DAY)
        )
        if year and month:
            reading.understood.append("Joined the columns of years and months" + " and days" * len(day) + ".")
            return _joined(sheet, row, year + month + day)
    return None


def _joined(sheet: Sheet, header: int, parts: list[int]) -> Sheet:
    columns = [sheet.column(column) for column in range(sheet.width)]
    rows = zip(*(columns[part].to_pylist() for part in parts), strict=True)
    dates = ["-".join(cell.removesuffix(".0") for cell in cells if cell) for cells in rows]
    dates[header] = "date"
    for part in parts:
        columns[part] = pa.array(dates if part == parts[0] else [""] * sheet.height, TEXT)
    joined = Sheet.from_columns(columns)
    return replace(sheet, cells=joined.cells, filled=joined.filled)
