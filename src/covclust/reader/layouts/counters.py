"""Tell the columns of numbers that are no series: row numbers, and the parts of the date."""

import re

import numpy as np
import pandas as pd

from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values import words

_PARTS = {"year": words.YEAR, "month": words.MONTH, "day": words.DAY}


def without_counters(table: Table, reading: Reading) -> list[int]:
    """The table's other columns of numbers."""
    columns = table.columns_of("numbers")
    if table.index.dtype.kind != "M":
        return columns
    labels = table.header[max(table.header)] if table.header else None
    for column in list(columns):
        label = None if labels is None else words.fold(labels[column])
        if len(columns) > 1 and (role := _role(table, column, label)):
            reading.drop(f"Left out {table.sheet.column_name(column)}, which {role}.")
            columns.remove(column)
    return columns


def _role(table: Table, column: int, label: str | None) -> str | None:
    part = next((part for part, known in _PARTS.items() if label in known), None)
    # Where pandas and R put the numbers of the rows. pandas adds a column each time it saves a table again.
    is_unnamed = bool(label and re.fullmatch(r"unnamed0\d*", label))
    leads = column == 0 or is_unnamed
    if not (part or leads):
        return None
    cells = table.sheet.column(column, table.rows).to_pylist()
    if not all(text.isdecimal() and len(text) < 10 for text in cells):
        return None
    numbers = np.array([int(text) for text in cells])
    if part and (numbers == getattr(pd.DatetimeIndex(table.index), part)).all():
        return f"repeats the {part} of the date"
    counts = numbers.min() <= 1 and len(numbers) > 1 and (np.abs(np.diff(numbers)) == 1).all()
    return "numbers the rows" if leads and (label == "" or is_unnamed or counts) else None
