"""The distance between two series' local Hurst functions. It is not in the paper.

Each series is estimated once, on its own history, so gaps cost nothing and no other series matters.
docs/hurst.md explains the estimate, and `angular.py` defines it.
"""

import math

import numpy as np

from covclust.core.kernels.roughness import fill_curves, fill_gaps
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Request, angular

#: A curve is estimated at so many times, and joined by straight lines.
KNOTS = 32
#: With fewer increments, or fewer pairs of successive moves, an estimate is little more than noise.
FEWEST_INCREMENTS, FEWEST_PAIRS = 24, 12

_CONSTANTS = (angular.FREEDOM, angular.MEAN_SIZE, angular.SHOCK, angular.SHOCK_COST, angular.REACH)


def undefined(increments: np.ndarray) -> dict[int, str]:
    """The columns that have no estimate, each with the reason."""
    moving = _moving(increments)
    counts, pairs = (~np.isnan(increments)).sum(axis=0), (moving[1:] & moving[:-1]).sum(axis=0)
    faults = {
        f"gaps or zeros leave it fewer than {FEWEST_PAIRS} pairs of successive moves": pairs < FEWEST_PAIRS,
        "its increments are mostly zero": 2 * moving.sum(axis=0) < counts,
        f"it has fewer than {FEWEST_INCREMENTS} increments": counts < FEWEST_INCREMENTS,
    }
    # Of several reasons, the last and plainest is given.
    return {column: why for why, found in faults.items() for column in np.flatnonzero(found).tolist()}


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    """The root mean square gap between curves of sqrt(2H), where both run. NaN if they do not overlap."""
    curves, spans = _curves(increments, KNOTS, None, request.threads)
    d = np.zeros((len(curves), len(curves)))
    with Workers(request.threads) as workers:
        # The root moves as H does near 0.5, and faster near 0, where the data fix H more finely.
        workers.run(fill_gaps, 3 * KNOTS * d.size, np.sqrt(2 * curves), spans, d)
    return d


def local_hurst(increments: np.ndarray, bandwidth: float | None = None) -> np.ndarray:
    """H at each row of each column's history. NaN elsewhere, and in a column that is `undefined`."""
    hurst, knots = np.full(increments.shape, np.nan), KNOTS
    for column in np.delete(np.arange(increments.shape[1]), list(undefined(increments))):
        rows = np.flatnonzero(~np.isnan(increments[:, column]))
        history = slice(rows[0], rows[-1] + 1)
        series = increments[history, column]
        if bandwidth is not None:
            bandwidth = max(bandwidth, angular.STRIDE / 2)  # A narrower one would fall between blocks.
            knots = max(KNOTS, math.ceil(3 * len(series) / bandwidth))
        curves, spans = _curves(series[:, None], knots, bandwidth, 1)
        times = np.linspace(spans[0, 0], spans[0, 1], knots)
        hurst[history, column] = np.interp(np.arange(len(series)), times, curves[0])
    return hurst


def overall_hurst(increments: np.ndarray) -> np.ndarray:
    """One H for each column, or NaN if it is `undefined`."""
    hurst = np.full(increments.shape[1], np.nan)
    usable = np.delete(np.arange(len(hurst)), list(undefined(increments)))
    if len(usable):
        hurst[usable] = _curves(increments[:, usable], 1, math.inf, 1)[0][:, 0]
    return hurst


def _moving(increments: np.ndarray) -> np.ndarray:
    return (increments > 0) | (increments < 0)


def _curves(
    increments: np.ndarray, knots: int, bandwidth: float | None, threads: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """For each column, H at evenly spaced times; and the rows of its first and last move."""
    x, moving = np.ascontiguousarray(increments, dtype=np.float64), _moving(increments)
    spans = np.column_stack([moving.argmax(axis=0), len(x) - 1 - moving[::-1].argmax(axis=0)])
    if bandwidth is None:  # Without gaps this is 0.5 n^0.8, the rate at which bias and noise balance.
        bandwidths = 0.5 * (spans[:, 1] - spans[:, 0] + 1) * moving.sum(axis=0) ** -0.2
    else:
        bandwidths = np.full(len(spans), float(bandwidth))
    curves = np.empty((len(spans), knots))
    method = angular.ANGLES, angular.predictors(), angular.STRIDE, _CONSTANTS
    with Workers(threads) as workers:
        workers.run(fill_curves, 250 * x.size, x, spans, bandwidths, *method, curves)
    for series in np.flatnonzero(np.isnan(curves).any(axis=1)):  # A straight line bridges a long gap.
        known = np.flatnonzero(~np.isnan(curves[series]))
        curves[series] = np.interp(np.arange(knots), known, curves[series, known])
    return curves, spans
