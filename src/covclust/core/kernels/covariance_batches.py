"""The paper's dissimilarity for pairs that have rows of their own. covariance.py explains A(r) and steps.

No feature serves a second pair, so none is stored: each entry of A(r) goes straight into its norm.
"""

from typing import Any

import numpy as np
from numba import boolean, float32, float64, int64

from covclust.core.kernels.batches import Batches, aligned_lanes, close_up
from covclust.core.kernels.compiled import helper, kernel, reads, writes
from covclust.core.kernels.form import Form, error_bound, orders_of
from covclust.core.kernels.lanes import (
    WIDTH,
    fma,
    load,
    magnitude,
    rounded,
    spread,
    sqrt,
    store,
    where_less,
    widen,
    zeros,
)
from covclust.core.kernels.late_rows import add_late_rows
from covclust.core.kernels.log_star import CRUDE_ERROR, SINGLE_ERROR, crude_log_star_gap, log_star_gap
from covclust.core.kernels.windows import window_layout
from covclust.core.kernels.workers import Workers
from covclust.core.progress import Advance

#: After so many times the exact steps, the crude logarithm costs as little accuracy as singles do before.
_CRUDE_FACTOR = 32

#: A call takes the windows of a batch that have so many steps in all, about a tenth of a second's work.
_MOST_STEPS = 1_000_000


def add_batches(form: Form, batches: Batches, d: np.ndarray, workers: Workers, advance: Advance) -> float:
    """Add the batches' pairs to `d`. Returns a bound on what fewer digits cost any of them."""
    spans, counts = window_layout(batches.lengths, form.window, form.windows)
    orders = orders_of(spans)
    weights = form.weights(spans[0], orders[0])
    exact_steps, crude_from = form.exact_steps, form.kept_steps or _CRUDE_FACTOR * form.exact_steps
    layout, single_parts = np.array([spans, counts, orders], np.float64), np.zeros(len(spans))
    at_once = max(1, _MOST_STEPS // (form.window or 1))
    for first in range(0, counts[0], at_once):
        stop = min(first + at_once, counts[0])
        workers.run(
            add_windows,
            (stop - first) * float(spans @ (2 + orders**2 / 4)),
            *(batches.values, batches.pairs, batches.lengths, layout, first, stop),
            *(weights, weights.astype(np.float32), form.logarithm, form.nested, exact_steps, crude_from),
            *(d, single_parts),
        )
        advance(np.count_nonzero(spans) * (stop - first) / counts[0])
    single_error = error_bound(weights[exact_steps:], SINGLE_ERROR, single_parts.max())
    return single_error + error_bound(weights[crude_from:], CRUDE_ERROR)


@helper
def _step_sums(
    shared: np.ndarray,
    start: int,
    first: int,
    stop: int,
    spans: Any,
    orders: Any,
    order: int,
    weights: np.ndarray,
    logarithm: bool,
    nested: bool,
    crude_from: int,
    sums: np.ndarray,
) -> Any:
    """Steps first..stop-1 of the window at `start`, last first, in the precision of the weights.

    `sums` carries the suffix sums of both sides from one call to the next. This is where the time goes.
    """
    wide_zero, zero = zeros(shared), zeros(weights)
    total, orders = wide_zero, rounded(orders, weights)
    for step in range(stop - 1, first - 1, -1):
        # A lane whose window ends earlier keeps its sums at 0 until then, and so adds nothing.
        row, left = start + step, spans - step
        share = where_less(wide_zero, left, (wide_zero + 1) / left, wide_zero)
        terms = squares = zero
        entry, crude = 0, step >= crude_from
        for a in range(min(order, step + 1)):
            x = where_less(wide_zero, left, load(shared, (row - a, 0, 0)), wide_zero)
            y = where_less(wide_zero, left, load(shared, (row - a, 1, 0)), wide_zero)
            row_squares = gap = zero
            for b in range(a + 1):
                row_squares = fma(gap, gap, row_squares)
                # Not fused: log* jumps at 0, so products that cancel must cancel exactly.
                x_sum = load(sums, (entry, 0, 0)) + x * load(shared, (row - b, 0, 0))
                y_sum = load(sums, (entry, 1, 0)) + y * load(shared, (row - b, 1, 0))
                store(sums, (entry, 0, 0), x_sum)
                store(sums, (entry, 1, 0), y_sum)
                if crude:
                    gap = rounded(widen(crude_log_star_gap(x_sum, y_sum, share)), weights)
                elif not logarithm:
                    gap = rounded((x_sum - y_sum) * share, weights)
                elif nested:  # Two calls, so that each is compiled without the other's work.
                    gap = log_star_gap(x_sum, y_sum, share, True, weights)
                else:
                    gap = log_star_gap(x_sum, y_sum, share, False, weights)
                entry += 1
            # The last gap is on the diagonal. A whole matrix has each of the others twice.
            squares = fma(gap, gap, squares + row_squares * 2 if nested else row_squares)
            weight = where_less(zero + a, orders, spread(weights, (step, a)), zero)
            terms = fma(weight, sqrt(squares) if a else magnitude(gap), terms)
        total += widen(terms)
    return total


@kernel(
    *(int64, int64, reads(float64, 2), reads(int64, 2), reads(int64, 1), reads(float64, 2), int64, int64),
    *(reads(float64, 2), reads(float32, 2), boolean, boolean, int64, int64),
    *(writes(float64, 2), writes(float64, 1)),
)
def add_windows(
    piece: int,
    pieces: int,
    values: np.ndarray,
    pairs: np.ndarray,
    lengths: np.ndarray,
    layout: np.ndarray,
    first: int,
    stop: int,
    weights: np.ndarray,
    rough_weights: np.ndarray,
    logarithm: bool,
    nested: bool,
    exact_steps: int,
    crude_from: int,
    d: np.ndarray,
    single_parts: np.ndarray,
) -> None:
    """Windows first..stop-1 of one piece of the batches. `layout` has each pair's span, count and order.

    Steps that have no weights are left out.
    """
    zero, entries = zeros(values), weights.shape[1] * (weights.shape[1] + 1) // 2
    shared, sums = aligned_lanes(values.shape[1] + 1), aligned_lanes(entries)
    for head in range(piece * WIDTH, len(pairs), pieces * WIDTH):
        close_up(values, pairs, head, lengths[head], shared)
        span, count, order = int(layout[0, head]), int(layout[1, head]), int(layout[2, head])
        counts, orders = load(layout, (1, head)), load(layout, (2, head))
        kept = min(span, len(weights))
        split = min(kept, exact_steps)
        exact = rough = zero
        for start in range(first, min(stop, count)):
            spans = where_less(zero + start, counts, load(layout, (0, head)), zero)
            for entry in range(entries):
                store(sums, (entry, 0, 0), zero)
                store(sums, (entry, 1, 0), zero)
            if kept < span:
                for side in range(2):
                    rows = shared.reshape((-1, 2 * WIDTH))
                    add_late_rows(
                        rows, side * WIDTH, start + kept, start + span, spans + start, order, sums[:, side]
                    )
            rough += _step_sums(
                shared,
                start,
                split,
                kept,
                spans,
                orders,
                order,
                rough_weights,
                logarithm,
                nested,
                crude_from,
                sums,
            )
            exact += _step_sums(
                shared, start, 0, split, spans, orders, order, weights, logarithm, nested, crude_from, sums
            )
        store(sums, (0, 0, 0), (exact + rough) / counts)
        store(sums, (0, 1, 0), rough / counts)
        for lane in range(WIDTH):
            if lengths[head + lane]:
                d[pairs[head + lane, 0], pairs[head + lane, 1]] += sums[0, 0, lane]
                single_parts[head + lane] += sums[0, 1, lane]
