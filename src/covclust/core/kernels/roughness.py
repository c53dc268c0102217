"""The fast form of `measures/angular.py`, with one H to a lane, and the gaps between its curves.

The method's constants come in as arguments, because numba would not notice an edit to their file.
"""

import math

import numpy as np
from numba import float64, int64, types

from covclust.core.kernels.compiled import helper, kernel, reads, writes
from covclust.core.kernels.lanes import (
    WIDTH,
    fma,
    load,
    log_magnitude,
    magnitude,
    spread,
    store,
    where_less,
    zeros,
)


@kernel(
    int64,
    int64,
    reads(float64, 2),
    reads(int64, 2),
    reads(float64, 1),
    reads(float64, 1),
    reads(float64, 3),
    int64,
    types.UniTuple(float64, 5),
    writes(float64, 2),
)
def fill_curves(
    piece: int,
    pieces: int,
    increments: np.ndarray,
    spans: np.ndarray,
    bandwidths: np.ndarray,
    angles: np.ndarray,
    predictors: np.ndarray,
    stride: int,
    constants: tuple[float, float, float, float, float],
    curves: np.ndarray,
) -> None:
    """A row of `curves` for each column: `estimates` at evenly spaced times from end to end of its span."""
    freedom, mean_size, shock, shock_cost, reach = constants
    block, knots = len(predictors), curves.shape[1]
    log_stretches, errors = np.empty((block, WIDTH)), np.empty((block, WIDTH))
    for known in range(block):
        store(log_stretches, (known, 0), log_magnitude(load(predictors, (known, 0, 0))))
    series, skipped, totals = np.empty(len(increments)), np.empty(len(increments)), np.empty(WIDTH)
    scores = np.empty(((len(increments) + block) // stride, WIDTH))
    centres = np.empty(len(scores))

    for column in range(len(spans) * piece // pieces, len(spans) * (piece + 1) // pieces):
        first, span, length, count = spans[column, 0], spans[column, 1] - spans[column, 0], 0, 0
        for row in range(span + 1):
            value = increments[first + row, column]
            series[length], skipped[length] = 0.0 if math.isnan(value) else value, row - length
            length += value != 0
        for start in range(stride - block, length - 1, stride):
            rows = series[max(start, 0) : min(start + block, length)]
            largest, total, moves, telling = 0, 0.0, 0, False
            for row in range(len(rows)):
                total, moves = total + abs(rows[row]), moves + (rows[row] != 0)
                largest = row if abs(rows[row]) > abs(rows[largest]) else largest
                telling |= row > 0 and rows[row] != 0 and rows[row - 1] != 0
            if not telling:
                continue
            score = _log_likelihoods(rows, -1, predictors, log_stretches, errors, freedom, mean_size)
            if abs(rows[largest]) > shock * (total - abs(rows[largest])) / (moves - 1):
                other = _log_likelihoods(rows, largest, predictors, log_stretches, errors, freedom, mean_size)
                score = where_less(score, other - shock_cost, other - shock_cost, score)
            store(scores, (count, 0), score)
            middle = min(max(start + block // 2, 0), length - 1)
            centres[count], count = start + (block - 1) / 2 + skipped[middle], count + 1

        bandwidth, nearest = bandwidths[column], 0
        for knot in range(knots):
            time, weighted = span * knot / max(knots - 1, 1), zeros(scores)
            while nearest < count and centres[nearest] < time - reach * bandwidth:
                nearest += 1
            index = nearest
            while index < count and centres[index] <= time + reach * bandwidth:
                weighted += load(scores, (index, 0)) * math.exp(
                    -(((centres[index] - time) / bandwidth) ** 2) / 2
                )
                index += 1
            store(totals, (0,), weighted)
            curves[column, knot] = _peak(totals, angles) if index > nearest else np.nan


@helper
def _log_likelihoods(  # type: ignore[no-untyped-def]  # It returns lanes, which exist only in kernels.
    rows: np.ndarray,
    shock: int,
    predictors: np.ndarray,
    log_stretches: np.ndarray,
    errors: np.ndarray,
    freedom: float,
    mean_size: float,
):
    zero, moves, known = zeros(errors), 0, 0
    sizes = stretches = zero
    for row in range(len(rows)):
        if rows[row] == 0:
            known = 0
            continue
        error = zero
        for back in range(known + 1):
            error = fma(load(predictors, (known, back, 0)), spread(rows, (row - back,)), error)
        store(errors, (moves, 0), error)
        sizes, stretches = sizes + magnitude(error), stretches + load(log_stretches, (known, 0))
        moves, known = moves + 1, 0 if row == shock else known + 1
    # No error is larger than their sum, so the product stays in range and one logarithm serves the block.
    unit, product = (zero + moves * mean_size / math.sqrt(freedom)) / sizes, zero + 1
    for move in range(moves):
        error = load(errors, (move, 0)) * unit
        product *= fma(error, error, zero + 1)
    return stretches - log_magnitude(sizes) * moves - log_magnitude(product) * ((freedom + 1) / 2)


@helper
def _peak(scores: np.ndarray, angles: np.ndarray) -> float:
    best = 0
    for index in range(len(scores)):
        best = index if scores[index] > scores[best] else best
    best = min(max(best, 1), len(angles) - 2)
    low, middle, high = scores[best - 1], scores[best], scores[best + 1]
    shift = (high - low) / (2 * max(2 * middle - low - high, 1e-12))
    return math.sin(angles[best] + min(max(shift, -1.0), 1.0) * (angles[1] - angles[0])) ** 2


@kernel(int64, int64, reads(float64, 2), reads(int64, 2), writes(float64, 2))
def fill_gaps(piece: int, pieces: int, curves: np.ndarray, spans: np.ndarray, d: np.ndarray) -> None:
    """The root mean square gap between two curves, at evenly spaced times in the span that they share."""
    knots = curves.shape[1]
    for one in range(piece, len(curves), pieces):
        for other in range(one):
            first, last = max(spans[one, 0], spans[other, 0]), min(spans[one, 1], spans[other, 1])
            origin, step = _positions(spans[one, 0], spans[one, 1], first, last, knots)
            other_origin, other_step = _positions(spans[other, 0], spans[other, 1], first, last, knots)
            total = 0.0
            for time in range(knots - 1):
                gap = _between(curves, one, origin + time * step)
                gap -= _between(curves, other, other_origin + time * other_step)
                total += gap * gap
            d[one, other] = d[other, one] = math.sqrt(total / (knots - 1)) if first < last else np.nan


@helper
def _positions(begin: int, end: int, first: int, last: int, knots: int) -> tuple[float, float]:
    """Where among a curve's knots the first time falls, and the step to the next. Times are midpoints."""
    if first >= last:
        return 0.0, 0.0
    step = (last - first) / (end - begin)
    return (first - begin) * (knots - 1) / (end - begin) + step / 2, step


@helper
def _between(curves: np.ndarray, series: int, position: float) -> float:
    knot = int(position)
    return curves[series, knot] + (position - knot) * (curves[series, knot + 1] - curves[series, knot])
