"""Give the rows of a dated table their time of day, from their stamps or from columns of its own."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from covclust.core.errors import InputError
from covclust.reader.grid import Grid, matches
from covclust.reader.layouts.survey import spread
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values import words
from covclust.reader.values.clocks import Clocks, seconds_of, split_clocks
from covclust.reader.values.date_numbers import DAY
from covclust.reader.values.date_spelling import HALF_DAY, spelling
from covclust.reader.values.time_zones import in_zone, shifted_midnight

_CLOCK = rf"(?i)^(?:{HALF_DAY})?[0-2]?\d(:[0-5]\d|(\.[0-5]\d){{2}}$)"
_TWO_DAYS = 3000  # rows of minutes
_LAST_SECOND = DAY - 1  # stands for 24:00, which ends its day and does not start the next


def with_times(table: Table, column: int, clocks: Clocks, reading: Reading) -> Table:
    """The table with moments for its days. `clocks` are those of the `column` of dates."""
    days, options = table.index, table.options
    seconds, offsets, names_zone = (part[table.rows] for part in clocks[1:])
    if not (seconds > 0).any() and (parts := _clock_columns(table)):
        table, seconds = replace(table, clock_columns=tuple(parts)), np.sum(list(parts.values()), axis=0)
        reading.understood.append(f"Times of day are in {' and '.join(map(table.grid.column_name, parts))}.")
    if np.isnan(seconds).all() and not options.timezone:
        return replace(table, offsets=offsets)
    microseconds = (1e6 * np.nan_to_num(np.where(seconds >= DAY, _LAST_SECOND, seconds))).round()
    moments = days + microseconds.astype("timedelta64[us]")

    movable = np.flatnonzero(~np.isnan(seconds) & ~names_zone)
    if options.timezone:
        moments[movable], offsets[movable] = in_zone(moments[movable], offsets[movable], options.timezone)
        reading.understood.append(f"Took each timestamp's day and time in {options.timezone}.")
    elif shift := shifted_midnight(days[movable], seconds[movable], offsets[movable]):
        position, time, zone = shift
        reading.warn(
            f"{time}, as in {table.grid.cell(table.rows[movable[position]], column)!r}, looks like local "
            "midnight further east, so those dates may be a day early. If so, set the option `timezone` to "
            f"{zone}, or the easternmost market's zone."
        )
    # Each day's offsets, from the rows at which either changes.
    changes = np.flatnonzero(abs(np.diff(offsets + days.astype(np.int64), prepend=0)) > 0)
    reading.zones = set(zip(days[changes].tolist(), offsets[changes].tolist(), strict=True))
    if options.duplicates:
        if are_intraday(moments):
            reading.warn(
                "The option `duplicates` keeps one row a day, by its place in the file and not by its time. "
                "Leave it out to keep the times of day."
            )
        moments = moments.astype(days.dtype)
    return replace(table, index=moments, offsets=offsets)


def check_no_day_headings(grid: Grid) -> None:
    """Times of day under a heading for each day would pass for a table with no dates."""
    left = grid.between(0, min(grid.width, 8))
    has_clock = np.asarray(left.matches(_CLOCK, np.arange(min(grid.height, _TWO_DAYS))).any(axis=0))
    above = np.flatnonzero(has_clock[1:] & ~has_clock[:-1]).tolist()
    headings = [(row, column) for row in above for column, text in enumerate(left.row(row)) if spelling(text)]
    if len({row for row, _ in headings}) > 1:
        raise InputError(
            f"its days are headings, such as {grid.quote(*headings[0])}, above rows that have only times "
            "of day. Write the day in each row, in a column of its own, and delete the headings."
        )


def are_intraday(moments: np.ndarray) -> bool:
    """Whether most days have several times."""
    distinct = pd.unique(moments)
    return moments.dtype.kind == "M" and len(distinct) > 1.5 * len(np.unique(distinct.astype("M8[D]")))


def _clock_columns(table: Table) -> dict[int, np.ndarray]:
    """The seconds that each adds to the dates: the first column of clocks, or those of hours and minutes."""
    share = len(pd.unique(table.index.astype(np.int64))) / len(table.rows)  # of rows with a day of their own
    if share == 1 and len(table.rows) > 1 and not table.options.timezone:
        return {}
    asked = table.options.value, table.options.name_column
    free = [column for column in table.kinds if not any(table.is_called(column, name) for name in asked)]
    for column in free:
        if is_clock(table, column):
            cells = pc.replace_substring_regex(table.cells(column), r"^(\d\d?)\.(\d\d)\.", r"\1:\2:")
            return {column: split_clocks(cells).seconds}
    numeric = [column for column in free if table.kinds[column] == "numbers" and share <= 0.5]
    labels = {column: words.fold(table.labels[column]) for column in numeric[:-1]}  # one must hold values
    hours = [c for c in labels if labels[c] in words.HOUR or (c == numeric[0] and not table.header)][:1]
    if not hours or (seconds := _numeric_clock(table, hours[0])) is None:
        return {}
    return {hours[0]: seconds} | {c: 60 * table.sizes(c) for c in labels if labels[c] in words.MINUTE}


def is_clock(table: Table, column: int) -> bool:
    sample = table.grid.column(column, spread(table.rows))
    return table.kinds.get(column) == "text" and bool(matches(sample, _CLOCK).mean() > 0.8)


def _numeric_clock(table: Table, column: int) -> np.ndarray | None:
    """The seconds in fractions of a day, as Excel stores times, or in 9, 930 or 93000."""
    numbers = table.sizes(column)
    largest = numbers.max()
    if table.header and 0 <= numbers.min() <= largest < 1:
        return (numbers * DAY).round()
    if not table.is_whole(column) or largest > 240_000:
        return None
    if largest <= 25:  # the day on which clocks go back has 25 hours
        numbers = numbers - (numbers.min() == 1 and largest >= 24)
    hhmmss = numbers * (10_000 if largest <= 25 else 100 if largest <= 2400 else 1)
    # With no header it could be a code that names the series, so it must look like a clock too.
    is_formed = matches(table.cells(column), r"^0\d").any() or (largest > 25 and len(np.unique(numbers)) > 20)
    is_evident = table.header or (is_formed and len(np.unique(hhmmss // 10_000)) > 3)
    return seconds_of(hhmmss) if is_evident and (hhmmss // 100 % 100 < 60).all() else None
