"""Join dates that are split over columns such as Year and Month, or over the two sides of a grid."""

import re

import numpy as np
import pandas as pd

from covclust.core.errors import InputError, listing
from covclust.reader.grid import Grid, matches
from covclust.reader.layouts.table import TOP, NoDates
from covclust.reader.reading import Reading
from covclust.reader.values import words
from covclust.reader.values.date_spelling import month_number
from covclust.reader.values.dates import in_order
from covclust.reader.values.numbers import bare_numbers

_DAY = re.compile(r"0?[1-9]|[12]\d|3[01]")
_YEAR = re.compile(r"(?<!\d)(?<!\d[-/.])(?:19|20)\d\d(?![-/.]?\d)")  # not that of a date, as of the export
# What parts a year, with its headers and the letter that a date puts before its number.
_PARTS = {
    "months": (words.MONTH, ""),
    "quarters": (words.QUARTER, "Q"),
    "weeks": (words.WEEK, "W"),
    "periods": (frozenset({"period"}), ""),
}


def join_split_dates(grid: Grid, reading: Reading, has_years: bool) -> Grid | None:
    """The sheet with whole dates in its column of years, or None if it has no such columns.

    `has_years` says that a column was found that can date the rows by itself.
    """
    for row in _with_words(grid, 0):
        labels = [words.fold(text) for text in grid.row(row)]
        year, day = (_headed(labels, known) for known in (words.YEAR, words.DAY))
        for name, (known, prefix) in _PARTS.items() if year else ():
            if (part := _headed(labels, known)) and (name != "periods" or _are_periods(grid, part[0])):
                days = day * (name == "months")
                reading.understood.append(f"Joined the columns of years and {name}{' and days' * len(days)}.")
                return _joined(grid, row, year + part + days, prefix)
    if not has_years and (parts := _unheaded_parts(grid)):
        reading.understood.append(f"Joined {' and '.join(map(grid.column_name, parts))} into dates.")
        return _joined(grid, None, parts)
    return None


def _unheaded_parts(grid: Grid) -> list[int]:
    """Neighbouring columns of years, months and perhaps days, known by their numbers and their order."""
    rows = np.flatnonzero(grid.filled[1:].any(axis=0))[-TOP:]
    numbers = np.array([bare_numbers(grid.column(column, rows)) for column in range(min(grid.width, 8))])
    for column in range(len(numbers) - 2):
        years, months, days = numbers[column : column + 3, np.isfinite(numbers[column])]
        has_days = np.isin(days, range(1, 32)).all()
        has_months = np.isin(months, range(1, 13)).all() and (has_days or 12 in months)  # not quarters
        steps = np.diff(counts := 372 * years + 31 * months + (days if has_days else 0))
        if has_months and len(steps) > 1 and np.isin(years, range(1800, 2100)).all():
            runs = steps.any() and in_order(counts, 0.9)
            return list(range(column, column + 2 + has_days)) if runs and np.median(abs(steps)) < 100 else []
    return []


def _with_words(grid: Grid, start: int) -> list[int]:
    """The rows from `start` that may be a header."""
    rows = np.arange(start, min(grid.height, start + TOP))
    return rows[(grid.matches("^[^0-9+.-]", rows) & grid.filled[:, rows]).any(axis=0)].tolist()


def date_day_grid(grid: Grid, header_row: int | None, own_name: str) -> Grid | None:
    """A grid of days by months, with its days written as those of January. None if it is no such grid."""
    for row in _with_words(grid, (header_row or 1) - 1):
        months = [column for column, text in enumerate(grid.row(row)) if month_number(text)]
        if len(months) < 3 or not months[0]:
            continue
        days = [re.sub(r"[.,]0*$", "", text) for text in grid.column(months[0] - 1).to_pylist()]
        if sum(bool(_DAY.fullmatch(day)) for day in days[row + 1 : row + 6]) < 2:
            return None
        top = max((above + 1 for above in range(row) if _DAY.fullmatch(days[above])), default=0)
        titles = " ".join(text for above in range(top, row + 1) for text in grid.row(above))
        years = set(_YEAR.findall(titles) or _YEAR.findall(own_name))
        if len(years) != 1:
            raise NoDates("it is a grid of days by months. Write its year, and no other, above it.")
        dates = [f"{min(years)}-01-{int(day):02}" if _DAY.fullmatch(day) else day for day in days]
        return grid.with_columns({months[0] - 1: dates})
    return None


def join_month_columns(own_name: str, reading: Reading, of_days: bool = False) -> None:
    """Make one series of a grid that has a column for each month, and a row for each year or day."""
    grid = reading.series
    rows = pd.DatetimeIndex(grid.index)
    if not (of_days or rows.is_year_end.all()):
        return
    months = {name: month for name in grid.columns if (month := month_number(name))}
    if not of_days and sorted(months.values()) != list(range(1, 13)):
        return
    reading.understood.append("Joined the columns of the months into one series.")
    if others := [name for name in grid.columns if name not in months]:
        reading.drop(f"Left out the columns beside the months: {listing(others)}.")
    parts = []
    for name, month in months.items():
        part = grid[name].set_axis(rows + pd.DateOffset(months=month - rows[0].month))
        if of_days and part[part.index.day != rows.day].notna().any():
            raise InputError(f"{name!r} has a value on a day that the month lacks. Correct it or the year.")
        parts.append(part.dropna() if of_days else part)
    reading.series = pd.concat(parts).to_frame(own_name)
    reading.percent = {own_name} if reading.percent & months.keys() else set()
    reading.other_names, reading.listed = {}, [own_name]


def _headed(labels: list[str], known: frozenset[str]) -> list[int]:
    return [column for column, label in enumerate(labels) if label in known][:1]


def _are_periods(grid: Grid, column: int) -> bool:
    """Whether it says M01 or Q01. Bare numbers could count months, quarters or anything else."""
    return bool(matches(grid.column(column), r"^[MQ]\d\d?$").any())


def _joined(grid: Grid, header: int | None, parts: list[int], prefix: str = "") -> Grid:
    years, periods, *days = (
        [cell.removesuffix(".0") for cell in grid.column(part).to_pylist()] for part in parts
    )
    years = _carried_down(years, periods)
    periods = [prefix + period if period.isdecimal() else period for period in periods]
    periods = [re.sub("^Q0", "Q", period).replace("M13", "") for period in periods]  # M13 is the whole year
    dates = ["-".join(filter(None, cells)) for cells in zip(years, periods, *days, strict=True)]
    if header is not None:
        dates[header] = "date"
    return grid.with_columns({part: [""] * grid.height for part in parts} | {parts[0]: dates})


def _carried_down(years: list[str], periods: list[str]) -> list[str]:
    """A year may be written just once, beside the first of a run of months or quarters."""
    years, before = list(years), None
    for row, period in enumerate(periods):
        digits = re.fullmatch(r"[MQW]?(\d\d?)", period)
        number = int(digits[1]) if digits else month_number(period)
        if not years[row] and number and before and abs(number - before) <= 1:
            years[row] = years[row - 1]
        before = number
    return years
