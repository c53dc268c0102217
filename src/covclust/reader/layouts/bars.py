"""Know one instrument's open, high, low and close by their numbers, where no header says which they are."""

import re
from dataclasses import replace

import numpy as np

from covclust.reader.layouts import fields
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading

_FIELDS = ("Open", "High", "Low", "Close")
_SAMPLE = 1000  # rows
_ENOUGH = 20  # fewer rows count only in the usual order of the fields, and under no header
_MOST_COLUMNS = 16
_CLEARLY = 0.8  # of one gap to another
_WORDS = re.compile(r"[A-Za-z]+|[^\W\d_A-Za-z]+")  # each in one script


def with_fields(table: Table, columns: list[int], reading: Reading) -> Table:
    """The table with a header for its bars, or for the columns that the option `value` names by place."""
    value, labels = table.options.value, table.labels
    may_be_bars = 4 <= len(columns) <= _MOST_COLUMNS
    if table.is_wide or table.grid.is_transposed or not (may_be_bars or value):
        return table
    lines = [[cells[column] for column in columns] for cells in table.header.values()]
    if any(value or fields.are_fields(line) or fields.split_headers(line, None) for line in lines):
        return table
    is_headed = any(sum(map(bool, line)) > 1 for line in lines)
    found = _bars(table, columns[:4], is_headed) if may_be_bars else {}
    close = labels[list(found)[-1]] if found else ""
    if found and is_headed and not fields.best_field(_WORDS.findall(close), None):
        reading.warn(
            "The first four columns behave as one instrument's open, high, low and close, but were taken "
            f"as series. If they are that, set the option `value` to {close!r}."
        )
        return table
    if found:
        places = ", ".join(map(table.grid.column_name, found))
        reading.understood.append(f"Took {places} for the open, high, low and close, since they behave so.")
    elif not value:
        return table
    header = [""] * table.grid.width
    for column in columns:
        place = table.grid.column_name(column)
        header[column] = place if place == value else found.get(column) or labels[column] or place
    return replace(table, header=table.header | {int(table.rows[0]): header})


def _bars(table: Table, columns: list[int], is_headed: bool) -> dict[int, str]:
    """Two columns enclose the other two, which cross. The open is the one that follows on from the close."""
    top = replace(table, rows=table.rows[:_SAMPLE])
    values = np.array([top.sizes(column) for column in columns])[:, np.argsort(table.index[:_SAMPLE])]
    values = values[:, ~np.isnan(values).any(axis=0)]
    is_short = values.shape[1] < _ENOUGH
    if values.shape[1] < 3 or (is_short and is_headed):
        return {}
    lowest, *middle, highest = np.argsort(values.mean(axis=1)).tolist()
    first, last = sorted(middle)
    if _gap(values[last], values[first]) < _CLEARLY * _gap(values[first], values[last]):
        first, last = last, first
    order = [first, highest, lowest, last]
    start, high, low, close = values[order]
    within = (np.maximum(start, close) <= high) & (np.minimum(start, close) >= low)
    if within.mean() <= 0.98 or not ((start < close).any() and (start > close).any()):
        return {}
    # Four series may keep their order too, but then lie further apart than they move in a step.
    is_tight = (high - low).mean() < 5 * _gap(close, close)
    if order == [0, 1, 2, 3]:
        is_seamless = _gap(start, close) < np.abs(close - start).mean() / 4
        is_evident = is_short or is_tight or (is_seamless and not is_headed)
    else:
        is_evident = not is_short and is_tight and _gap(start, close) < _CLEARLY * _gap(close, start)
    return {columns[place]: field for place, field in zip(order, _FIELDS, strict=True) if is_evident}


def _gap(later: np.ndarray, earlier: np.ndarray) -> float:
    """How far each of `later` lies from `earlier` in the row before."""
    return float(np.abs(later[1:] - earlier[:-1]).mean())
