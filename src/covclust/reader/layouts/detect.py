"""Work out a grid's layout, and hand it to the module that reads that layout."""

from dataclasses import replace

import numpy as np

from covclust.core.errors import InputError
from covclust.reader.grid import Grid
from covclust.reader.layouts import pairs
from covclust.reader.layouts.bars import with_fields
from covclust.reader.layouts.classes import check_not_turned, labelled_rows
from covclust.reader.layouts.date_columns import DateColumn, date_columns, main_column, ungrouped
from covclust.reader.layouts.dated import dated_table
from covclust.reader.layouts.join import join
from covclust.reader.layouts.long import read_long
from covclust.reader.layouts.roles import SERIES, column_roles, with_role
from covclust.reader.layouts.row_lengths import align_rows
from covclust.reader.layouts.split_dates import date_day_grid, join_month_columns, join_split_dates
from covclust.reader.layouts.summaries import below_summaries
from covclust.reader.layouts.table import NoDates, NoTable, Table
from covclust.reader.layouts.times import check_no_day_headings
from covclust.reader.layouts.transposed import date_row
from covclust.reader.layouts.undated import undated_table
from covclust.reader.layouts.wide import read_wide
from covclust.reader.options import ReadOptions
from covclust.reader.reading import Reading


def read_dated(grid: Grid, options: ReadOptions, own_name: str) -> Reading:
    """A series to a row with its class label is read here too: it is no table whose dates were missed."""
    if grid.starts_with_labels and (reading := _read_labelled(grid, options, own_name)):
        return reading
    try:
        return _read_dated(grid, options, own_name)
    except NoTable as error:
        if not options.layout and (days := date_day_grid(grid, options.header_row, own_name)):
            if options.value:
                raise InputError(
                    "a grid of days by months has no fields. Leave out the option `value`."
                ) from None
            return _read_dated(days, options, own_name, of_days=True)
        check_no_day_headings(grid)
        if isinstance(error, NoDates) and (reading := _read_labelled(grid, options, own_name)):
            return reading
        raise


def _read_dated(grid: Grid, options: ReadOptions, own_name: str, of_days: bool = False) -> Reading:
    reading = Reading()
    grid, columns = _dates_down(grid, options, reading)
    if tables := pairs.side_by_side(grid, columns, options.date_format):
        _read_side_by_side(tables, options, own_name, reading)
    else:
        _read_table(dated_table(grid, main_column(grid, columns), options, reading), own_name, reading)
        if options.layout != "wide":
            join_month_columns(own_name, reading, of_days)
    return reading


def read_undated(grid: Grid, options: ReadOptions, own_name: str) -> Reading:
    reading = Reading()
    grid = grid.transposed() if options.layout == "transposed" else grid
    table = undated_table(grid, options, reading)
    _read_table(table, own_name, reading)
    check_not_turned(table, reading)
    return reading


def _read_labelled(grid: Grid, options: ReadOptions, own_name: str) -> Reading | None:
    reading = Reading()
    if not (table := labelled_rows(grid, options, reading)):
        return None
    _check(table, reading)
    read_wide(table, dict.fromkeys(table.columns_of("numbers"), SERIES), own_name, reading)
    return reading


def _dates_down(grid: Grid, options: ReadOptions, reading: Reading) -> tuple[Grid, list[DateColumn]]:
    """The grid turned so that time runs down, and its columns of dates."""
    columns = [] if options.layout == "transposed" else date_columns(_asked_for(grid, options), options)
    columns = below_summaries(grid, columns, options.date_format)
    may_turn = options.layout == "transposed" or not (options.layout or options.date_column)
    down = main_column(grid, columns) if columns else None
    if may_turn and (row := date_row(grid, down, options.date_format)):
        reading.understood.append("The layout is transposed, with a row for each series.")
        return grid.transposed(), [row]
    may_join = not options.date_column and all(dates.number_form == "year" for dates in columns)
    if may_join and (joined := join_split_dates(grid, reading, bool(columns))):
        grid, columns = joined, date_columns(joined, options)
    if not any(dates.labelled for dates in columns) and (plain := ungrouped(grid, bool(columns))):
        grid, columns = plain, date_columns(plain, options)
    if not columns:
        start = next(filter(any, map(grid.row, range(min(grid.height, 50)))), [])
        shown = ", ".join(repr(text[:30]) for text in start[:4])
        raise NoDates(
            f"found no dates with numbers beside them in a table that starts with {shown or 'nothing'}. "
            "If there are some, set the options `date_column` and `date_format`, or `separator`. "
            "The commands cluster and hurst need none."
        )
    return grid, columns


def _asked_for(grid: Grid, options: ReadOptions) -> Grid:
    """Without the numbers above `header_row`, since a table of years may stand below one of months."""
    if not options.header_row:
        return grid
    above = np.arange(grid.height) + 1 < options.header_row
    return replace(grid, filled=grid.filled & ~(above & grid.matches("^[0-9]")))


def _read_table(table: Table, own_name: str, reading: Reading, name_row: int | None = None) -> None:
    _check(table, reading)
    roles = column_roles(table)
    table = with_fields(table, with_role(roles, "series"), reading)
    has_steps = table.is_dated or table.index.max() + 1 < len(table.index)
    may_be_long = table.options.layout in (None, "long") and has_steps and not table.grid.is_transposed
    if not (may_be_long and read_long(table, roles, own_name, reading)):
        read_wide(table, roles, own_name, reading, name_row)


def _check(table: Table, reading: Reading) -> None:
    align_rows(table, reading)
    if not table.columns_of("numbers"):
        raise NoTable("no column holds numbers. Check the file, or set the option `separator`.")


def _read_side_by_side(
    tables: list[tuple[Grid, DateColumn]], options: ReadOptions, own_name: str, reading: Reading
) -> None:
    reading.understood.append(f"The layout is {len(tables)} tables side by side, each with its own dates.")
    name_row = pairs.name_row(tables)
    parts = {}
    for grid, dates in tables:
        part, place = Reading(), grid.column_name(dates.position)
        try:
            _read_table(dated_table(grid, dates, options, part), f"{own_name} ({place})", part, name_row)
        except NoTable:
            reading.drop(f"Left out the dates in {place}, which have no numbers beside them.")
            continue
        parts[f"the table at {place}"] = part
        reading.understood += [line for line in part.understood if line not in reading.understood]
        reading.dropped += part.dropped
        reading.warnings += part.warnings
    if not parts:
        raise NoTable("there are no numbers beside the dates. Export the values too.")
    join(parts, options.duplicates, reading)
