"""Notice one instrument's rows pasted below another's, which would otherwise be joined into one series."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from covclust.core.errors import InputError
from covclust.reader.grid import excerpt
from covclust.reader.layouts.table import TOP, Table
from covclust.reader.reading import Reading
from covclust.reader.values.date_spelling import month_number
from covclust.reader.values.numbers import is_number

_REMEDY = "give each its own column or file, or add a column that names them"


def check_not_stacked(table: Table, strays: Collection[int], reading: Reading) -> str:
    """Stop or warn. If dates repeat, it takes their values to tell, so return what to say if they differ.

    The dates at the positions `strays` are out of order by themselves, and start no new run.
    """
    if not table.is_dated or table.options.duplicates:
        return ""
    titles, restarts = _titles(table), _restarts(table, strays)
    repeats = not pd.Index(table.index).is_unique
    for position in restarts:
        if position in titles and not repeats:
            raise InputError(
                f"the dates start again under {titles[position]}, so it seems to hold one instrument below "
                f"another. Delete that row if it does not. Else {_REMEDY}."
            )
    if restarts:
        warning = f"The dates start again in {table.grid.row_name(table.rows[restarts[0]])}."
    elif titles and any(_title(table, row) for row in table.header):
        warning = f"The rows go on under a new title, {next(iter(titles.values()))}."
    else:
        return ""
    warning += f" If one instrument stands below another, {_REMEDY}."
    if not repeats and len(restarts) <= 10:  # more are dates that were sorted as text
        reading.warn(f"All rows were taken as the same series. {warning}")
    return warning


def _restarts(table: Table, strays: Collection[int]) -> list[int]:
    """Where a new run of dates begins, unless the dates are in no order at all."""
    kept = np.delete(np.arange(len(table.rows)), list(strays))
    steps = np.diff(table.index[kept].astype(np.int64))
    against = min(steps < 0, steps > 0, key=np.count_nonzero)
    starts = np.flatnonzero(against) + 1
    return kept[starts].tolist() if np.diff([0, *starts, len(kept)]).min() >= 2 else []


def _titles(table: Table) -> dict[int, str]:
    """The titles among the data that the header does not have, by the position of the row below each."""
    known = {_title(table, row) for row in table.header}
    found = {}
    for position in np.flatnonzero(np.diff(table.rows) > 1)[:TOP].tolist():
        for row in range(table.rows[position] + 1, table.rows[position + 1])[:10]:
            if (title := _title(table, row)) and title not in known:
                found[position + 1] = f"{excerpt(title)} ({table.grid.row_name(row)})"
    return found


def _title(table: Table, row: int) -> str:
    """The text of a row that has just one cell, unless it only counts pages or names a month."""
    filled = np.flatnonzero(table.grid.filled[:, row])
    text = table.grid.cell(row, filled[0]) if len(filled) == 1 else ""
    is_heading = re.search(r"(?i)\b(page|seite|continued)\b", text) or month_number(text) or is_number(text)
    return "" if is_heading else text
