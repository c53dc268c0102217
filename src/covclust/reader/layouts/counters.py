"""Tell the columns of numbers that are no series: row numbers, identifiers, parts of dates, volumes."""

import re

import numpy as np
import pandas as pd

from covclust.reader.layouts.fields import split_header
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.sheet import matches
from covclust.reader.values import words

# What pandas, R and Stata call the numbers of the rows. pandas adds a column each time it saves a table.
_ROW_NUMBERS = re.compile(r"Unnamed: ?0[.\d]*|__index_level_\d+__|level_\d|X\.\d|\.\.\.1|_n")
_INDEX = ("index", "X", "row", "id")  # these only in the first column
_CODE_ENDING = re.compile(r"([ _](?i:id|code|key)|fundno|[a-z](I[Dd]|No))$")


def without_counters(table: Table, reading: Reading) -> list[int]:
    """The table's other columns of numbers."""
    columns = table.columns_of("numbers")
    labels = table.header[max(table.header)] if table.header else None
    for column in list(columns):
        if len(columns) > 1 and (role := _role(table, column, labels)):
            reading.drop(f"Left out {table.sheet.column_name(column)}, which {role}.")
            columns.remove(column)
    return columns


def is_identifier(table: Table, column: int, label: str) -> bool:
    """Whether a long table's column is a second code or the numbers of the rows, and so no field."""
    is_index = column in table.sheet.index_columns or (column == 0 and label in _INDEX)
    is_code = words.fold(label) in words.IDENTIFIER or is_own_code(table, column, label)
    return is_index or is_code or bool(_ROW_NUMBERS.fullmatch(label))


def is_own_code(table: Table, column: int, label: str) -> bool:
    """Whether it is headed as stock_id or FundNo are. cds_ID may be Indonesia's, so it must be whole too."""
    return bool(_CODE_ENDING.search(label)) and _is_whole(table, column)


def _role(table: Table, column: int, labels: list[str] | None) -> str | None:
    label = labels[column] if labels else ""
    if table.options.value == label:
        return None
    if column in table.sheet.index_columns:
        return "is the table's stored index"
    word = words.fold(label)
    is_unnamed = bool(_ROW_NUMBERS.fullmatch(label) or (column == 0 and labels and not word))
    is_code = word in words.IDENTIFIER or _CODE_ENDING.search(label)
    is_suspect = column == 0 or is_unnamed or is_code or word in words.CALENDAR
    if table.index.dtype.kind != "M" or not (is_suspect or (word and word in words.COUNTER)):
        return None
    numbers = table.sizes(column)
    if word in words.CALENDAR and (part := _part_of_date(numbers, pd.DatetimeIndex(table.index))):
        return f"repeats the {part} of the date"
    if not _is_whole(table, column):
        return None
    steps = np.diff(numbers)
    changes = len(steps) / 10 if word in words.IDENTIFIER else 0
    if is_code and len(steps) and np.count_nonzero(steps) <= changes:
        return f"holds the identifier {label!r}"
    leads = column == 0 and table.index_column == 1 and 1 not in table.sheet.index_columns
    is_expected = leads or (column == 0 and word in words.COUNTER)  # else a short series can run 1, 2, 3
    counts = len(steps) >= (1 if is_expected else 10) and numbers.min() <= 1 and (np.abs(steps) == 1).all()
    # Rows that were filtered or sorted keep their old numbers, which pandas may save after the new ones.
    follows = labels and labels[:2] == ["", "index"] and (column, table.index_column) == (1, 2)
    is_index = (leads or follows) and label in _INDEX and pd.Index(numbers).is_unique
    return "numbers the rows" if is_unnamed or is_index or counts else None


def _part_of_date(numbers: np.ndarray, dates: pd.DatetimeIndex) -> str | None:
    """DAY, MON and YM are tickers too, so the numbers must agree with the dates."""
    weekday = dates.day_of_week
    parts = [
        *((part, getattr(dates, part)) for part in ("year", "month", "day", "quarter")),
        ("week", dates.isocalendar().week.to_numpy(int)),
        *(("weekday", days) for days in (weekday, weekday + 1, (weekday + 1) % 7 + 1)),
        ("year and quarter", 10 * dates.year + dates.quarter),
        ("year and month", 100 * dates.year + dates.month),
    ]
    is_fraction = (np.abs(dates.year + dates.day_of_year / 366 - numbers) < 0.1).all()
    return next((part for part, own in parts if (numbers == own).all()), "year" if is_fraction else None)


def without_volumes(table: Table, names: list[str], columns: list[int], reading: Reading) -> list[int]:
    """Among series that have names of their own, leave out "Volume", and "AAPL Volume" beside "AAPL"."""
    if table.options.layout or not re.search("(?i)vol|cap|shrout|csh", " ".join(names)):
        return columns
    parts = {column: split_header(names[column], None) for column in columns}
    owners = {name for name, field in parts.values() if not words.is_volume(field)}
    volumes = [
        column
        for column, (name, field) in parts.items()
        if (words.is_volume(names[column]) or (name in owners and words.is_volume(field)))
        and (words.fold(field or name) != "vol" or _is_whole(table, column))  # or volatility
    ]
    if len(volumes) == len(columns):
        return columns
    for column in volumes:
        reading.drop(
            "Left out, as a volume or a size. Set the option `layout` to wide to keep it.", names[column]
        )
    return [column for column in columns if column not in volumes]


def _is_whole(table: Table, column: int) -> bool:
    """Whether all its cells are whole numbers, which pandas and Stata may write as 193.0."""
    return bool(matches(table.cells(column), r"^\d+(\.0)?$").all())
