"""Turn series with any gaps into panels that have none, and say which columns to compare.

A pair is compared on the rows that both have. Every measure looks back from the last of those rows, so a
series needs only one column for all its partners that differ from it by a later start. It needs another
for each other way in which a partner's gaps or early end cut it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba import float64, int64, uint8

from covclust.core.errors import InputError
from covclust.core.kernels.compiled import kernel, reads, writes
from covclust.core.kernels.lanes import WIDTH

#: A panel is closed once it has this many values or columns, which bounds memory when gaps are many.
_MOST_VALUES, _MOST_COLUMNS = 2_000_000, 2048


@dataclass(frozen=True)
class Panel:
    """Columns that end on the same row, and the pairs of them that are wanted."""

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

    @property
    def pairs(self) -> int:
        """How many pairs of series the jobs cover."""
        return int((self.jobs[:, 2] - self.jobs[:, 1]).sum())


class _Meeting(NamedTuple):
    """Each host meets each guest on the rows of a calendar, which has a bit for each row."""

    calendar: int
    hosts: list[int]
    guests: list[int]
    hosts_meet_each_other: bool


def panels(increments: np.ndarray, names: Sequence[object]) -> Iterator[Panel]:
    """Panels whose jobs cover each pair of series exactly once."""
    observed = ~np.isnan(increments)
    if observed.all():
        yield _complete_panel(increments)
        return
    starts = observed.argmax(axis=0)
    most_columns = min(_MOST_COLUMNS, _MOST_VALUES // len(increments))
    batch: list[_Meeting] = []
    columns = 0
    for meeting in _meetings(observed, starts):
        batch.append(meeting)
        columns += len(meeting.hosts) + len(meeting.guests)
        if columns >= most_columns:
            yield _panel(increments, starts, batch, names)
            batch, columns = [], 0
    if batch:
        yield _panel(increments, starts, batch, names)


def _complete_panel(increments: np.ndarray) -> Panel:
    """With nothing missing there is nothing to cut, and each column meets those before it."""
    rows, count = increments.shape
    values, series = np.zeros((rows, -(-count // WIDTH) * WIDTH)), np.arange(count)
    values[:, :count] = increments
    jobs = series[1:, None] * np.array([1, 0, 1])
    return Panel(values, series, jobs, np.full(count - 1, rows), np.zeros(values.shape[1] // WIDTH, np.int64))


def _meetings(observed: np.ndarray, starts: np.ndarray) -> Iterator[_Meeting]:
    # The rows before a series' start count as on its calendar, so that a late start makes no new one.
    open_rows = observed | (np.arange(len(observed))[:, None] < starts)
    members: dict[int, list[int]] = {}
    for series, bits in enumerate(np.packbits(np.ascontiguousarray(open_rows.T), axis=1, bitorder="little")):
        members.setdefault(int.from_bytes(bits.tobytes(), "little"), []).append(series)
    calendars = sorted(members, key=int.bit_count)
    for position, calendar in enumerate(calendars):
        hosts = members[calendar]
        guests: dict[int, list[int]] = {calendar: []} if len(hosts) > 1 else {}
        for other in calendars[position + 1 :]:
            guests.setdefault(calendar & other, []).extend(members[other])
        for shared, invited in guests.items():
            yield _Meeting(shared, hosts, invited, shared == calendar)


def _panel(
    increments: np.ndarray, starts: np.ndarray, batch: list[_Meeting], names: Sequence[object]
) -> Panel:
    rows = len(increments)
    # Sides 2i and 2i+1 are meeting i's hosts and guests. Columns are sorted by side, then by start.
    sides = [side for meeting in batch for side in (meeting.hosts, meeting.guests)]
    side = np.repeat(np.arange(len(sides)), [len(members) for members in sides])
    series = np.array([member for members in sides for member in members])
    series = series[np.lexsort((starts[series], side))]
    jobs = _jobs(side, starts[series], np.array([meeting.hosts_meet_each_other for meeting in batch]))

    packed = b"".join(meeting.calendar.to_bytes((rows + 7) // 8, "little") for meeting in batch)
    calendars = np.unpackbits(np.frombuffer(packed, np.uint8), bitorder="little").reshape(len(batch), -1)
    values = np.zeros((int(calendars.sum(axis=1).max()), -(-len(series) // WIDTH) * WIDTH))
    first_rows = np.full(values.shape[1], len(values))
    close_up(increments, series, calendars, side // 2, values, first_rows)

    lengths = len(values) - first_rows[jobs[:, 0]]
    if lengths.min() < 2:
        one, other = sorted(series[jobs[lengths.argmin(), :2]])
        raise InputError(
            f"Series {names[one]!r} and {names[other]!r} overlap too little: they share {lengths.min()} "
            "of the rows, and a comparison needs at least 2. Leave one of them out."
        )
    return Panel(values, series, jobs, lengths, first_rows.reshape(-1, WIDTH).min(axis=1))


def _jobs(side: np.ndarray, start: np.ndarray, hosts_meet: np.ndarray) -> np.ndarray:
    """Give each pair to the column that starts later, since its length sets the weights."""
    column, is_host = np.arange(len(side)), side % 2 == 0
    span = start.max() + 2
    key, opposite = side * span + start, (side ^ 1) * span
    # Where the starts are equal, the host takes the pair.
    across = np.column_stack(
        [column, key.searchsorted(opposite), key.searchsorted(opposite + start + is_host)]
    )
    among = np.column_stack([column, key.searchsorted(side * span), column])
    jobs = np.concatenate([among[is_host & hosts_meet[side // 2]], across])
    return jobs[jobs[:, 1] < jobs[:, 2]]


@kernel(
    reads(float64, 2), reads(int64, 1), reads(uint8, 2), reads(int64, 1), writes(float64, 2), writes(int64, 1)
)
def close_up(
    increments: np.ndarray,
    series: np.ndarray,
    calendars: np.ndarray,
    calendar_of: np.ndarray,
    values: np.ndarray,
    first_rows: np.ndarray,
) -> None:
    """Fill each column from the bottom up with its series' values on its calendar."""
    for row in range(len(increments) - 1, -1, -1):
        for column in range(len(series)):
            value = increments[row, series[column]]
            if calendars[calendar_of[column], row] and not np.isnan(value):
                first_rows[column] -= 1
                values[first_rows[column], column] = value
