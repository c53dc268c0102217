"""Check that the rows of a text table line up with its header, since a slip puts values under wrong names."""

import numpy as np

from covclust.core.errors import InputError, counted
from covclust.reader.layouts.remarks import remark_on_rows
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values import words


def align_rows(table: Table, reading: Reading) -> None:
    grid = table.grid
    if grid.lengths is None:
        return
    lengths = grid.lengths[table.rows]
    usual = int(np.bincount(lengths).argmax())
    _check_not_cut_short(table, grid.lengths, usual)
    are_comments = all(cells[0].startswith(("#", "%", "@")) for cells in table.header.values())
    if usual > (1 if are_comments else 2) and all(grid.lengths[row] == 1 for row in table.header):  # titles
        remark_on_rows(grid, list(table.header), "above the data", reading)
        table.header = {}
    if _lacks_first_header(table, grid.lengths, usual):
        table.header = {row: ["", *cells[:-1]] for row, cells in table.header.items()}
    else:
        _check_no_numbers_beyond(table, max((grid.lengths[row] for row in table.header), default=usual))
    if grid.separator == "\t" and table.header:
        _check_tabs_do_not_pad(table)

    uneven = table.rows[lengths != usual]
    if len(uneven) and grid.separator == " ":
        raise InputError(
            f"{grid.row_name(uneven[0])} has {grid.lengths[uneven[0]]} cells where most have {usual}, and "
            "spaces cannot show which are empty. Write NA in those, or save the table as CSV."
        )
    if len(uneven):
        reading.drop(
            f"Found {counted(len(uneven), 'row')} without the usual {usual} cells, from "
            f"{grid.row_name(uneven[0])}. Cells that a row lacks are taken to be its last, and missing."
        )


def _check_not_cut_short(table: Table, lengths: np.ndarray, usual: int) -> None:
    grid, earlier = table.grid, table.rows[table.rows < table.grid.height - 1]
    if not grid.unterminated or not len(earlier) or lengths[-1] >= lengths[earlier].min():
        return
    text = grid.cell(grid.height - 1, 0)
    if len(earlier) < len(table.rows) or 2 * sum(map(str.isdigit, text)) > len(text):
        raise InputError(
            f"it seems to be cut short: the last row, {grid.height}, has {lengths[-1]} of {usual} cells "
            "and no line end. Export it again, or delete that row."
        )


def _lacks_first_header(table: Table, lengths: np.ndarray, usual: int) -> bool:
    """R writes no header cell at all above its row names."""
    if not table.header or table.index_column is None:
        return False
    row = max(table.header)
    is_one_short = lengths[row] == usual - 1 and (lengths[table.rows] == usual).all()
    if not is_one_short or table.kinds.get(usual - 1) == "empty":
        return False
    if table.index_column > 0:
        return words.is_date_label(table.header[row][table.index_column - 1])
    label = table.label(row)
    return bool(label) and not words.is_date_label(label) and not words.is_name_label(label)


def _check_no_numbers_beyond(table: Table, width: int) -> None:
    for column in table.columns_of("numbers"):
        if column >= width:
            row = table.rows[table.grid.filled[column, table.rows].argmax()]
            raise InputError(
                f"{table.grid.quote(row, column)} lies beyond the header's {counted(width, 'cell')}. If "
                f"numbers hold a {table.grid.separator!r}, put them in quotes; else complete the header."
            )


def _check_tabs_do_not_pad(table: Table) -> None:
    """A second tab that lines a header up for the eye moves each later name to the next column."""
    named = [any(cells) for cells in zip(*table.header.values(), strict=True)]
    unnamed = [column for column in table.columns_of("numbers") if column and not named[column]]
    last = int(np.flatnonzero(named).max(initial=0))
    if unnamed and unnamed[0] < last and table.kinds.get(last) == "empty":
        raise InputError(
            f"{table.grid.column_name(unnamed[0])} has numbers but no name, and "
            f"{table.grid.column_name(last)} a name but no numbers. If extra tabs line the header up, set "
            "the option `separator` to space; else complete the header."
        )
