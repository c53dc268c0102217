"""Read a table with a row for each observation: a date, a series' name and one or more fields."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from covclust.core.errors import InputError, counted, listing
from covclust.reader import limits
from covclust.reader.layouts import dimensions, fields
from covclust.reader.layouts.header import clean, filled_right
from covclust.reader.layouts.keys import find_keys, key_of
from covclust.reader.layouts.long_names import descriptions, one_spelling_each, other_names, series_of_rows
from covclust.reader.layouts.misplaced import misplaced
from covclust.reader.layouts.observations import observations
from covclust.reader.layouts.remarks import remark_on_rows
from covclust.reader.layouts.repeats import advice_on, row_times, settle
from covclust.reader.layouts.roles import Role, Roles, account_for, is_identifier
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values import words


def read_long(table: Table, roles: Roles, own_name: str, reading: Reading) -> bool:
    """Fill in `reading` and return True, or return False if the table is not long."""
    grid, options = table.grid, table.options
    header_row = max(table.header, key=lambda row: (_fullness(table.header[row]), row), default=None)
    labels = [""] * grid.width if header_row is None else list(map(clean, table.header[header_row]))
    found = Reading()  # kept apart until the table has proved long
    table, field_column = _rows_of_one_field(table, labels, found)
    keys = find_keys(table, labels, field_column, found)
    if not keys and field_column is None:
        if options.layout == "long":
            raise InputError(
                "found no column of series names. Set the option `name_column`, or leave out the option "
                "`layout`."
            )
        return False
    reading.understood += found.understood
    reading.dropped += found.dropped
    reading.taken_field = found.taken_field

    roles = roles | {key.column: Role("name") for key in keys}
    if field_column is not None:
        roles[field_column] = Role("field")
    # A long table's rows are those of many series, so its headers tell its identifiers.
    numeric = [c for c in table.columns_of("numbers") if roles[c].kind != "time" and roles[c] != Role("name")]
    column = _value_column(table, labels, numeric, options.value if field_column is None else None, reading)
    roles |= dict.fromkeys(numeric, Role("field"))
    remark_on_rows(
        grid,
        [row for row in table.header if row not in (header_row, table.rows[0])],
        "above the data",
        reading,
    )
    account_for(table, roles, [""] * grid.width, reading)
    codes, names = series_of_rows(keys, own_name, len(table.rows))
    limits.check(len(names), limits.SERIES, "series")
    codes, names = one_spelling_each(table, codes, names, reading)
    if keys:
        places = " and ".join(grid.column_name(key.column) for key in keys)
        reading.understood.append(f"The layout is long, with the names of the series in {places}.")
        described = descriptions(table, labels, codes, len(names))
        reading.other_names = other_names(labels, keys, described, names)
        if not options.value:
            dimensions.warn_of_indicators([(labels[c], texts) for c, texts in described.items()], reading)

    [numbers] = observations(table, {column: ""}, reading)
    reading.percent = {names[code] for code in np.unique(codes[numbers.percent])}
    reading.series = _pivot(table, codes, names, numbers.values, reading)
    if "" in names:
        remark_on_rows(grid, table.rows[codes == names.index("")], "with no name", reading)
        reading.series = reading.series.drop(columns="")
    return True


def _fullness(labels: list[str]) -> tuple[int, bool]:
    """The header is the fullest row, and not the row of units below it."""
    return sum(map(bool, labels)), any(map(words.is_header_word, labels))


def _rows_of_one_field(table: Table, labels: list[str], reading: Reading) -> tuple[Table, int | None]:
    """Where a column says which field each row holds, only the rows of the chosen field."""
    value = table.options.value
    if value and fields.matching(labels, value):
        return table, None
    for column in table.columns_of("text"):
        key = key_of(table, column)
        are_fields = not value and len(key.texts) > 1 and fields.are_fields(key.texts)
        if are_fields or (value and fields.matching(key.texts, value)):
            field = fields.choose_field(key.texts, value)
            reading.taken_field = field
            keep = key.codes == key.texts.index(field)
            reading.understood.append(f"Took the rows with {field!r} in {table.grid.column_name(column)}.")
            remark_on_rows(table.grid, table.rows[~keep], "of other fields", reading)
            return replace(
                table, rows=table.rows[keep], index=table.index[keep], offsets=table.offsets[keep]
            ), column
    return table, None


def _value_column(
    table: Table, labels: list[str], columns: list[int], value: str | None, reading: Reading
) -> int:
    likely = [c for c in columns if labels[c] and not is_identifier(table, c, labels[c])]
    if not columns:
        raise InputError("there are no numbers beside the names and dates. Export the values too.")
    names = _distinct_labels(table, labels, columns)
    offered = {column: names[column] for column in (columns if value else likely or columns)}
    plain = {column: labels[column] or name for column, name in offered.items()}
    headers = plain if fields.best_field(plain.values(), value) else offered
    is_one_instrument = pd.Index(table.index).is_unique
    field = fields.choose_field(headers.values(), value, fields.KEEP_ALL if is_one_instrument else "")
    if value or not table.options.value:
        fields.check_no_rival(table, headers, field, names)
    column = next(column for column, header in headers.items() if header == field)
    reading.taken_field = reading.taken_field or field
    reading.understood.append(f"Took the field {field!r}.")
    if left := [names[other] for other in columns if other != column]:
        reading.drop(f"Left out {counted(len(left), 'column')} of other fields: {listing(left)}.")
    return column


def _distinct_labels(table: Table, labels: list[str], columns: list[int]) -> dict[int, str]:
    """A label that two columns share gets the heading above it, as in "Real Equity", or else its place."""
    names = {column: labels[column] or table.grid.column_name(column) for column in columns}
    for cells in map(filled_right, reversed(table.header.values())):
        for column in _shared(names):
            if len({cells[other] for other in columns if labels[other] == labels[column]}) > 1:
                names[column] = f"{clean(cells[column])} {names[column]}".strip()
    return names | {c: f"{names[c]} ({table.grid.column_name(c)})" for c in _shared(names)}


def _shared(names: dict[int, str]) -> list[int]:
    counts = Counter(names.values())
    return [column for column, name in names.items() if counts[name] > 1]


def _pivot(
    table: Table, codes: np.ndarray, names: list[str], values: np.ndarray, reading: Reading
) -> pd.DataFrame:
    times = row_times(table, codes, reading)
    strays = misplaced(replace(table, index=times), codes, reading)
    days, day_codes = np.unique(times.astype(np.int64), return_inverse=True)
    limits.check(len(days) * len(names), limits.CELLS, "cells as a table of dates by series")
    named = np.flatnonzero(np.array([bool(name) for name in names])[codes])
    cells = pd.DataFrame({"value": values[named]}, (day_codes * len(names) + codes)[named])
    if np.bincount(cells.index).max(initial=0) > 1:

        def describe(position: int, _: str) -> tuple[str, str]:
            return names[codes[named[position]]], table.grid.row_name(table.rows[named[position]])

        def advise(*positions: int) -> str:
            return advice_on(table, named[list(positions)].tolist(), strays)

        cells = settle(cells, times[named], table.options.duplicates, describe, advise, reading)
    grid = np.full(len(days) * len(names), np.nan)
    grid[cells.index] = cells["value"]
    return pd.DataFrame(grid.reshape(len(days), -1), days.astype(times.dtype), names, copy=False)
