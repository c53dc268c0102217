"""Tell a table with no dates and a series to a row, whose class labels must not be taken for values."""

import numpy as np

from covclust.reader.grid import Grid
from covclust.reader.layouts.remarks import remark_on_rows
from covclust.reader.layouts.table import TOP, Table
from covclust.reader.options import ReadOptions
from covclust.reader.reading import Reading
from covclust.reader.values import words
from covclust.reader.values.numbers import bare_numbers

_SHORTEST = 10  # values of a series, unless the option `layout` says that the rows are series
_MOST_CLASSES = 100
_PLAIN = 0.5  # a `_roughness_along` that shows the rows to be the series


def labelled_rows(grid: Grid, options: ReadOptions, reading: Reading) -> Table | None:
    """The sheet turned, without its labels, which go into `reading`. None if it has no column of them."""
    used, columns = (np.flatnonzero(grid.filled.any(axis=axis)) for axis in (0, 1))
    rows, label = used, 0
    if not grid.starts_with_labels:
        long = np.flatnonzero(grid.filled.sum(axis=0) > 2)  # unlike titles and footers
        used = used[(used >= long[0]) & (used <= long[-1])] if len(long) else used
        edges = columns[[0, -1]].tolist()
        named = [column for column in edges if words.fold(grid.cell(used[0], column)) in words.CLASS]
        rows = used[bool(named) :]
        values = _corner(grid, rows, columns)
        roughness = 0 if options.layout == "transposed" else _roughness_along(values, options)
        labelled = (c for c in edges if _are_labels(grid, rows, c, c == edges[0], values, roughness))
        if not (found := named * (roughness < 1) if named else list(labelled)):
            return None
        label = found[0]
        may_be_wide = not options.layout and (grid.lengths is None or not np.ptp(grid.lengths[rows]))
        remedy = " If each column is a series, set the option `layout` to wide." * may_be_wide
        reading.drop(f"Set apart the class labels in {grid.column_name(label)}.{remedy}")
    elif grid.filled[label].any():
        reading.drop("Set apart the class labels.")
    turned, labels = grid.transposed(), grid.column(label, rows)
    numbers = bare_numbers(labels)
    texts = labels.to_pylist() if np.isnan(numbers).any() else [f"{number:.15g}" for number in numbers]
    reading.classes = {
        turned.column_name(row): text for row, text in zip(rows.tolist(), texts, strict=True) if text
    }
    reading.understood.append("There are no dates. Each row is a series, in the order of its values.")
    around = np.setdiff1d(np.flatnonzero(grid.filled.any(axis=0)), rows)
    remark_on_rows(grid, around, "above or below the data", reading)
    turned.filled[around] = False
    steps = np.setdiff1d(np.arange(columns[0], columns[-1] + 1), label)
    return Table(turned, options, {}, steps, np.arange(len(steps)), None)


def check_not_turned(table: Table, reading: Reading) -> None:
    """With no labels, and no header but V1, V2 or the like, only the numbers show where time runs."""
    columns = np.array(table.columns_of("numbers"))
    stems = {table.labels[column].rstrip("0123456789") for column in columns}
    if len(stems) == 1 and _roughness_along(_corner(table.grid, table.rows, columns), table.options) < _PLAIN:
        reading.warn(
            "Each column was taken as a series, but the values run more smoothly along the rows. If each row "
            "is a series, set the option `layout` to transposed."
        )


def _corner(grid: Grid, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """The first numbers by [column, row], without the outer columns, which may be labels."""
    columns, rows = columns[1:-1][:TOP], rows[:TOP]
    return bare_numbers(grid.block(columns, rows)).reshape(len(columns), len(rows))


def _roughness_along(values: np.ndarray, options: ReadOptions) -> float:
    """The usual step along a row over that down a column. Infinite if the rows cannot be the series."""
    if options.layout or len(values) + 2 <= _SHORTEST or values.shape[1] < 2:
        return np.inf
    along, down = (np.ma.masked_invalid(np.abs(np.diff(values, axis=axis))).mean() for axis in (0, 1))
    return float(along / down) if along and down else np.inf


def _are_labels(
    grid: Grid, rows: np.ndarray, edge: int, is_first: bool, values: np.ndarray, roughness: float
) -> bool:
    """Labels are a few words, or small whole numbers beside values that are not."""
    if np.isinf(roughness) or not len(values):
        return False
    cells = grid.column(edge, rows)
    labels, count = bare_numbers(cells), len(cells.unique())
    repeat = 1 < count <= len(rows) / 2
    if np.isnan(labels).all():
        return bool(is_first and repeat and roughness < _PLAIN and grid.filled[edge, rows].all())
    are_codes = ((labels % 1 == 0) & (np.abs(labels) <= max(_MOST_CLASSES, len(rows)))).all()
    stand_out = (np.nan_to_num(values) % 1 != 0).any() or len(np.unique(values)) > 2 * _MOST_CLASSES
    # Spectra differ less than they move, so the usual place of labels needs no more proof. One number alone
    # may be where all paths start.
    fits = (is_first and repeat) or (roughness < _PLAIN and count > 1 and (is_first or repeat))
    return bool(are_codes and stand_out and fits)
