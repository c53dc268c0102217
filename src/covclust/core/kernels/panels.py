"""Series that can be compared on the same rows, and so need their features only once.

Every measure looks back from the last row that a pair shares. So one column serves a series against all
partners that differ from it only by a later start. A sliding window looks back only from its own last row,
so there a column also serves against partners that end earlier.
"""

from dataclasses import dataclass, replace

import numpy as np

from covclust.core.kernels.lanes import WIDTH


@dataclass(frozen=True)
class Panel:
    """Columns without gaps, and the pairs of them that are wanted."""

    #: Zero before a column's start. Zero columns pad the width to whole tiles of WIDTH.
    values: np.ndarray
    #: For each column, the series that it was cut from.
    series: np.ndarray
    #: Rows of (column, first, stop): compare that column with first..stop-1, none of which starts later.
    jobs: np.ndarray
    #: For each job, the number of rows that its pairs share.
    lengths: np.ndarray
    #: For each tile, the first row with a value.
    tile_starts: np.ndarray
    #: How many pairs of series the jobs cover.
    pairs: int
    #: For each job, how many rows before the last its pairs end. Only windows allow any.
    early: np.ndarray | int = 0


def complete_panel(x: np.ndarray) -> Panel:
    """With nothing missing, each column meets those before it."""
    rows, count = x.shape
    values, series = np.zeros((rows, -(-count // WIDTH) * WIDTH)), np.arange(count)
    values[:, :count] = x
    jobs, tile_starts = series[1:, None] * np.array([1, 0, 1]), np.zeros(values.shape[1] // WIDTH, np.int64)
    return Panel(values, series, jobs, np.full(count - 1, rows), tile_starts, count * (count - 1) // 2)


def cut_panel(x: np.ndarray, rows: np.ndarray, hosts: list[int], guests: list[int]) -> Panel:
    """On these rows, each host meets each guest, or with no guests the other hosts.

    Both are in order of their starts. A pair goes to the column that starts later, since it has its length.
    """
    series = np.array(hosts + guests)
    values = np.zeros((len(rows), -(-len(series) // WIDTH) * WIDTH))
    values[:, : len(series)] = x[np.ix_(rows, series)]
    missing = np.isnan(values)
    values[missing] = 0
    starts = missing.sum(axis=0)
    starts[len(series) :] = len(rows)

    columns, split = np.arange(len(series)), len(hosts)
    firsts, stops = np.zeros_like(columns), columns
    if guests:
        of_hosts, of_guests = starts[:split], starts[split : len(series)]
        firsts[:split] = split
        # Where the starts are equal, the host takes the pair.
        stops = np.r_[split + of_guests.searchsorted(of_hosts, "right"), of_hosts.searchsorted(of_guests)]
    jobs = np.column_stack([columns, firsts, stops])[firsts < stops]
    lengths, tile_starts = len(rows) - starts[jobs[:, 0]], starts.reshape(-1, WIDTH).min(axis=1)
    return Panel(values, series, jobs, lengths, tile_starts, int((stops - firsts).sum()))


def windowed_panel(x: np.ndarray, missing: np.ndarray, window: int) -> Panel | None:
    """All the pairs, if each series holds a whole window, has no gaps, and lies within all longer ones."""
    lengths = len(x) - missing.sum(axis=0)
    series = np.argsort(-lengths, kind="stable")
    lengths, starts, early = (
        lengths[series],
        missing.argmin(axis=0)[series],
        missing[::-1].argmin(axis=0)[series],
    )
    nested = (starts[:-1] <= starts[1:]).all() and (early[:-1] <= early[1:]).all()
    if lengths[-1] < window or not nested or (starts + lengths + early < len(x)).any():
        return None
    panel = complete_panel(np.where(missing, 0, x)[:, series])
    return replace(
        panel, series=series, lengths=lengths[1:], tile_starts=starts[::WIDTH].copy(), early=early[1:]
    )
