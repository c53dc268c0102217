"""Read a table with a column for each series, or for each field of each instrument."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from covclust.core.errors import counted, listing
from covclust.reader import limits
from covclust.reader.layouts import fields
from covclust.reader.layouts.dimensions import mixed_indicators
from covclust.reader.layouts.header import Header, read_header
from covclust.reader.layouts.misplaced import misplaced
from covclust.reader.layouts.observations import observations
from covclust.reader.layouts.remarks import remark_on_rows
from covclust.reader.layouts.repeats import advice_on, row_times, settle
from covclust.reader.layouts.roles import Roles, account_for, volumes, with_role
from covclust.reader.layouts.stacked import check_not_stacked
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values.words import is_country_label


def read_wide(
    table: Table, roles: Roles, own_name: str, reading: Reading, name_row: int | None = None
) -> None:
    """Fill in `reading`. A lone series that the table does not name is called `own_name`."""
    grid = table.grid
    columns = with_role(roles, "series")
    header = read_header(table, columns, name_row, reading)
    remark_on_rows(grid, [row for row in table.header if row not in header.rows], "above the data", reading)
    labels = header.names
    if header.fields is not None:
        labels = [own and f"{name} {own}".strip() for name, own in zip(labels, header.fields, strict=True)]
    else:
        roles = roles | volumes(table, header.names, columns)
    account_for(table, roles, labels, reading)
    columns = with_role(roles, "series")
    if header.fields is not None:
        columns = _one_field_each(table, header.names, header.fields, columns, reading)
    else:
        _warn_if_of_one_country(table, header.names, columns, reading)
    limits.check(len(columns), limits.SERIES, "series")

    names = _distinct_names(table, header, columns, own_name, reading)
    reading.listed = _with_empty_series(table, header, names)
    numbers = observations(table, names, reading)
    values = np.array([found.values for found in numbers]).T
    reading.series = _one_row_each(table, values, list(names.values()), reading)
    for (column, name), found in zip(names.items(), numbers, strict=True):
        if len(found.percent):
            reading.percent.add(name)
        others = [header.names[column], *(cells[column] for cells in header.others)]
        if others := [other for other in dict.fromkeys(others) if other not in ("", name)]:
            reading.other_names[name] = others


def _one_row_each(table: Table, values: np.ndarray, names: list[str], reading: Reading) -> pd.DataFrame:
    series = np.zeros(len(values), int)
    times = row_times(table, series, reading)
    strays = misplaced(replace(table, index=times), series, reading)
    stacked = check_not_stacked(replace(table, index=times), strays, reading)

    def describe(position: int, name: str) -> tuple[str, str]:
        return name, table.grid.row_name(table.rows[position])

    def advise(*positions: int) -> str:
        return advice_on(table, positions, strays) or stacked

    frame = pd.DataFrame(values, times, names, copy=False)
    return settle(frame, times, table.options.duplicates, describe, advise, reading)


def _with_empty_series(table: Table, header: Header, names: dict[int, str]) -> list[str]:
    """The names in their order, with those of columns that would be series if they held any value."""
    taken = {header.names[column] for column in names}
    found = header.fields or [""] * table.grid.width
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
        lines = counted(len(left), "row" if table.grid.is_transposed else "column")
        reading.drop(f"Left out {lines} of other fields: {others}.")
    return [column for column in columns if found[column] == chosen[names[column]]]


def _distinct_names(
    table: Table, header: Header, columns: list[int], own_name: str, reading: Reading
) -> dict[int, str]:
    grid = table.grid
    sharing = defaultdict(list)
    for column in columns:
        sharing[header.names[column]].append(column)
    names = {}
    for name, group in sharing.items():
        cells = table.cells(group[0])
        if name and len(group) > 1 and all(table.cells(other) == cells for other in group[1:]):
            reading.drop(f"Left out {listing(map(grid.column_name, group[1:]))}, the same again.", name)
            group = group[:1]
        if len(group) == 1 and (name or len(columns) == 1):
            names[group[0]] = name or own_name
            continue
        for column in group:
            place = grid.column_name(column)
            names[column] = f"{name} ({place})" if name else place
            if table.header:
                cause = "shares its name with another" if name else "has no name"
                reading.drop(f"Named after its place, since it {cause}.", names[column])
    return dict(sorted(names.items()))
