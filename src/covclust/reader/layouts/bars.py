"""Know one instrument's open, high, low and close by their numbers, where no header says which they are."""

import re
from dataclasses import replace

import numpy as np

from covclust.reader.layouts import fields
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values.words import is_field

_FIELDS = ("Open", "High", "Low", "Close")
_SAMPLE = 1000  # rows
_ENOUGH = 20  # fewer rows count only in the usual order of the fields, and under no header
_MOST_COLUMNS = 16


def with_fields(table: Table, columns: list[int], reading: Reading) -> Table:
    """The table with a header for its bars, or for the columns that the option `value` names by place."""
    value = table.options.value
    headers = [
        cells
        for cells in table.header.values()
        if sum(bool(cells[c]) for c in columns) >= min(len(columns), 2)
    ]
    labels, is_headed = (headers or [[""] * table.sheet.width])[-1], bool(headers)
    if table.is_wide or any(value or fields.are_fields([cells[c] for c in columns]) for cells in headers):
        return table
    found = _bars(table, columns[:4], is_headed) if 4 <= len(columns) <= _MOST_COLUMNS else {}
    if (
        found
        and is_headed
        and not any(map(is_field, re.findall(r"[A-Za-z]+|[^\W\d_A-Za-z]+", close := labels[list(found)[-1]])))
    ):
        reading.warn(
            "The first four columns behave as one instrument's open, high, low and close, but were taken "
            f"as series. If they are that, set the option `value` to {close!r}."
        )
        return table
    if value and not fields.matching(found.values(), value):
        found = {}
    elif found:
        places = ", ".join(map(table.sheet.column_name, found))
        reading.understood.append(f"Took {places} for the open, high, low and close, since they behave so.")
    elif not value:
        return table
    header = [""] * table.sheet.width
    for column in columns:
        header[column] = found.get(column) or labels[column] or table.sheet.column_name(column)
    return replace(table, header=table.header | {int(table.rows[0]): header})


def _bars(table: Table, columns: list[int], is_headed: bool) -> dict[int, str]:
    """Two columns enclose the other two, which cross. The open is the one that follows on from the close."""
    sample = replace(table, rows=table.rows[:_SAMPLE])
    values = np.array([sample.sizes(column) for column in columns])[:, np.argsort(table.index[:_SAMPLE])]
    values = values[:, ~np.isnan(values).any(axis=0)]
    if values.shape[1] < (_ENOUGH if is_headed else 3):
        return {}
    lowest, *middle, highest = np.argsort(values.mean(axis=1)).tolist()
    (first, last), high, low = sorted(middle), values[highest], values[lowest]
    start, close = values[[first, last]]
    gap, backwards = np.abs(start[1:] - close[:-1]).mean(), np.abs(close[1:] - start[:-1]).mean()
    order = [first, highest, lowest, last] if 0.8 * gap <= backwards else [last, highest, lowest, first]
    within = (np.maximum(start, close) <= high) & (np.minimum(start, close) >= low)
    crosses = (start < close).any() and (start > close).any()
    body, (gap, across) = np.abs(close - start).mean(), sorted([gap, backwards])
    # Four series may keep their order too, but then lie further apart than they move in a step.
    is_tight = (high - low).mean() < 5 * np.abs(np.diff(close)).mean() or (not is_headed and gap < body / 4)
    is_evident = (
        is_tight and gap < 0.8 * max(body, across) if len(close) >= _ENOUGH else order == [0, 1, 2, 3]
    )
    fits = within.mean() > 0.98 and crosses and is_evident
    return {columns[place]: field for place, field in zip(order, _FIELDS, strict=True)} if fits else {}
