"""The fast form of `measures/angular.py`, with one H to a lane, and the gaps between its curves.

The method's constants come in as arguments, because numba would not notice an edit to their file.
"""

import math

import numpy as np
from numba import boolean, float64, int64, types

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
    reads(boolean, 2),
    reads(int64, 2),
    reads(float64, 1),
    boolean,
    reads(float64, 1),
    reads(float64, 3),
    reads(float64, 1),
    int64,
    types.UniTuple(float64, 5),
    writes(float64, 2),
    writes(float64, 2),
)
def fill_curves(
    piece: int,
    pieces: int,
    increments: np.ndarray,
    moving: np.ndarray,
    spans: np.ndarray,
    bandwidths: np.ndarray,
    free: bool,
    angles: np.ndarray,
    predictors: np.ndarray,
    worth: np.ndarray,
    stride: int,
    constants: tuple[float, float, float, float, float],
    curves: np.ndarray,
    evidence: np.ndarray,
) -> None:
    """A row of `curves` for each column: `estimates` at evenly spaced times over its span, then over all.

    `evidence` is how many moves each rests on, where a move that follows k others counts for `worth[k]`.
    """
    freedom, mean_size, shock, shock_cost, reach = constants
    block, knots = len(predictors), curves.shape[1] - 1
    log_stretches, errors = np.empty((block, WIDTH)), np.empty((block, WIDTH))
    for known in range(block):
        store(log_stretches, (known, 0), log_magnitude(load(predictors, (known, 0, 0))))
    series, skipped, totals = np.empty(len(increments)), np.empty(len(increments)), np.empty(WIDTH)
    scores, centred = np.empty(((len(increments) + block) // stride, WIDTH)), np.empty(block)
    centres, worths = np.empty(len(scores)), np.empty(len(scores))

    for column in range(len(spans) * piece // pieces, len(spans) * (piece + 1) // pieces):
        first, span, length, count = spans[column, 0], spans[column, 1] - spans[column, 0], 0, 0
        for row in range(span + 1):
            value = increments[first + row, column]
            series[length], skipped[length] = value, row - length
            length += value != 0 or moving[first + row, column]
        for start in range(stride - block, length - 1, stride):
            given = series[max(start, 0) : min(start + block, length)]
            rows = _centred_without_shocks(given, shock, centred) if free else given
            largest, worths[count] = -1 if free else _shock(rows, shock), _worth(rows, free, worth)
            if free and not worths[count]:
                rows = _centred_without_shocks(given, np.inf, centred)
                worths[count] = _worth(rows, free, worth)
            if not worths[count]:
                continue
            score = _log_likelihoods(rows, free, -1, predictors, log_stretches, errors, freedom, mean_size)
            if largest >= 0:
                other = _log_likelihoods(
                    rows, free, largest, predictors, log_stretches, errors, freedom, mean_size
                )
                score = where_less(score, other - shock_cost, other - shock_cost, score)
            store(scores, (count, 0), score)
            middle = min(max(start + block // 2, 0), length - 1)
            centres[count], count = start + (block - 1) / 2 + skipped[middle], count + 1

        for knot in range(knots + 1):
            time, bandwidth = span * knot / max(knots - 1, 1), bandwidths[column] if knot < knots else np.inf
            weighted, mass, squares = zeros(scores), 0.0, 0.0
            index = np.searchsorted(centres[:count], time - reach * bandwidth)
            while index < count and centres[index] <= time + reach * bandwidth:
                weight = math.exp(-(((centres[index] - time) / bandwidth) ** 2) / 2)
                weighted += load(scores, (index, 0)) * weight
                mass, squares = mass + weight * worths[index], squares + weight**2 * worths[index]
                index += 1
            store(totals, (0,), weighted)
            curves[column, knot] = (1 + free) * math.sin(_peak(totals, angles, free)) ** 2 if mass else np.nan
            evidence[column, knot] = mass**2 / squares if mass else 0.0


@helper
def _shock(rows: np.ndarray, shock: float) -> int:
    """The row of the largest move if it is a shock, or else -1."""
    largest, most, total, moves = -1, 0.0, 0.0, 0
    for row in range(len(rows)):
        size = abs(rows[row])
        if size >= 0:
            total, moves = total + size, moves + 1
            largest, most = (row, size) if size > most else (largest, most)
    return largest if most * (moves - 1) > shock * (total - most) else -1


@helper
def _centred_without_shocks(rows: np.ndarray, shock: float, centred: np.ndarray) -> np.ndarray:
    """`without_shocks`, less the first move kept. That changes no score, and a large mean costs no digits."""
    mean, total, moves = 0.0, 0.0, 0
    for row in range(len(rows)):
        if not math.isnan(rows[row]):
            mean, moves = mean + rows[row], moves + 1
    mean /= moves
    for row in range(len(rows)):
        total += 0.0 if math.isnan(rows[row]) else abs(rows[row] - mean)
    kept = np.nan
    for row in range(len(rows)):
        size = abs(rows[row] - mean)
        value = np.nan if size * (moves - 1) > shock * (total - size) else rows[row]
        kept = value if math.isnan(kept) else kept
        centred[row] = value - kept
    return centred[: len(rows)]


@helper
def _worth(rows: np.ndarray, free: bool, worth: np.ndarray) -> float:
    """The block's share of the evidence, which is 0 unless it `tells`."""
    total, known, telling = 0.0, 0, False
    for row in range(len(rows)):
        if math.isnan(rows[row]):
            known = 0
            continue
        if known > free and not telling:
            level = rows[row - 2] if free else 0.0
            telling = rows[row] != level or rows[row - 1] != level
        total, known = total + worth[known], known + 1
    return total if telling else 0.0


@helper
def _log_likelihoods(  # type: ignore[no-untyped-def]  # It returns lanes, which exist only in kernels.
    rows: np.ndarray,
    free: bool,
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
        if math.isnan(rows[row]) or known < free:
            known = 0 if math.isnan(rows[row]) else 1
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
def _peak(scores: np.ndarray, angles: np.ndarray, free: bool) -> float:
    best = 0
    for index in range(len(scores)):
        best = index if scores[index] > scores[best] else best
    best = min(max(best, 1), len(angles) - 2)
    low, middle, high = scores[best - 1], scores[best], scores[best + 1]
    bend = max(2 * middle - low - high, 1e-12)
    shift = min(max((high - low) / (2 * bend), -1.0), 1.0)
    if free and 1 < best < len(angles) - 2:
        cubic = (scores[best + 2] - 2 * high + 2 * low - scores[best - 2]) / 12
        shift = min(max(shift + cubic * (3 * shift**2 - 1) / bend, -1.0), 1.0)
    return angles[best] + shift * (angles[1] - angles[0])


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
