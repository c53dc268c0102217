"""Give each column of a table its role, with the reason. Whatever no rule here claims is a series."""

import re
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from covclust.reader.grid import excerpt
from covclust.reader.layouts.fields import split_header
from covclust.reader.layouts.table import Table
from covclust.reader.layouts.times import is_clock
from covclust.reader.reading import Reading
from covclust.reader.values import words
from covclust.reader.values.clocks import unix_seconds
from covclust.reader.values.date_numbers import DAY
from covclust.reader.values.dates import in_order

# What pandas, R and Stata call the numbers of the rows. pandas adds a column each time it saves a table.
_ROW_NUMBERS = re.compile(r"Unnamed: ?0[.\d]*|__index_level_\d+__|level_\d|X\.\d|\.\.\.1|_n")
_INDEX = ("index", "X", "row", "id")  # these only in the first column
_CODE_ENDING = re.compile(r"([ _](?i:id|code|key)|fundno|[a-z](I[Dd]|No))$")
_ENOUGH = 10  # steps, since a shorter series can run 1, 2, 3 by chance
_LONGEST_BAR = 32 * DAY


class Role(NamedTuple):
    kind: Literal["time", "name", "field", "series", "other"]
    reason: str = ""  # why it is left out, as the end of "Left out column B, which ..."


Roles = dict[int, Role]
SERIES = Role("series")


def column_roles(table: Table) -> Roles:
    """The first rule that fits decides. The last column of numbers to remain is a series, whatever it is."""
    roles = {
        c: SERIES if kind == "numbers" else _without_numbers(table, c) for c, kind in table.kinds.items()
    }
    remaining = len(table.columns_of("numbers"))
    for column in table.columns_of("numbers"):
        if remaining > 1 and not table.is_called(column, table.options.value):
            roles[column] = next(filter(None, (rule(table, column) for rule in _RULES)), SERIES)
            remaining -= roles[column] != SERIES
    return roles


def with_role(roles: Roles, kind: str) -> list[int]:
    return [column for column, role in roles.items() if role.kind == kind]


def account_for(table: Table, roles: Roles, names: Sequence[str], reading: Reading) -> None:
    """Say why each column is left out, unless it has neither a name nor a value."""
    for column, (_, reason) in roles.items():
        if reason and (names[column] or table.kinds[column] != "empty"):
            name = "" if words.is_error(names[column]) else names[column]
            reading.drop(f"Left out {table.grid.column_name(column)}, which {reason}.", name)


def _without_numbers(table: Table, column: int) -> Role:
    grid, kind = table.grid, table.kinds[column]
    if kind == "empty":
        is_coarse = table.coarse_rows is not None and grid.filled[column, table.coarse_rows].any()
        return Role("other", "holds only yearly or quarterly values" if is_coarse else "holds no values")
    example = excerpt(grid.cell(table.rows[grid.filled[column, table.rows].argmax()], column))
    is_time = kind == "dates" or is_clock(table, column)
    return Role("time" if is_time else "other", f"holds {kind}, such as {example}")


def _stored_index(table: Table, column: int) -> Role | None:
    return Role("other", "is the table's stored index") if column in table.grid.index_columns else None


def _part_of_date(table: Table, column: int) -> Role | None:
    """DAY, MON and YM are tickers too, so the numbers must agree with the dates."""
    if not (table.is_dated and words.fold(table.labels[column]) in words.CALENDAR):
        return None
    numbers, dates = table.sample.sizes(column), pd.DatetimeIndex(table.sample.index)
    weekday = dates.day_of_week
    parts = [
        *((part, getattr(dates, part)) for part in ("year", "month", "day", "quarter")),
        *((part, getattr(dates, part)) for part in ("hour", "minute") if not table.is_wide),
        ("week", dates.isocalendar().week.to_numpy(int)),
        *(("weekday", days) for days in (weekday, weekday + 1, (weekday + 1) % 7 + 1)),
        ("year and quarter", 10 * dates.year + dates.quarter),
        ("year and month", 100 * dates.year + dates.month),
    ]
    is_fraction = (np.abs(dates.year + dates.day_of_year / 366 - numbers) < 0.1).all()
    part = next((part for part, own in parts if (numbers == own).all()), "year" * int(is_fraction))
    return Role("time", f"repeats the {part} of the date") if part else None


def _identifier(table: Table, column: int) -> Role | None:
    label = table.labels[column]
    is_known = words.fold(label) in words.IDENTIFIER
    leads_unheaded = not (table.header or table.is_wide) and column < (table.index_column or 0)
    if not (table.is_dated and (is_known or leads_unheaded or _CODE_ENDING.search(label))):
        return None
    steps = np.diff(table.sizes(column))
    holds_still = len(steps) and np.count_nonzero(steps) <= is_known * len(steps) / 10
    shown = label or table.first_cells[column]
    return Role("name", f"holds the identifier {shown!r}") if holds_still and table.is_whole(column) else None


def _row_numbers(table: Table, column: int) -> Role | None:
    label, word = table.labels[column], words.fold(table.labels[column])
    is_unnamed = _ROW_NUMBERS.fullmatch(label) or (column == 0 and table.header and not word)
    is_suspect = column == 0 or is_unnamed or word in words.CALENDAR or (word and word in words.COUNTER)
    if not (
        table.is_dated and (is_suspect or is_identifier(table, column, label)) and table.is_whole(column)
    ):
        return None
    numbers = table.sizes(column)
    leads = column == 0 and table.index_column == 1 and 1 not in table.grid.index_columns
    needed = 1 if leads or (column == 0 and word in words.COUNTER) else _ENOUGH
    starts = numbers.min() <= 1 or (word in words.IDENTIFIER and not table.is_wide)  # trades go on counting
    counts = len(numbers) > needed and starts and (np.abs(np.diff(numbers)) == 1).all()
    # Rows that were filtered or sorted keep their old numbers, which pandas may save after the new ones.
    follows = table.labels[:2] == ["", "index"] and (column, table.index_column) == (1, 2)
    is_index = (leads or follows) and label in _INDEX and pd.Index(numbers).is_unique
    return Role("other", "numbers the rows") if is_unnamed or is_index or counts else None


def _second_clock(table: Table, column: int) -> Role | None:
    """Beside dates: a Unix time near each, or numbers that are headed as time and keep pace with them."""
    is_headed = words.is_time_label(table.labels[column]) or (not table.labels[column] and column < 5)
    is_large = re.match(r"\d{9}", table.first_cells[column])
    if table.is_wide or not (table.is_dated and (is_headed or is_large)):
        return None
    numbers, seconds = table.sample.sizes(column), table.sample.index.astype("M8[ms]").astype(np.int64) / 1000
    is_near = len(numbers) > 1 and (np.abs(unix_seconds(numbers) - seconds) < _LONGEST_BAR).mean() > 0.9
    if is_near or (is_large and words.is_update_label(table.labels[column])):
        return Role("time", "holds Unix times")
    varies = len(numbers) > _ENOUGH and np.ptp(numbers) > 0 and np.ptp(seconds) > 0
    keeps_pace = is_headed and varies and np.corrcoef(numbers, seconds)[0, 1] > 0.99999
    return Role("time", "counts the time") if keeps_pace else None


def elapsed_time(table: Table, column: int) -> Role | None:
    """Undated: Unix times or numbers headed as time that go one way, or a first column of even steps."""
    if table.is_dated or table.is_wide:
        return None
    label = table.labels[column]
    is_unix = re.match(r"1(\d{3}){3,6}\b", table.first_cells[column])
    is_headed = is_unix or words.is_time_label(label) or _ROW_NUMBERS.fullmatch(label)
    if not (is_headed or column == 0):
        return None
    steps = np.diff(numbers := table.sizes(column))
    if is_headed and steps.any() and in_order(numbers, 0.95):
        return Role("time", "counts the time")
    slack = 0.02 if label else 0.25  # a logger's clock jitters, but a series with a name may grow steadily
    usual = np.median(steps) if len(steps) > _ENOUGH else 0
    is_even = usual > 0 and (np.abs(steps - usual) < slack * usual).mean() > 0.9
    return Role("time", "rises by even steps, as time does") if is_even else None


def _class_labels(table: Table, column: int) -> Role | None:
    is_headed = words.fold(table.labels[column]) in words.LABEL and not table.is_wide
    return Role("other", "holds class labels") if is_headed and table.is_whole(column) else None


_RULES: tuple[Callable[[Table, int], Role | None], ...] = (
    _stored_index,
    _part_of_date,
    _identifier,
    _row_numbers,
    _second_clock,
    elapsed_time,
    _class_labels,
)


def volumes(table: Table, names: list[str], columns: list[int]) -> Roles:
    """Among series that have names of their own: "Volume", and "AAPL Volume" beside "AAPL"."""
    if table.options.layout or not re.search("(?i)vol|cap|shrout|csh", " ".join(names)):
        return {}
    parts = {column: split_header(names[column], None) for column in columns}
    owners = {name for name, field in parts.values() if not words.is_volume(field)}
    found = {
        column: Role("field", "is a volume or a size. Set the option `layout` to wide to keep it")
        for column, (name, field) in parts.items()
        if (words.is_volume(names[column]) or (name in owners and words.is_volume(field)))
        and (words.fold(field or name) != "vol" or table.is_whole(column))  # or volatility
    }
    return found if len(found) < len(columns) else {}


def is_identifier(table: Table, column: int, label: str) -> bool:
    """Whether a long table's column is a second code or the numbers of the rows, and so no field."""
    is_index = column in table.grid.index_columns or (column == 0 and label in _INDEX)
    is_code = words.fold(label) in words.IDENTIFIER or is_own_code(table, column, label)
    return is_index or is_code or bool(_ROW_NUMBERS.fullmatch(label))


def is_own_code(table: Table, column: int, label: str) -> bool:
    """Whether it is headed as stock_id or FundNo are. cds_ID may be Indonesia's, so it must be whole too."""
    return bool(_CODE_ENDING.search(label)) and table.is_whole(column)
