"""The paper's dissimilarity for all pairs at once, in its `paper`, `plain` and `matlab` forms.

Drop the first value of each window in nu(m, l), and what is left is nu(m-1, l+1). So all the matrices whose
first window ends on row r = l + m - 1 are leading blocks of one matrix,

    A(r)[a, b] = the mean over t >= r of x[t-a] x[t-b],

and the first column of nu(m, l) is row m of its lower triangle. Each row r is one step: one matrix a series,
from which the norms of all orders m come as running sums.
"""

import math
from functools import partial

import numpy as np
from numba import boolean, float32, float64, int64

from covclust.core.kernels.compiled import kernel, reads, writes
from covclust.core.kernels.covariance_batches import add_batches
from covclust.core.kernels.form import SINGLE_ROUNDING, Form, error_bound, orders_of
from covclust.core.kernels.lanes import WIDTH, load, log_magnitude, magnitude, store, where_less, zeros
from covclust.core.kernels.norm_sums import BLOCK, NormSums
from covclust.core.kernels.pairs import over_all_pairs
from covclust.core.kernels.panels import Panel
from covclust.core.kernels.windows import window_layout
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Measure, Request
from covclust.core.progress import Advance


def covariance_matrix(
    increments: np.ndarray, request: Request, measure: Measure, exact_steps: int | None = None
) -> tuple[np.ndarray, float]:
    """The matrix, and a bound on what any entry lost by fewer digits after a pair's first `exact_steps`."""
    form = Form(measure, request.window, request.windows, exact_steps or len(increments))
    return over_all_pairs(increments, request, partial(add_panel, form), partial(add_batches, form))


def add_panel(form: Form, panel: Panel, d: np.ndarray, workers: Workers, advance: Advance) -> float:
    """Add the panel's pairs to `d`. Returns a bound on what single precision cost any of them."""
    rows = len(panel.values)
    spans, counts = window_layout(panel.lengths, form.window, form.windows)
    orders = orders_of(spans)
    longest, order = int(spans.max()), int(orders.max())
    weights, exact_steps, nested = form.weights(longest, order), form.exact_steps, form.nested
    sums = NormSums(
        panel,
        d,
        workers,
        weights=weights,
        orders=orders,
        shares=1 / counts,
        nested=nested,
        exact_steps=exact_steps,
    )
    suffix_sums = np.empty_like(sums.doubles[:, 0], order="C")
    peaks = np.zeros((len(panel.tile_starts), WIDTH))

    first_ends = rows - panel.lengths + spans
    ends = range(int(first_ends.min()), int((first_ends + counts).max()))
    pairs_a_window = panel.pairs / len(ends)
    for end in ends:
        limits = np.where((first_ends <= end) & (end < first_ends + counts), spans, 0)
        begin, last_exact = end - int(limits.max()), end - int(spans.min()) + exact_steps
        suffix_sums[:] = 0
        for stop in range(end, begin, -BLOCK):
            first = max(begin, stop - BLOCK)
            workers.run(
                fill_features,
                (stop - first) * suffix_sums.size,
                *(panel.values, panel.tile_starts, first, stop, end, order, form.logarithm, nested),
                *(last_exact, begin + exact_steps, suffix_sums, sums.doubles, sums.singles, peaks),
            )
            sums.add(stop - first, first - (end - spans), limits)
            advance(pairs_a_window * (stop - first) / (end - begin))

    # Rounding the features moves each gap by at most two roundings of the largest.
    return error_bound(weights[exact_steps:], 2 * SINGLE_ROUNDING * peaks.max(), sums.single_parts.max())


@kernel(
    *(int64, int64, reads(float64, 2), reads(int64, 1), int64, int64, int64, int64, boolean, boolean),
    *(int64, int64, writes(float64, 3), writes(float64, 4), writes(float32, 4), writes(float64, 2)),
)
def fill_features(
    piece: int,
    pieces: int,
    values: np.ndarray,
    tile_starts: np.ndarray,
    first: int,
    stop: int,
    end: int,
    order: int,
    logarithm: bool,
    symmetric: bool,
    doubles_before: int,
    singles_from: int,
    suffix_sums: np.ndarray,
    doubles: np.ndarray,
    singles: np.ndarray,
    peaks: np.ndarray,
) -> None:
    """f(A(r)) for rows first..stop-1 of the window that stops at `end`. Call it for the last rows first.

    `symmetric` keeps the signs and counts entries off the diagonal twice. The authors' code does neither.
    """
    zero = zeros(values)
    off_diagonal = math.sqrt(2) if symmetric else 1.0
    for tile in range(piece, len(tile_starts), pieces):
        peak = load(peaks, (tile, 0))
        for row in range(stop - 1, max(first, tile_starts[tile]) - 1, -1):
            share = 1 / (end - row)
            entry = 0
            for a in range(order):
                earlier = load(values, (row - a, tile * WIDTH)) if a <= row else zero
                for b in range(a + 1):
                    later = load(values, (row - b, tile * WIDTH)) if b <= row else zero
                    # Not fused: log* jumps at 0, so products that cancel must cancel exactly.
                    total = load(suffix_sums, (tile, entry, 0)) + earlier * later
                    store(suffix_sums, (tile, entry, 0), total)
                    feature = total * share
                    if logarithm:
                        feature = log_magnitude(feature)
                        if symmetric:
                            feature = where_less(total, zero, zero - feature, feature)
                    size = magnitude(feature)
                    if b < a:
                        feature *= off_diagonal
                    if row < doubles_before:
                        store(doubles, (tile, row - first, entry, 0), feature)
                    if row >= singles_from:
                        store(singles, (tile, row - first, entry, 0), feature)
                        peak = where_less(peak, size, size, peak)
                    entry += 1
        store(peaks, (tile, 0), peak)
