"""Our log-Euclidean measure: the distance between matrix logarithms of nu(2, 1), averaged over windows."""

from functools import partial

import numpy as np

from covclust.core.choices import LOG_EUCLIDEAN_WINDOW
from covclust.core.kernels.log_euclidean import FLOOR, add_batches, add_panel
from covclust.core.kernels.pairs import over_all_pairs
from covclust.core.measures import Request, paper


def distance(
    x: np.ndarray, y: np.ndarray, window: int = LOG_EUCLIDEAN_WINDOW, windows: int | None = None
) -> float:
    """x and y may be whole series with NaN. The floor comes from all of each, the rest from shared rows."""

    def logarithm(stretch: np.ndarray, series: np.ndarray) -> np.ndarray:
        values, vectors = np.linalg.eigh(paper.nu(stretch, 2, 1))
        return vectors * np.log(np.maximum(values, FLOOR * np.nanmean(series**2))) @ vectors.T

    def gap(a: np.ndarray, b: np.ndarray) -> float:
        return float(np.linalg.norm(logarithm(a, x) - logarithm(b, y)))

    shared = ~np.isnan(x + y)
    return paper.localized(x[shared], y[shared], window, windows, gap)


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    mean_squares = np.nanmean(increments**2, axis=0)
    adders = partial(add_panel, request, mean_squares), partial(add_batches, request, mean_squares)
    return over_all_pairs(increments, request, *adders)[0]
