"""Fill a whole matrix: in panels where many series share a calendar, and else in batches of pairs."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NoReturn

import numpy as np
from numba import float64

from covclust.core.errors import InputError
from covclust.core.kernels.batches import Batches
from covclust.core.kernels.compiled import kernel, writes
from covclust.core.kernels.lanes import WIDTH
from covclust.core.kernels.panels import Panel, complete_panel, cut_panel
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Request
from covclust.core.progress import Progress

#: With fewer series on a calendar than this, a panel saves less than it costs to set up.
_FEWEST_IN_PANEL = WIDTH

#: Pairs times rows that are listed at once. It bounds memory, and the time between reports of progress.
_MOST_PAIR_ROWS = 20_000_000

#: Adds its pairs to the matrix, on one side of the diagonal, and may return a bound on their errors.
Add = Callable[..., float | None]


def over_all_pairs(
    x: np.ndarray, request: Request, add_panel: Add, add_batches: Add
) -> tuple[np.ndarray, float]:
    """The matrix that the two functions fill, and the largest error that they report."""
    count = x.shape[1]
    d, error = np.zeros((count, count)), 0.0
    with (
        Workers(request.threads) as workers,
        Progress("Comparing series", count * (count - 1) / 2) as advance,
    ):
        for part in _parts(x, request.names):
            add = add_panel if isinstance(part, Panel) else add_batches
            error = max(error, add(part, d, workers, advance) or 0.0)
    mirror(d)
    return d, error


def _parts(x: np.ndarray, names: Sequence[object]) -> Iterator[Panel | Batches]:
    """Panels and batches that cover each pair of series exactly once."""
    missing = np.isnan(x)
    if not missing.any():
        yield complete_panel(x)
        return
    observed = np.ascontiguousarray(~missing.T)
    calendars = _common_calendars(observed)
    meetings = [(hosts, hosts[:0]) for hosts in calendars] + list(combinations(calendars, 2))
    for hosts, guests in meetings:
        # The first of a calendar's series starts earliest, so it has all the rows that any of them has.
        rows = np.flatnonzero(observed[[hosts[0], *guests[:1]]].all(axis=0))
        panel = cut_panel(x, rows, hosts, guests)
        if (fewest := panel.lengths.min()) < 2:
            _refuse(panel.series[panel.jobs[panel.lengths.argmin(), :2]], fewest, names)
        yield panel

    in_panels = np.zeros(len(observed), bool)
    for members in calendars:
        in_panels[members] = True
    if not in_panels.all():
        yield from _batches(np.ascontiguousarray(x.T), observed, in_panels, names)


def _common_calendars(observed: np.ndarray) -> list[np.ndarray]:
    """The sets of series that are worth a panel, each in order of its series' starts."""
    starts = observed.argmax(axis=1)
    # The rows before a series' start count as on its calendar, so that a late start makes no new one.
    bits = np.packbits(np.logical_or.accumulate(observed, axis=1) == observed, axis=1)
    members: dict[bytes, list[int]] = {}
    for series in np.argsort(starts, kind="stable").tolist():
        members.setdefault(bits[series].tobytes(), []).append(series)
    fewest = min(_FEWEST_IN_PANEL, len(observed))
    return [np.array(group) for group in members.values() if len(group) >= fewest]


def _batches(
    values: np.ndarray, observed: np.ndarray, in_panels: np.ndarray, names: Sequence[object]
) -> Iterator[Batches]:
    """Each series that is in no panel meets those that are, and the others before it."""
    count, rows = values.shape
    words = np.zeros((count, -(-rows // 64)), np.uint64)
    words.view(np.uint8)[:, : -(-rows // 8)] = np.packbits(observed, axis=1)
    loose = np.flatnonzero(~in_panels)
    at_once = max(1, _MOST_PAIR_ROWS // (count * max(rows, 100)))
    for head in range(0, len(loose), at_once):
        chosen = loose[head : head + at_once]
        position, other = np.nonzero(in_panels | (np.arange(count) < chosen[:, None]))
        if not len(other):
            continue
        pairs = np.zeros((-(-len(other) // WIDTH) * WIDTH, 2), np.int64)
        pairs[: len(other), 0], pairs[: len(other), 1] = chosen[position], other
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


@kernel(writes(float64, 2))
def mirror(d: np.ndarray) -> None:
    """d += d.T without a copy, in squares that stay in cache. Each pair was written on one side only."""
    side = 32
    for top in range(0, len(d), side):
        for left in range(0, top + 1, side):
            for i in range(top, min(top + side, len(d))):
                for j in range(left, min(left + side, i)):
                    d[i, j] = d[j, i] = d[i, j] + d[j, i]
