"""The volatility and correlation measures, for all pairs at once.

Neither depends on the order of the rows, so a row that a pair does not share is simply passed over.
"""

from typing import Any

import numpy as np
from numba import boolean, float64, int64

from covclust.core.kernels.compiled import helper, kernel, reads, writes
from covclust.core.kernels.lanes import (
    WIDTH,
    fma,
    load,
    log_magnitude,
    magnitude,
    spread,
    sqrt,
    store,
    where_less,
    zeros,
)
from covclust.core.kernels.pairs import mirror
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Measure, Request
from covclust.core.progress import Progress

#: Series between two reports of progress.
_CHUNK = 256


def baseline_matrix(increments: np.ndarray, request: Request, measure: Measure) -> np.ndarray:
    """NaN where one of the two is constant on the rows that they share."""
    rows, count = increments.shape
    # Tile by tile, so that a pass down a tile's rows reads consecutive memory.
    tiles = np.zeros((-(-count // WIDTH), rows, WIDTH))
    for tile, first in zip(tiles, range(0, count, WIDTH), strict=True):
        tile[:, : count - first] = increments[:, first : first + WIDTH]
    d, gaps = np.zeros((count, count)), bool(np.isnan(increments).any())
    with Workers(request.threads) as workers, Progress("Comparing series", count**2) as advance:
        for first in range(0, count, _CHUNK):
            stop = min(first + _CHUNK, count)
            arguments = (tiles, first, stop, gaps, measure == "correlation", d)
            workers.run(fill_baseline, 0.15 * (stop**2 - first**2) * rows, *arguments)
            advance(stop**2 - first**2)
    mirror(d)
    return d


@helper
def _if_shared(gaps: bool, x: Any, y: Any, then: Any, otherwise: Any) -> Any:
    return where_less(x, y + np.inf, then, otherwise) if gaps else then  # NaN is not less than anything.


@kernel(int64, int64, reads(float64, 3), int64, int64, boolean, boolean, writes(float64, 2))
def fill_baseline(
    piece: int,
    pieces: int,
    tiles: np.ndarray,
    first: int,
    stop: int,
    gaps: bool,
    correlation: bool,
    d: np.ndarray,
) -> None:
    """One piece of the series first..stop-1, each against those before it."""
    zero, rows = zeros(tiles), tiles.shape[1]
    result = np.empty(WIDTH, np.float64)
    for column in range(first + piece, stop, pieces):
        home, lane = column // WIDTH, column % WIDTH
        for tile in range(-(-column // WIDTH)):
            # Measured from the last value, the mean of a constant series is exact, and its spread is 0.
            x_last = y_last = zero
            count = zero + (0 if gaps else rows - 1)
            for row in range(0 if gaps else rows - 1, rows):
                x, y = spread(tiles, (home, row, lane)), load(tiles, (tile, row, 0))
                x_last, y_last = _if_shared(gaps, x, y, x, x_last), _if_shared(gaps, x, y, y, y_last)
                count = _if_shared(gaps, x, y, count + 1, count)
            x_sum = y_sum = x_squares = y_squares = squares = zero
            for row in range(rows):
                x, y = spread(tiles, (home, row, lane)), load(tiles, (tile, row, 0))
                x_sum += _if_shared(gaps, x, y, x - x_last, zero)
                y_sum += _if_shared(gaps, x, y, y - y_last, zero)
            x_mean, y_mean = x_last + x_sum / count, y_last + y_sum / count
            for row in range(rows):
                x, y = spread(tiles, (home, row, lane)) - x_mean, load(tiles, (tile, row, 0)) - y_mean
                x_squares = _if_shared(gaps, x, y, fma(x, x, x_squares), x_squares)
                y_squares = _if_shared(gaps, x, y, fma(y, y, y_squares), y_squares)
            x_scale, y_scale = (zero + 1) / sqrt(x_squares), (zero + 1) / sqrt(y_squares)
            if correlation:
                # sqrt(2 (1 - r)) is the distance between unit vectors, which stays accurate as r nears 1.
                for row in range(rows):
                    x, y = spread(tiles, (home, row, lane)) - x_mean, load(tiles, (tile, row, 0)) - y_mean
                    gap = x * x_scale - y * y_scale
                    squares = _if_shared(gaps, x, y, fma(gap, gap, squares), squares)
                distance = sqrt(squares)
            else:
                distance = magnitude(log_magnitude(x_scale) - log_magnitude(y_scale))
            store(result, (0,), where_less(x_scale + y_scale, zero + np.inf, distance, zero + np.nan))
            for partner in range(tile * WIDTH, min(column, (tile + 1) * WIDTH)):
                d[column, partner] = result[partner - tile * WIDTH]
