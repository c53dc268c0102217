"""Read a table with a column for each series, or for each field of each instrument."""

from collections import defaultdict

import numpy as np
import pandas as pd

from covclust.core.errors import listing
from covclust.reader import limits
from covclust.reader.layouts import fields
from covclust.reader.layouts.counters import without_counters, without_volumes
from covclust.reader.layouts.dimensions import mixed_indicators
from covclust.reader.layouts.header import Header, read_header
from covclust.reader.layouts.observations import observations
from covclust.reader.layouts.remarks import counted, remark_on_columns, remark_on_rows
from covclust.reader.layouts.repeats import one_row_each
from covclust.reader.layouts.stacked import check_not_stacked
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values.words import is_country_label


def read_wide(table: Table, own_name: str, reading: Reading, name_row: int | None = None) -> None:
    """Fill in `reading`. A lone series that the table does not name is called `own_name`."""
    sheet = table.sheet
    columns = without_counters(table, reading)
    header = read_header(table, columns, name_row, reading)
    remark_on_rows(sheet, [row for row in table.header if row not in header.rows], "above the data", reading)
    labels = header.names
    if header.fields is not None:
        labels = [own and f"{name} {own}".strip() for name, own in zip(labels, header.fields, strict=True)]
    remark_on_columns(table, labels, (), reading)
    if header.fields is not None:
        columns = _one_field_each(table, header.names, header.fields, columns, reading)
    else:
        columns = without_volumes(table, header.names, columns, reading)
        _warn_if_of_one_country(table, header.names, columns, reading)
    limits.check(len(columns), limits.SERIES, "series")

    names = _distinct_names(table, header, columns, own_name, reading)
    reading.listed = _with_empty_series(table, header, names)
    numbers = observations(table, names, reading)
    values = np.array([found.values for found in numbers]).T
    frame = pd.DataFrame(values, table.index, list(names.values()), copy=False)
    reading.series = one_row_each(frame, table, check_not_stacked(table, reading), reading)
    if header.fields is None and not table.options.layout and _are_bars(values, bool(table.header)):
        reading.warn(
            "The first four columns behave as one instrument's open, high, low and close, but were taken "
            "as series. If they are that, head them Open, High, Low and Close."
        )
    for (column, name), found in zip(names.items(), numbers, strict=True):
        if len(found.percent):
            reading.percent.add(name)
        others = [header.names[column], *(cells[column] for cells in header.others)]
        if others := [other for other in dict.fromkeys(others) if other not in ("", name)]:
            reading.other_names[name] = others


def _with_empty_series(table: Table, header: Header, names: dict[int, str]) -> list[str]:
    """The names in their order, with those of columns that would be series if they held any value."""
    taken = {header.names[column] for column in names}
    found = header.fields or [""] * table.sheet.width
    wanted = {found[column] for column in names}
    empty = {
        column: name
        for column in table.columns_of("empty")
        if (name := header.names[column]) and name not in taken and found[column] in wanted
    }
    return list(dict.fromkeys(name for _, name in sorted((names | empty).items())))


def _warn_if_of_one_country(table: Table, names: list[str], columns: list[int], reading: Reading) -> None:
    countries = (table.cells(c) for c in table.columns_of("text") if is_country_label(names[c]))
    if len(columns) > 1 and not table.options.layout and any(len(own.unique()) == 1 for own in countries):
        reading.warn(mixed_indicators(names[column] for column in columns))


def _are_bars(values: np.ndarray, are_named: bool) -> bool:
    if len(values) < (20 if are_named else 3) or values.shape[1] < 4:
        return False
    start, high, low, close = values.T[:4]
    within = (np.maximum(start, close) <= high) & (np.minimum(start, close) >= low)
    # Four series may keep their order too, but then lie further apart than they move in a step.
    is_tight = not are_named or np.median(high - low) < 5 * np.median(np.abs(np.diff(close)))
    return bool(within.all() and is_tight and (start < close).any() and (start > close).any())


def _one_field_each(
    table: Table, names: list[str], found: list[str], columns: list[int], reading: Reading
) -> list[int]:
    headers = [found[column] for column in columns]
    advice = fields.KEEP_ALL if len(table.header) == 1 else ""
    reading.taken_field = overall = fields.choose_field(headers, table.options.value, advice)
    offered: dict[str, dict[str, int]] = defaultdict(dict)
    for column in columns:
        offered[names[column]][found[column]] = column
    chosen = {
        name: overall if overall in own else fields.best_field(own, table.options.value)
        for name, own in offered.items()
    }
    reading.understood.append(f"Took the field {overall!r}.")
    for name, field in chosen.items():
        if field:
            fields.check_no_rival(table, {column: own for own, column in offered[name].items()}, field)
        if field != overall:
            outcome = "it is left out" if field is None else f"{field!r} stands in"
            reading.drop(f"It has no values of {overall!r}, so {outcome}.", name)
    left = [found[column] for column in columns if found[column] != chosen[names[column]]]
    if left:
        others = listing(dict.fromkeys(filter(None, left))) or "unnamed"
        lines = counted(len(left), "row" if table.sheet.is_transposed else "column")
        reading.drop(f"Left out {lines} of other fields: {others}.")
    return [column for column in columns if found[column] == chosen[names[column]]]


def _distinct_names(
    table: Table, header: Header, columns: list[int], own_name: str, reading: Reading
) -> dict[int, str]:
    sheet = table.sheet
    sharing = defaultdict(list)
    for column in columns:
        sharing[header.names[column]].append(column)
    names = {}
    for name, group in sharing.items():
        cells = table.cells(group[0])
        if name and len(group) > 1 and all(table.cells(other) == cells for other in group[1:]):
            reading.drop(f"Left out {listing(map(sheet.column_name, group[1:]))}, the same again.", name)
            group = group[:1]
        if len(group) == 1 and (name or len(columns) == 1):
            names[group[0]] = name or own_name
            continue
        for column in group:
            place = sheet.column_name(column)
            names[column] = f"{name} ({place})" if name else place
            if table.header:
                cause = "shares its name with another" if name else "has no name"
                reading.drop(f"Named after its place, since it {cause}.", names[column])
    return dict(sorted(names.items()))
