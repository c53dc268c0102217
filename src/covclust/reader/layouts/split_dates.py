"""Join dates that are split over columns such as Year and Month, or over the two sides of a grid."""

import re
from dataclasses import replace

import pandas as pd
import pyarrow as pa

from covclust.core.errors import listing
from covclust.reader.layouts.table import TOP
from covclust.reader.reading import Reading
from covclust.reader.sheet import TEXT, Sheet
from covclust.reader.values import words
from covclust.reader.values.date_spelling import month_number


def join_split_dates(sheet: Sheet, reading: Reading) -> Sheet | None:
    """The sheet with whole dates in its column of years, or None if it has no such columns."""
    for row in range(min(sheet.height, TOP)):
        labels = [words.fold(text) for text in sheet.row(row)]
        year, quarter, month, day = (
            [column for column, label in enumerate(labels) if label in known][:1]
            for known in (words.YEAR, words.QUARTER, words.MONTH, words.DAY)
        )
        if year and month:
            reading.understood.append("Joined the columns of years and months" + " and days" * len(day) + ".")
            return _joined(sheet, row, year + month + day)
        if year and quarter:
            reading.understood.append("Joined the columns of years and quarters.")
            return _joined(sheet, row, year + quarter, "Q")
    return None


def join_month_columns(own_name: str, reading: Reading) -> None:
    """Make one series of a grid that has a row for each year and a column for each month."""
    grid = reading.series
    days = pd.DatetimeIndex(grid.index)
    if not days.is_year_end.all():
        return
    months = {name: month for name in grid.columns if (month := month_number(name))}
    if sorted(months.values()) != list(range(1, 13)):
        return
    reading.understood.append("Joined the columns of the twelve months into one series.")
    if others := [name for name in grid.columns if name not in months]:
        reading.drop(f"Left out the columns beside the months: {listing(others)}.")
    parts = [grid[name].set_axis(days - pd.offsets.MonthEnd(12 - month)) for name, month in months.items()]
    reading.series = pd.concat(parts).to_frame(own_name)
    reading.percent = {own_name} if reading.percent & months.keys() else set()
    reading.other_names, reading.listed = {}, [own_name]


def _joined(sheet: Sheet, header: int, parts: list[int], prefix: str = "") -> Sheet:
    columns = [sheet.column(column) for column in range(sheet.width)]
    years, periods, *days = (
        [cell.removesuffix(".0") for cell in columns[part].to_pylist()] for part in parts
    )
    years = _carried_down(years, periods)
    periods = [prefix + period if period.isdecimal() else period for period in periods]
    dates = ["-".join(filter(None, cells)) for cells in zip(years, periods, *days, strict=True)]
    dates[header] = "date"
    for part in parts:
        columns[part] = pa.array(dates if part == parts[0] else [""] * sheet.height, TEXT)
    joined = Sheet.from_columns(columns)
    return replace(sheet, cells=joined.cells, filled=joined.filled)


def _carried_down(years: list[str], periods: list[str]) -> list[str]:
    """A year may be written just once, beside the first of a run of months or quarters."""
    years, before = list(years), None
    for row, period in enumerate(periods):
        digits = re.fullmatch(r"[MQ]?(\d\d?)", period)
        number = int(digits[1]) if digits else month_number(period)
        if not years[row] and number and before and abs(number - before) <= 1:
            years[row] = years[row - 1]
        before = number
    return years
