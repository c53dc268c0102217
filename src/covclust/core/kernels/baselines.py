"""The volatility and correlation measures, for all pairs at once."""

from functools import partial

import numpy as np
from numba import boolean, float64, int64

from covclust.core.kernels.compiled import kernel, reads, writes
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
from covclust.core.kernels.pairs import over_all_pairs
from covclust.core.kernels.panels import Panel
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Measure, Request
from covclust.core.progress import Advance

#: Jobs between two reports of progress.
_CHUNK = 256


def baseline_matrix(increments: np.ndarray, request: Request, measure: Measure) -> np.ndarray:
    return over_all_pairs(increments, request, partial(add_baseline_measure, measure=measure))[0]


def add_baseline_measure(
    panel: Panel, d: np.ndarray, workers: Workers, advance: Advance, *, measure: Measure
) -> None:
    """Put the panel's pairs in `d`, with NaN where one of the two is constant on the rows they share."""
    # Tile by tile, so that a pass down a tile's rows reads consecutive memory.
    tiles = np.ascontiguousarray(panel.values.reshape(len(panel.values), -1, WIDTH).swapaxes(0, 1))
    for head in range(0, len(panel.jobs), _CHUNK):
        jobs, lengths = panel.jobs[head : head + _CHUNK], panel.lengths[head : head + _CHUNK]
        pairs = jobs[:, 2] - jobs[:, 1]
        arguments = (tiles, jobs, lengths, panel.series, measure == "correlation", d)
        workers.run(fill_baseline, 0.3 * float((pairs + WIDTH) @ lengths), *arguments)
        advance(int(pairs.sum()))


@kernel(
    int64,
    int64,
    reads(float64, 3),
    reads(int64, 2),
    reads(int64, 1),
    reads(int64, 1),
    boolean,
    writes(float64, 2),
)
def fill_baseline(
    piece: int,
    pieces: int,
    tiles: np.ndarray,
    jobs: np.ndarray,
    lengths: np.ndarray,
    series: np.ndarray,
    correlation: bool,
    d: np.ndarray,
) -> None:
    """One piece of the jobs."""
    zero, end = zeros(tiles), tiles.shape[1]
    result = np.empty(WIDTH, np.float64)
    for job in range(piece, len(jobs), pieces):
        column, first, stop = jobs[job, 0], jobs[job, 1], jobs[job, 2]
        home, lane, rows = column // WIDTH, column % WIDTH, range(end - lengths[job], end)
        for tile in range(first // WIDTH, (stop - 1) // WIDTH + 1):
            # Measured from the last value, the mean of a constant series is exact, and its spread is 0.
            x_last, y_last = spread(tiles, (home, end - 1, lane)), load(tiles, (tile, end - 1, 0))
            x_sum = y_sum = x_squares = y_squares = squares = zero
            for row in rows:
                x_sum += spread(tiles, (home, row, lane)) - x_last
                y_sum += load(tiles, (tile, row, 0)) - y_last
            x_mean, y_mean = x_last + x_sum / len(rows), y_last + y_sum / len(rows)
            for row in rows:
                x, y = spread(tiles, (home, row, lane)) - x_mean, load(tiles, (tile, row, 0)) - y_mean
                x_squares, y_squares = fma(x, x, x_squares), fma(y, y, y_squares)
            x_scale, y_scale = (zero + 1) / sqrt(x_squares), (zero + 1) / sqrt(y_squares)
            if correlation:
                # sqrt(2 (1 - r)) is the distance between unit vectors, which stays accurate as r nears 1.
                for row in rows:
                    x, y = spread(tiles, (home, row, lane)) - x_mean, load(tiles, (tile, row, 0)) - y_mean
                    gap = x * x_scale - y * y_scale
                    squares = fma(gap, gap, squares)
                distance = sqrt(squares)
            else:
                distance = magnitude(log_magnitude(x_scale) - log_magnitude(y_scale))
            store(result, (0,), where_less(x_scale + y_scale, zero + np.inf, distance, zero + np.nan))
            for partner in range(max(first, tile * WIDTH), min(stop, (tile + 1) * WIDTH)):
                d[series[column], series[partner]] = result[partner - tile * WIDTH]
