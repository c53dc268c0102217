"""The paper's dissimilarity for all pairs at once, in its `paper`, `plain` and `matlab` forms.

Drop the first value of each window in nu(m, l), and what is left is nu(m-1, l+1). So all the matrices whose
first window ends on row r = l + m - 1 are leading blocks of one matrix,

    A(r)[a, b] = the mean over t >= r of x[t-a] x[t-b],

and the first column of nu(m, l) is row m of its lower triangle. Each row r is one step: one matrix a series,
from which the norms of all orders m come as running sums. This file has the kernel for panels, and
covariance_batches.py the one for pairs that have rows of their own.
"""

import math
from functools import partial

import numpy as np
from numba import boolean, float32, float64, int64

from covclust.core.kernels.compiled import kernel, reads, writes
from covclust.core.kernels.covariance_batches import add_batches
from covclust.core.kernels.form import SINGLE_ROUNDING, Form, error_bound, orders_of
from covclust.core.kernels.lanes import WIDTH, load, log_magnitude, magnitude, store, where_less, widen, zeros
from covclust.core.kernels.late_rows import add_late_rows
from covclust.core.kernels.log_star import SINGLE_ERROR, log_star_gap
from covclust.core.kernels.norm_sums import BLOCK, NormSums
from covclust.core.kernels.pairs import over_all_pairs
from covclust.core.kernels.panels import Panel
from covclust.core.kernels.windows import window_layout
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Request
from covclust.core.progress import Advance

#: After so many times the exact steps, leaving a step out costs as little accuracy as singles do before.
_LAST_FACTOR = 256


def covariance_matrix(increments: np.ndarray, request: Request, form: Form) -> tuple[np.ndarray, float]:
    """The matrix, and a bound on what any entry lost by fewer digits after a pair's exact steps."""
    adders = partial(add_panel, form), partial(add_batches, form)
    # A panel rounds otherwise than a batch, so only a hasty matrix takes the panel that windows allow.
    return over_all_pairs(increments, request, *adders, form.window if form.hasty else None)


def add_panel(form: Form, panel: Panel, d: np.ndarray, workers: Workers, advance: Advance) -> float:
    """Add the panel's pairs to `d`. Returns a bound on what fewer digits cost any of them."""
    rows = len(panel.values)
    spans, counts = window_layout(panel.lengths, form.window, form.windows)
    orders = orders_of(spans)
    longest, order = int(spans.max()), int(orders.max())
    weights, exact_steps = form.weights(longest, order), form.exact_steps
    last_step = form.kept_steps or _LAST_FACTOR * exact_steps
    # A block is part of one long window, or several short ones end to end.
    together = 1
    if longest <= min(exact_steps or last_step, last_step, BLOCK) and counts.max() > 1:
        together = (2 if exact_steps else 6) * BLOCK // longest
        last_step = together * longest
        exact_steps = last_step if exact_steps else 0
    sums = NormSums(
        panel,
        d,
        workers,
        block=together * min(longest, BLOCK),
        weights=np.tile(weights, (together, 1)),
        orders=orders,
        shares=1 / counts,
        nested=form.nested,
        exact_steps=exact_steps,
    )
    suffix_sums = np.empty_like(sums.doubles[:, 0], order="C")
    peaks = np.zeros((len(panel.tile_starts), WIDTH))

    first_ends = rows - panel.early - panel.lengths + spans
    stop_ends, shortest = first_ends + counts, int(spans.min())
    ends = range(int(first_ends.min()), int(stop_ends.max()))
    # Blocks are counted from the last row, so that a pair's sum rounds the same way in any panel.
    for edge in range(ends.start - (ends.start - rows - 1) % together, ends.stop, together):
        end, stop_end = max(edge, ends.start), min(edge + together, ends.stop)
        windows, begin = stop_end - end, end - longest
        # Each job takes the block's windows from the one where it joins, and the last `span` steps of each.
        joins = np.maximum(first_ends, end)
        limits = np.minimum((np.minimum(stop_ends, stop_end) - joins) * spans, last_step)
        offsets = spans - (joins - end + 1) * longest
        if limits.max() <= 0:
            continue
        late = min(end, end - shortest + last_step) if form.hasty else end
        doubles_before = end - shortest + exact_steps if exact_steps else 0
        for stop in range(late, begin, -BLOCK):
            first = max(begin, stop - BLOCK)
            steps = windows * (stop - first)
            workers.run(
                fill_features,
                (steps + (stop == late) * (end - late) / 10) * suffix_sums.size,
                *(panel.values, panel.tile_starts, first, stop, late, end, windows, order),
                *(form.logarithm, form.nested, form.hasty, doubles_before, begin + exact_steps),
                *(suffix_sums, sums.doubles, sums.singles, peaks),
            )
            if first < end - shortest + last_step:
                sums.add(steps, offsets + (first - begin), limits)
            advance(panel.pairs * steps / (len(ends) * (late - begin)))

    # A gap is at most twice the largest feature. Rounding moves it by a share of that, and omitting by all.
    widest = 2 * peaks.max()
    gap_error = 2 * (SINGLE_ERROR + SINGLE_ROUNDING * widest) if form.hasty else SINGLE_ROUNDING * widest
    single_error = error_bound(weights[exact_steps:], gap_error, sums.single_parts.max())
    return single_error + error_bound(weights[last_step:], widest)


@kernel(
    *(int64, int64, reads(float64, 2), reads(int64, 1), int64, int64, int64, int64, int64, int64),
    *(boolean, boolean, boolean, int64, int64),
    *(writes(float64, 3), writes(float64, 4), writes(float32, 4), writes(float64, 2)),
)
def fill_features(
    piece: int,
    pieces: int,
    values: np.ndarray,
    tile_starts: np.ndarray,
    first: int,
    stop: int,
    late: int,
    end: int,
    windows: int,
    order: int,
    logarithm: bool,
    symmetric: bool,
    hasty: bool,
    doubles_before: int,
    singles_from: int,
    suffix_sums: np.ndarray,
    doubles: np.ndarray,
    singles: np.ndarray,
    peaks: np.ndarray,
) -> None:
    """f(A(r)) for rows first..stop-1 of the window that stops at `end`. Call it for the last rows first.

    The first call stops at `late`, and the rows from there on only enter the sums.
    With several `windows`, each lies one row below the one before, and its steps follow that one's.
    `symmetric` keeps the signs and counts entries off the diagonal twice. The authors' code does neither.
    If `hasty`, a logarithm that is only wanted in single precision is taken in it.
    """
    zero = zeros(values)
    off_diagonal = math.sqrt(2) if symmetric else 1.0
    for tile in range(piece, len(tile_starts), pieces):
        peak = load(peaks, (tile, 0))
        for window in range(windows):
            for entry in range(suffix_sums.shape[1] if stop == late else 0):
                store(suffix_sums, (tile, entry, 0), zero)
            if stop == late < end:
                add_late_rows(values, tile * WIDTH, late, end, zero + end, order, suffix_sums[tile])
            for place in range(stop - 1, max(first, tile_starts[tile] - window) - 1, -1):
                row, step = place + window, window * (stop - first) + place - first
                share, entry = 1 / (end - place), 0
                for a in range(order):
                    earlier = load(values, (row - a, tile * WIDTH)) if a <= row else zero
                    for b in range(a + 1):
                        later = load(values, (row - b, tile * WIDTH)) if b <= row else zero
                        # Not fused: log* jumps at 0, so products that cancel must cancel exactly.
                        total = load(suffix_sums, (tile, entry, 0)) + earlier * later
                        store(suffix_sums, (tile, entry, 0), total)
                        feature = total * share
                        if hasty and place >= doubles_before:
                            feature = widen(log_star_gap(total, zero, zero + share, False, singles))
                        elif logarithm:
                            feature = log_magnitude(feature)
                        if logarithm and symmetric:
                            feature = where_less(total, zero, zero - feature, feature)
                        size = magnitude(feature)
                        if b < a:
                            feature *= off_diagonal
                        if place < doubles_before:
                            store(doubles, (tile, step, entry, 0), feature)
                        if place >= singles_from:
                            store(singles, (tile, step, entry, 0), feature)
                            peak = where_less(peak, size, size, peak)
                        entry += 1
        store(peaks, (tile, 0), peak)
