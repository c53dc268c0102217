"""The log-Euclidean measure's features: matrix logarithms of 2 x 2 matrices, in closed form."""

import math
from typing import Any

import numpy as np
from numba import float64, int64

from covclust.core.choices import LOG_EUCLIDEAN_WINDOW
from covclust.core.kernels.batches import Batches, aligned_lanes, close_up
from covclust.core.kernels.compiled import helper, kernel, reads, writes
from covclust.core.kernels.lanes import WIDTH, load, log_magnitude, sqrt, store, where_less, zeros
from covclust.core.kernels.norm_sums import BLOCK, NormSums
from covclust.core.kernels.panels import Panel
from covclust.core.kernels.windows import window_layout
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Request
from covclust.core.progress import Advance

#: The least eigenvalue, as a share of the whole series' mean square. It keeps a frozen stretch finite.
FLOOR = 1e-12


def add_panel(
    request: Request,
    mean_squares: np.ndarray,
    panel: Panel,
    d: np.ndarray,
    workers: Workers,
    advance: Advance,
) -> None:
    """Add the panel's pairs to `d`. Each window is one step."""
    rows, width = panel.values.shape
    spans, counts = window_layout(panel.lengths, request.window or LOG_EUCLIDEAN_WINDOW, request.windows)
    weights = np.tile([0.0, 1.0], (int(counts.max()), 1))  # Only the whole 2 x 2 matrix counts.
    orders = np.full(len(spans), 2)
    sums = NormSums(
        panel,
        d,
        workers,
        block=min(BLOCK, rows),
        weights=weights,
        orders=orders,
        shares=1 / counts,
        nested=True,
        exact_steps=rows,
    )
    scales = np.ones(width)
    scales[: len(panel.series)] = mean_squares[panel.series]

    starts = rows - panel.lengths
    for span in np.unique(spans).tolist():  # A pair that is shorter than the window has a span of its own.
        chosen = spans == span
        limits = np.where(chosen, counts, 0)
        begin, end = int(starts[chosen].min()), int((starts + counts)[chosen].max())
        pairs = int((panel.jobs[chosen, 2] - panel.jobs[chosen, 1]).sum())
        # Blocks are counted from the last row, so that a pair's sum rounds the same way in any panel.
        for edge in range(begin - (begin - rows) % BLOCK, end, BLOCK):
            first = max(edge, begin)
            steps = min(edge + BLOCK, end) - first
            arguments = (panel.values, scales, first, steps, span, sums.doubles)
            workers.run(fill_matrix_logarithms, steps * width * (5 + span / 4), *arguments)
            sums.add(steps, first - starts, limits)
            advance(pairs * steps / (end - begin))


@kernel(int64, int64, reads(float64, 2), reads(float64, 1), int64, int64, int64, writes(float64, 4))
def fill_matrix_logarithms(
    piece: int,
    pieces: int,
    values: np.ndarray,
    mean_squares: np.ndarray,
    first: int,
    steps: int,
    span: int,
    features: np.ndarray,
) -> None:
    """The matrix logarithm of nu(2, 1) for the windows of `span` rows that start at first, first + 1, ..."""
    zero = zeros(values)
    for tile in range(piece, len(features), pieces):
        mean_square = load(mean_squares, (tile * WIDTH,))
        log_scale, divisor = log_magnitude(mean_square), mean_square * (span - 1)
        for step in range(steps):
            # Summed afresh: a running sum would keep an outlier's rounding after it had left the window.
            upper = cross = lower = zero
            for row in range(first + step, first + step + span - 1):
                earlier, later = load(values, (row, tile * WIDTH)), load(values, (row + 1, tile * WIDTH))
                upper += earlier * earlier
                cross += earlier * later
                lower += later * later
            entries = _matrix_logarithm(upper / divisor, cross / divisor, lower / divisor, log_scale, zero)
            for entry in range(3):
                store(features, (tile, step, entry, 0), entries[entry])


@helper
def _matrix_logarithm(upper: Any, cross: Any, lower: Any, log_scale: Any, zero: Any) -> tuple[Any, Any, Any]:
    """Of a symmetric matrix times a scale. The entry off the diagonal comes second, times sqrt(2)."""
    # The eigenvalues are middle +- radius, and the logarithm has the same eigenvectors.
    floor, middle, tilt = zero + FLOOR, (upper + lower) * 0.5, (upper - lower) * 0.5
    radius = sqrt(tilt * tilt + cross * cross)
    large, small = middle + radius, middle - radius
    log_large = log_magnitude(where_less(large, floor, floor, large))
    log_small = log_magnitude(where_less(small, floor, floor, small))
    level = (log_large + log_small) * 0.5 + log_scale
    slope = (log_large - log_small) / (radius * 2 + 1e-300)
    return level + slope * tilt, slope * cross * math.sqrt(2), level - slope * tilt


def add_batches(
    request: Request,
    mean_squares: np.ndarray,
    batches: Batches,
    d: np.ndarray,
    workers: Workers,
    advance: Advance,
) -> None:
    """Add the batches' pairs to `d`."""
    spans, counts = window_layout(batches.lengths, request.window or LOG_EUCLIDEAN_WINDOW, request.windows)
    layout = np.array([spans, counts, *mean_squares[batches.pairs.T]], np.float64)
    nanoseconds = float(counts @ (10 + spans / 2))
    workers.run(add_mean_distances, nanoseconds, batches.values, batches.pairs, batches.lengths, layout, d)
    advance(int(np.count_nonzero(batches.lengths)))


@kernel(
    int64, int64, reads(float64, 2), reads(int64, 2), reads(int64, 1), reads(float64, 2), writes(float64, 2)
)
def add_mean_distances(
    piece: int,
    pieces: int,
    values: np.ndarray,
    pairs: np.ndarray,
    lengths: np.ndarray,
    layout: np.ndarray,
    d: np.ndarray,
) -> None:
    """One piece of the batches. `layout` has each pair's span, count of windows, and two mean squares."""
    zero = zeros(values)
    shared, entries = aligned_lanes(values.shape[1] + 1), aligned_lanes(3)
    for head in range(piece * WIDTH, len(pairs), pieces * WIDTH):
        close_up(values, pairs, head, lengths[head], shared)
        spans, counts, total = load(layout, (0, head)), load(layout, (1, head)), zero
        for first in range(int(layout[1, head])):
            for side in range(2):
                upper = cross = lower = zero
                for step in range(1, int(layout[0, head])):
                    earlier = where_less(zero + step, spans, load(shared, (first + step - 1, side, 0)), zero)
                    later = load(shared, (first + step, side, 0))
                    upper += earlier * earlier
                    cross += earlier * later
                    lower += later * later
                mean_square = load(layout, (2 + side, head))
                log_scale, divisor = log_magnitude(mean_square), mean_square * (spans - 1)
                found = _matrix_logarithm(upper / divisor, cross / divisor, lower / divisor, log_scale, zero)
                for entry in range(3):
                    store(entries, (entry, side, 0), found[entry])
            squares = zero
            for entry in range(3):
                gap = load(entries, (entry, 0, 0)) - load(entries, (entry, 1, 0))
                squares += gap * gap
            total += where_less(zero + first, counts, sqrt(squares), zero)
        store(entries, (0, 0, 0), total / counts)
        for lane in range(WIDTH):
            if lengths[head + lane]:
                d[pairs[head + lane, 0], pairs[head + lane, 1]] = entries[0, 0, lane]
