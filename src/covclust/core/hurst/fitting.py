"""The angular estimate for each column of a table: one H, and a curve of H over time."""

from typing import NamedTuple

import numpy as np

from covclust.core.kernels.roughness import fill_curves
from covclust.core.kernels.workers import Workers
from covclust.core.measures import angular

#: A curve is estimated at so many times, and joined by straight lines.
KNOTS = 32
#: With fewer increments, or fewer runs of moves that tell of H, an estimate is little more than noise.
FEWEST_INCREMENTS, FEWEST_RUNS = 24, 12
#: Increments that agree to this share of their size differ by rounding alone.
_ROUNDING = 1e-11

_CONSTANTS = (angular.FREEDOM, angular.MEAN_SIZE, angular.SHOCK, angular.SHOCK_COST, angular.REACH)

# What a move says of H grows with the number of moves that predict it. Without gaps they average 1.
_WORTH = (np.arange(angular.BLOCK) / (np.arange(angular.BLOCK) + 3)) ** 2
_WORTH *= angular.STRIDE / _WORTH.sum()


class Fit(NamedTuple):
    """Each field has a row for each series."""

    hurst: np.ndarray
    moves: np.ndarray
    #: How many moves without gaps would fix `hurst` as well.
    evidence: np.ndarray
    #: H at evenly spaced times, and the evidence for each.
    curves: np.ndarray
    local_evidence: np.ndarray
    #: The rows of the first and last move, which are the first and last of those times.
    spans: np.ndarray


def undefined(increments: np.ndarray, *, free: bool) -> dict[int, str]:
    """The columns that have no estimate, each with the reason."""
    x, moving = increments, angular.moves(increments)
    counts, zeros = (~np.isnan(x)).sum(axis=0), (x == 0).sum(axis=0)
    low, high = np.fmin.reduce(x, initial=np.inf), np.fmax.reduce(x, initial=-np.inf)
    # What is scored is a move, or with a free mean the difference of two.
    scored, varies = (moving[1:] & moving[:-1], x[1:] != x[:-1]) if free else (moving, x != 0)
    pairs = (scored[1:] & scored[:-1] & (varies[1:] | varies[:-1])).sum(axis=0)
    too_few = (
        f"gaps, zeros or repeats leave it fewer than {FEWEST_RUNS} runs of three moves"
        if free
        else f"gaps or zeros leave it fewer than {FEWEST_RUNS} pairs of successive moves"
    )
    faults = {
        too_few: pairs < FEWEST_RUNS,
        "its increments are constant": high - low <= _ROUNDING * abs(high),
        "its increments are mostly zero": 2 * zeros > counts,
        f"it has fewer than {FEWEST_INCREMENTS} increments": counts < FEWEST_INCREMENTS,
    }
    # Of several reasons, the last and plainest is given.
    return {column: why for why, found in faults.items() for column in np.flatnonzero(found).tolist()}


def columns_without(reasons: dict[int, str], increments: np.ndarray) -> np.ndarray:
    """The positions of the columns that have no reason against them."""
    return np.delete(np.arange(increments.shape[1]), list(reasons))


def packed(increments: np.ndarray, keep: np.ndarray, multiple: int = 1) -> np.ndarray:
    """Each column's kept values, moved to the top. NaN fills the rest, up to a multiple of so many rows."""
    counts = keep.sum(axis=0)
    result = np.full((len(counts), -(-counts.max(initial=0) // multiple) * multiple), np.nan)
    result[np.arange(result.shape[1]) < counts[:, None]] = increments.T[keep.T]
    return result.T


def fit(
    increments: np.ndarray,
    *,
    free: bool,
    knots: int = 0,
    bandwidth: float | None = None,
    threads: int | None = 1,
) -> Fit:
    """With a `free` mean or a zero one. No column may be `undefined`."""
    # A table without columns may lack rows too, and argmax needs one.
    x = np.ascontiguousarray(increments, dtype=np.float64) if increments.size else np.empty((1, 0))
    moving = angular.moves(x)
    moves = moving.sum(axis=0)
    spans = np.column_stack([moving.argmax(axis=0), len(x) - 1 - moving[::-1].argmax(axis=0)])
    if bandwidth is None:  # Without gaps this is 0.5 n^0.8, the rate at which bias and noise balance.
        bandwidths = 0.5 * (spans[:, 1] - spans[:, 0] + 1) * moves**-0.2
    else:
        bandwidths = np.full(len(spans), float(bandwidth))
    hurst, evidence = np.empty((2, len(spans), knots + 1))
    method = free, angular.angles(free), angular.predictors(free), _WORTH, angular.STRIDE, _CONSTANTS
    with Workers(threads) as workers:
        workers.run(fill_curves, 250 * x.size, x, moving, spans, bandwidths, *method, hurst, evidence)
    curves = hurst[:, :-1]
    for series in np.flatnonzero(np.isnan(curves).any(axis=1)):
        known = np.flatnonzero(~np.isnan(curves[series]))  # A straight line bridges a long gap.
        curves[series] = np.interp(np.arange(knots), known, curves[series, known])
    evidence = _discounted(evidence, hurst[:, -1:], evidence[:, -1:] / moves[:, None])
    return Fit(hurst[:, -1], moves, evidence[:, -1], curves, evidence[:, :-1], spans)


def _discounted(evidence: np.ndarray, hurst: np.ndarray, unbroken: np.ndarray) -> np.ndarray:
    """Allow for what depends on H. The powers agree with simulation."""
    # Below H = 0.3 long runs tell most, so gaps cost more.
    evidence = evidence * unbroken ** np.maximum(0.6 - 2 * hurst, 0)
    # Above 1.75 the blocks' scores have long memory themselves, so errors fall more slowly.
    return evidence / np.maximum(evidence / (2 * angular.BLOCK), 1) ** np.maximum(4 * hurst - 7, 0)
