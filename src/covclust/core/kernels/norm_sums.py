"""The loop over pairs: weighted sums of Frobenius distances between two series' matrices.

A series has one symmetric matrix for each step. Its lower triangle is stored row by row, so the leading
m x m block comes first, with entries off the diagonal times sqrt(2). Features are laid out as
[tile, step, entry, lane]: one series is set against the WIDTH series of a tile at once.
"""

import math
from typing import Any

import numpy as np
from numba import boolean, float32, float64, int64

from covclust.core.kernels.compiled import helper, inlined, kernel, reads, writes
from covclust.core.kernels.lanes import WIDTH, fma, load, magnitude, spread, sqrt, store, widen, zeros
from covclust.core.kernels.panels import Panel
from covclust.core.kernels.workers import Workers

#: Steps whose features are held at once. Two tiles of them fit a core's level 2 cache.
BLOCK = 64

#: Jobs that go through a tile together, so that it is fetched from memory once for them all.
_BUNDLE = 16


class NormSums:
    """Adds a panel's sums to the matrix `d`, one block of steps at a time.

    Args:
        block: The most steps that are added at once.
        weights: weights[u, m-1] multiplies the norm of order m at a pair's u-th step.
        orders: For each job, the largest m.
        shares: For each job, a factor on all its terms.
        nested: The norm of order m is of the leading m x m block, or else of row m alone.
        exact_steps: A pair's steps from this one on are summed in single precision.
    """

    def __init__(
        self,
        panel: Panel,
        d: np.ndarray,
        workers: Workers,
        *,
        block: int,
        weights: np.ndarray,
        orders: np.ndarray,
        shares: np.ndarray,
        nested: bool,
        exact_steps: int,
    ) -> None:
        order = weights.shape[1]
        shape = (len(panel.tile_starts), block, order * (order + 1) // 2, WIDTH)
        #: The block's features, for the caller to fill, in both precisions.
        self.doubles, self.singles = _aligned_zeros(shape, np.float64), _aligned_zeros(shape, np.float32)
        #: For each job, a bound on how much of any pair's sum was taken in single precision.
        self.single_parts = np.zeros(len(panel.jobs))
        self._workers = workers
        self._step_nanoseconds = 0.3 * order * (panel.pairs + WIDTH * len(panel.jobs))
        self._fixed = (
            *(self.doubles, self.singles, weights, weights.astype(np.float32), nested, exact_steps),
            *(panel.jobs, orders, shares, panel.series, d, self.single_parts),
        )

    def add(self, steps: int, offsets: np.ndarray, limits: np.ndarray) -> None:
        """Add the first `steps`. Step s is a job's step u = offset + s, and counts if 0 <= u < limit."""
        self._workers.run(add_norm_sums, steps * self._step_nanoseconds, steps, offsets, limits, *self._fixed)


def _aligned_zeros(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """An array that starts on a cache line, so that no vector straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    skip = -raw.ctypes.data % 64
    return raw[skip : skip + size].view(dtype).reshape(shape)


@helper
def _copy_column(
    features: np.ndarray, column: int, first: int, stop: int, own: np.ndarray, slot: int
) -> None:
    """In its tile a column takes a cache line for each value. The copy halves the traffic of the loop."""
    entries = own.shape[2]
    source = (column // WIDTH * features.shape[1] + first) * entries * WIDTH + column % WIDTH
    target = (slot * own.shape[1] + first) * entries
    for value in range((stop - first) * entries):
        own.flat[target + value] = features.flat[source + value * WIDTH]


@inlined
def _tile_sums(
    order: int,
    own: np.ndarray,
    slot: int,
    features: np.ndarray,
    tile: int,
    weights: np.ndarray,
    offset: int,
    nested: bool,
    first: int,
    stop: int,
) -> Any:
    """Steps first..stop-1 of one column against one tile. This is where the time goes."""
    zero = zeros(features)
    total = widen(zero)
    for step in range(first, stop):
        terms = squares = gap = zero
        entry = 0
        for m in range(order):
            squares = squares if nested else zero
            while 2 * entry < (m + 1) * (m + 2):  # LLVM would unroll a `for` before it knew the order.
                gap = spread(own, (slot, step, entry)) - load(features, (tile, step, entry, 0))
                squares = fma(gap, gap, squares)
                entry += 1
            # Square roots are the slowest part, and the norm of order 1 needs none.
            terms = fma(spread(weights, (offset + step, m)), sqrt(squares) if m else magnitude(gap), terms)
        total += widen(terms)
    return total


@inlined
def _unrolled_sums(order: int, where: Any) -> Any:
    """`_tile_sums`, a fifth to a half quicker: a constant order turns short loops into straight code."""
    if order == 1:
        return _tile_sums(1, *where)
    if order == 2:
        return _tile_sums(2, *where)
    if order == 3:
        return _tile_sums(3, *where)
    if order == 4:
        return _tile_sums(4, *where)
    if order == 5:
        return _tile_sums(5, *where)
    if order == 6:
        return _tile_sums(6, *where)
    if order == 7:
        return _tile_sums(7, *where)
    if order == 8:
        return _tile_sums(8, *where)
    return _tile_sums(order, *where)


@helper
def _job_steps(steps: int, offset: int, limit: int, exact_steps: int) -> tuple[int, int, int]:
    """A job's first step in the block, the first in single precision, and where it stops."""
    first = max(0, -offset)
    stop = max(first, min(steps, limit - offset))
    return first, min(max(first, exact_steps - offset), stop), stop


@kernel(
    *(int64, int64, int64, reads(int64, 1), reads(int64, 1)),
    *(reads(float64, 4), reads(float32, 4), reads(float64, 2), reads(float32, 2), boolean, int64),
    *(
        reads(int64, 2),
        reads(int64, 1),
        reads(float64, 1),
        reads(int64, 1),
        writes(float64, 2),
        writes(float64, 1),
    ),
)
def add_norm_sums(
    piece: int,
    pieces: int,
    steps: int,
    offsets: np.ndarray,
    limits: np.ndarray,
    doubles: np.ndarray,
    singles: np.ndarray,
    weights: np.ndarray,
    rough_weights: np.ndarray,
    nested: bool,
    exact_steps: int,
    jobs: np.ndarray,
    orders: np.ndarray,
    shares: np.ndarray,
    series: np.ndarray,
    d: np.ndarray,
    single_parts: np.ndarray,
) -> None:
    """One piece of `NormSums.add`."""
    own_doubles = np.empty((_BUNDLE, steps, doubles.shape[2]), np.float64)
    own_singles = np.empty((_BUNDLE, steps, doubles.shape[2]), np.float32)
    sums, largest = np.empty((2, WIDTH), np.float64), np.empty(_BUNDLE, np.float64)
    for head in range(piece * _BUNDLE, len(jobs), pieces * _BUNDLE):
        slots = range(min(_BUNDLE, len(jobs) - head))
        lowest, highest = len(series), 0
        for slot in slots:
            job = head + slot
            first, split, stop = _job_steps(steps, offsets[job], limits[job], exact_steps)
            _copy_column(doubles, jobs[job, 0], first, split, own_doubles, slot)
            _copy_column(singles, jobs[job, 0], split, stop, own_singles, slot)
            lowest, highest, largest[slot] = min(lowest, jobs[job, 1]), max(highest, jobs[job, 2]), 0.0
        for tile in range(lowest // WIDTH, (highest - 1) // WIDTH + 1):
            for slot in slots:
                job = head + slot
                offset, order = offsets[job], orders[job]
                first, split, stop = _job_steps(steps, offset, limits[job], exact_steps)
                partners = range(max(jobs[job, 1], tile * WIDTH), min(jobs[job, 2], (tile + 1) * WIDTH))
                if len(partners) == 0 or first >= stop:
                    continue
                exact = rough = zeros(sums)
                if first < split:
                    exact = _unrolled_sums(
                        order, (own_doubles, slot, doubles, tile, weights, offset, nested, first, split)
                    )
                if split < stop:
                    rough = _unrolled_sums(
                        order, (own_singles, slot, singles, tile, rough_weights, offset, nested, split, stop)
                    )
                store(sums, (0, 0), (exact + rough) * shares[job])
                store(sums, (1, 0), rough * shares[job])
                row, most = series[jobs[job, 0]], largest[slot]
                for partner in partners:
                    d[row, series[partner]] += sums[0, partner - tile * WIDTH]
                    most = max(most, sums[1, partner - tile * WIDTH])
                largest[slot] = most
        for slot in slots:
            single_parts[head + slot] += largest[slot]
