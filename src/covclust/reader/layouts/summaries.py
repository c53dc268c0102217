"""Tell a block of statistics above a table from the table itself, which is the long run of dated rows."""

import numpy as np

from covclust.reader.grid import Grid
from covclust.reader.layouts.date_columns import DateColumn
from covclust.reader.layouts.survey import is_datum, is_word, spread
from covclust.reader.layouts.table import TOP


def below_summaries(grid: Grid, columns: list[DateColumn], date_format: str | None) -> list[DateColumn]:
    """Without the columns whose dates, such as that of the year's high, all stand above the table."""
    if len(columns) < 2:
        return columns

    def first_date(dates: DateColumn, start: int = 0) -> int:
        rows = start + np.flatnonzero(grid.filled[dates.position, start:])
        some = np.concatenate([rows[:TOP], spread(rows)]).tolist()
        return next((row for row in some if dates.spell(grid.cell(row, dates.position), date_format)), -1)

    start = first_date(max(columns, key=lambda dates: np.count_nonzero(grid.filled[dates.position])))
    kept = [dates for dates in columns if first_date(dates, max(start, 0)) >= 0]
    above = [first_date(dates) for dates in columns if dates not in kept]
    if not (above and kept) or max(above) >= min(map(first_date, kept)):
        return columns
    # A table that stands beside the others, however early it ends, has columns of its own.
    return kept if grid.filled[:, above][grid.filled[:, start]].any() else columns


def summary_rows(header: dict[int, list[str]], column: int, first_cells: list[str]) -> list[int]:
    """The rows down to the last that mixes words with figures, if a gap and a whole header follow it.

    `column` has the dates. A row of one or two cells stays, since it may name the instrument.
    """
    beside = {row: cells[:column] + cells[column + 1 :] for row, cells in header.items()}
    mixed = [row for row, cells in beside.items() if any(map(is_word, cells)) and any(map(is_datum, cells))]
    gaps = (row for row in range(max(mixed), max(header)) if not any(beside.get(row, ()))) if mixed else ()
    gap = next(iter(gaps), 0)
    used = [place for place, text in enumerate(first_cells) if text and place != column]
    names = ({cells[place] for place in used} - {""} for row, cells in header.items() if row > gap)
    if not any(len(own) == len(used) for own in names):
        return []
    return [row for row, cells in header.items() if row < gap and sum(map(bool, cells)) > 2]
