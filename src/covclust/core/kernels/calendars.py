"""Deal out the pairs of series: to panels where many share their rows, and else to batches."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, NoReturn

import numpy as np

from covclust.core.errors import InputError
from covclust.core.kernels.batches import Batches
from covclust.core.kernels.lanes import WIDTH
from covclust.core.kernels.panels import Panel, complete_panel, cut_panel, windowed_panel

#: A column's features cost about as much as so many pairs in a batch. A panel costs as WIDTH more columns.
_PAIRS_A_COLUMN = 4

#: Pairs are listed in lots of about so many pairs times rows, which bounds memory and the time between
#: reports of progress. A lot of long series is larger, so that it has batches for every thread.
_LOT_PAIR_ROWS, _LEAST_LOT, _LARGEST_LOT = 20_000_000, 2_000, 200_000


def parts(x: np.ndarray, names: Sequence[object], window: int | None = None) -> Iterator[Panel | Batches]:
    """Panels and batches that cover each pair exactly once. With a `window`, a panel's may end early."""
    missing = np.isnan(x)
    if not missing.any():
        yield complete_panel(x)
        return
    if window and (whole := windowed_panel(x, missing, window)):
        yield whole
        return
    observed = np.ascontiguousarray(~missing.T)
    starts = observed.argmax(axis=1)
    calendars = _calendars(observed, starts)
    # For each two calendars, whether their series have met in a panel.
    met, pairs_left = np.zeros((len(calendars), len(calendars)), bool), math.comb(len(observed), 2)
    for rows, host, guests in _meetings(calendars, len(x)):
        invited = sorted((series for guest in guests for series in calendars[guest].series), key=starts.item)
        panel = cut_panel(x, rows, calendars[host].series, invited)
        if (fewest := panel.lengths.min()) < 2:
            _refuse(panel.series[panel.jobs[panel.lengths.argmin(), :2]], fewest, names)
        met[host, guests or host] = met[guests or host, host] = True
        pairs_left -= panel.pairs
        yield panel
    if pairs_left:
        calendar_of = np.empty(len(observed), np.int64)
        for position, calendar in enumerate(calendars):
            calendar_of[calendar.series] = position
        yield from _batches(np.ascontiguousarray(x.T), observed, calendar_of, met, names)


class _Calendar(NamedTuple):
    #: A bit for each row. The rows before a series' start are on it, so that a late start makes no new one.
    rows: int
    #: In order of their starts.
    series: list[int]


def _calendars(observed: np.ndarray, starts: np.ndarray) -> list[_Calendar]:
    """Those with the fewest rows come first."""
    open_rows = observed | (np.arange(observed.shape[1]) < starts[:, None])
    bits = np.packbits(open_rows, axis=1, bitorder="little")
    members: dict[int, list[int]] = {}
    for series in np.argsort(starts, kind="stable").tolist():
        members.setdefault(int.from_bytes(bits[series].tobytes(), "little"), []).append(series)
    return [_Calendar(rows, members[rows]) for rows in sorted(sorted(members), key=int.bit_count)]


def _meetings(calendars: list[_Calendar], rows: int) -> Iterator[tuple[np.ndarray, int, list[int]]]:
    """The rows, host and guests of each panel that is worth making. A host with no guests meets itself."""

    def listed(bits: int) -> np.ndarray:
        packed = np.frombuffer(bits.to_bytes(-(-rows // 8), "little"), np.uint8)
        return np.flatnonzero(np.unpackbits(packed, bitorder="little"))

    for host, calendar in enumerate(calendars):
        hosts = len(calendar.series)
        if hosts >= WIDTH or len(calendars) == 1:
            yield listed(calendar.rows), host, []
        if hosts <= _PAIRS_A_COLUMN:
            continue
        by_shared_rows: dict[int, list[int]] = {}
        for guest in range(host + 1, len(calendars)):
            by_shared_rows.setdefault(calendar.rows & calendars[guest].rows, []).append(guest)
        for shared, guests in by_shared_rows.items():
            invited = sum(len(calendars[guest].series) for guest in guests)
            if hosts * invited >= _PAIRS_A_COLUMN * (hosts + invited + WIDTH):
                yield listed(shared), host, guests


def _batches(
    values: np.ndarray,
    observed: np.ndarray,
    calendar_of: np.ndarray,
    met: np.ndarray,
    names: Sequence[object],
) -> Iterator[Batches]:
    """Each series meets those before it that it has not met in a panel."""
    count, rows = values.shape
    words = np.zeros((count, -(-rows // 64)), np.uint64)
    words.view(np.uint8)[:, : -(-rows // 8)] = np.packbits(observed, axis=1)
    lot = min(max(_LOT_PAIR_ROWS // rows, _LEAST_LOT), _LARGEST_LOT)
    series, at_once = np.arange(count), max(1, lot // count)
    for head in range(0, count, at_once):
        chosen = series[head : head + at_once, None]
        position, other = np.nonzero((series < chosen) & ~met[calendar_of[chosen], calendar_of])
        if not len(other):
            continue
        pairs = np.zeros((-(-len(other) // WIDTH) * WIDTH, 2), np.int64)
        pairs[: len(other), 0], pairs[: len(other), 1] = head + position, other
        lengths = np.bitwise_count(words[pairs[:, 0]] & words[pairs[:, 1]]).sum(axis=1, dtype=np.int64)
        if (fewest := lengths[: len(other)].min()) < 2:
            _refuse(pairs[lengths[: len(other)].argmin()], fewest, names)
        lengths[len(other) :] = 0
        longest_first = np.argsort(-lengths, kind="stable")
        yield Batches(values, pairs[longest_first], lengths[longest_first])


def _refuse(pair: np.ndarray, shared: int, names: Sequence[object]) -> NoReturn:
    one, other = (names[series] for series in sorted(pair))
    raise InputError(
        f"Series {one!r} and {other!r} overlap too little: they share {shared} "
        "of the rows, and a comparison needs at least 2. Leave one of them out."
    )
