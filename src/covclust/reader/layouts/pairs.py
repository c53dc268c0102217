"""Tell tables that stand side by side, each with its own dates, as in date/value pairs."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from covclust.reader.grid import Grid
from covclust.reader.layouts.date_columns import DateColumn, top_cells
from covclust.reader.layouts.survey import Kind, kind_of
from covclust.reader.layouts.table import TOP
from covclust.reader.values import words
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import is_number

_LAST_TICK = re.compile(r"(:59|999|^\d{9}9)$")  # a bar ends just before the next one starts


def side_by_side(
    grid: Grid, columns: list[DateColumn], date_format: str | None
) -> list[tuple[Grid, DateColumn]]:
    """Each table as a sheet of its own, with its column of dates. Empty if there is only one."""
    if len(columns) < 2:
        return []
    # Dates that repeat, such as a maturity, that end a bar, or that adjoin others are attributes of the rows.
    own = [dates for dates in columns if not _is_attribute(grid, dates, columns[0], date_format)]
    taken = {dates.position for dates in own}
    own = [dates for dates in own if dates.position - 1 not in taken and dates.number_form != "year"]
    if len(own) < 2 or len(own) < len(columns) / 2:
        return []
    rows = np.arange(grid.height)
    kinds = [kind_of(grid, column, rows) for column in range(grid.width)]
    positions = [dates.position for dates in own]
    lead = _lead(kinds, positions)
    cuts = [0, *(position - lead for position in positions[1:]), grid.width]
    if len(own) == 2 and not lead and not grid.filled[positions[-1] + 1 :].any():
        return []
    return [
        (grid.between(start, stop), replace(dates, position=dates.position - start))
        for dates, (start, stop) in zip(own, pairwise(cuts), strict=True)
    ]


def name_row(tables: list[tuple[Grid, DateColumn]]) -> int | None:
    """The row above the data that tells the tables apart."""
    best, most = None, 1
    for row in range(min(tables[0][0].height, TOP)):
        cells = [grid.row(row) for grid, _ in tables]
        dated = (own for own, (_, dates) in zip(cells, tables, strict=True) if spelling(own[dates.position]))
        if any(is_number(text) for own in dated for text in own):
            break
        names = {next(filter(_is_name, own), "") for own in cells} - {""}
        if len(names) > most:
            best, most = row, len(names)
    return best


def _is_attribute(grid: Grid, dates: DateColumn, first: DateColumn, date_format: str | None) -> bool:
    cells = top_cells(grid, dates.position)
    texts = [text for text in cells if dates.spell(text, date_format)]
    ends_bar = all(map(_LAST_TICK.search, texts)) and not _LAST_TICK.search(
        top_cells(grid, first.position)[-1]
    )
    return 2 * len(set(texts)) <= len(texts) or bool(ends_bar) or "closetime" in map(words.fold, cells)


def _is_name(text: str) -> bool:
    is_label = words.is_date_label(text) or words.is_field(text) or words.is_error(text)
    return bool(text) and not (is_label or is_number(text) or spelling(text))


def _lead(kinds: list[Kind], positions: list[int]) -> int:
    """How many columns of each table come before its dates: a ticker, or else the values themselves."""
    before = kinds[: positions[0]]
    while before and before[0] == "empty":
        before = before[1:]
    fits = all(after - one > len(before) for one, after in pairwise(positions))
    alike = fits and all(kinds[position - len(before) : position] == before for position in positions)
    values_after = "numbers" in kinds[positions[-1] + 1 :]
    return len(before) if alike and not (values_after and "numbers" in before) else 0
