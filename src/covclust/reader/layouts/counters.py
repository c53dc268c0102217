"""Tell the columns of numbers that are no series: row numbers, identifiers, parts of dates, volumes."""

import re

import numpy as np
import pandas as pd

from covclust.reader.layouts.fields import split_header
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values import words

_PARTS = {"year": words.YEAR, "month": words.MONTH, "day": words.DAY}
# What pandas, R and Stata call the numbers of the rows. pandas adds a column each time it saves a table.
_ROW_NUMBERS = re.compile(r"Unnamed: ?0[.\d]*|__index_level_\d+__|level_\d|X\.\d|\.\.\.1|_n")
_INDEX = ("index", "X", "row", "id")  # these only in the first column


def without_counters(table: Table, reading: Reading) -> list[int]:
    """The table's other columns of numbers."""
    columns = table.columns_of("numbers")
    labels = table.header[max(table.header)] if table.header else None
    for column in list(columns):
        if len(columns) > 1 and (role := _role(table, column, labels[column] if labels else None)):
            reading.drop(f"Left out {table.sheet.column_name(column)}, which {role}.")
            columns.remove(column)
    return columns


def is_identifier(table: Table, column: int, label: str) -> bool:
    """Whether a long table's column is a second code or the numbers of the rows, and so no field."""
    is_index = column in table.sheet.index_columns or (column == 0 and label in _INDEX)
    return is_index or words.fold(label) in words.IDENTIFIER or bool(_ROW_NUMBERS.fullmatch(label))


def _role(table: Table, column: int, label: str | None) -> str | None:
    if column in table.sheet.index_columns and table.options.value != label:
        return "is the table's stored index"
    if table.index.dtype.kind != "M" or (label and table.options.value == label):
        return None
    word = words.fold(label or "")
    part = next((part for part, known in _PARTS.items() if word in known), None)
    is_unnamed = bool(_ROW_NUMBERS.fullmatch(label or "")) or (column == 0 and label is not None and not word)
    if not (part or column == 0 or is_unnamed or word in words.IDENTIFIER):
        return None
    if (numbers := _whole_numbers(table, column)) is None:
        return None
    if part and (numbers == getattr(pd.DatetimeIndex(table.index), part)).all():
        return f"repeats the {part} of the date"
    steps = np.diff(numbers)
    if word in words.IDENTIFIER and len(steps) and np.count_nonzero(steps) <= len(steps) / 10:
        return f"holds the identifier {label!r}"
    if column or is_unnamed:
        return "numbers the rows" if is_unnamed else None
    leads = table.index_column == 1 and 1 not in table.sheet.index_columns
    counts = len(steps) and numbers.min() <= 1 and (np.abs(steps) == 1).all()
    may_be_series = len(steps) < 10 and not (leads or word in words.COUNTER)  # a short one can run 1, 2, 3
    # Rows that were filtered or sorted keep their old numbers.
    is_index = leads and label in _INDEX and pd.Index(numbers).is_unique
    return "numbers the rows" if is_index or (counts and not may_be_series) else None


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
        and (words.fold(field or name) != "vol" or _whole_numbers(table, column) is not None)  # or volatility
    ]
    if len(volumes) == len(columns):
        return columns
    for column in volumes:
        reading.drop(
            "Left out, as a volume or a size. Set the option `layout` to wide to keep it.", names[column]
        )
    return [column for column in columns if column not in volumes]


def _whole_numbers(table: Table, column: int) -> np.ndarray | None:
    cells = table.sheet.column(column, table.rows).to_pylist()
    are_whole = all(text.isdecimal() and len(text) < 16 for text in cells)
    return np.array([int(text) for text in cells]) if are_whole else None
