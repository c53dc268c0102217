"""Why the paper's measure levels off on long paths: cluster them again without the covariances near 0."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.distance import pdist, squareform

from covclust.config.simulation import NO_WHITE_NOISE, VARIANCES_ALONE, Simulation
from covclust.core.measures.paper import log_star
from covclust.simulation import monte_carlo


def scores(
    settings: Simulation, paths: np.ndarray, d: np.ndarray, order: np.ndarray, hursts: list[np.ndarray]
) -> Iterator[monte_carlo.Score]:
    """Each variant's mistakes on the offline dataset, whose matrix under the paper's measure is `d`."""
    variants = {VARIANCES_ALONE: (variances_alone(np.diff(paths, axis=0)), order)}
    if fewer := monte_carlo.without_white_noise(d, order, hursts):
        variants[NO_WHITE_NOISE] = fewer
    for variant, (matrix, rows) in variants.items():
        seen, k = np.full(len(rows), len(paths)), len(hursts) * len(rows) // len(order)
        for score in monte_carlo.mistakes(settings, matrix, "paper", ("offline",), seen, rows, k=k):
            yield variant, *score


def variances_alone(increments: np.ndarray) -> np.ndarray:
    """The terms of the paper's measure that have m = 1, for all pairs of complete paths."""
    start = np.arange(1.0, len(increments) + 1)[:, None]
    variances = ((increments**2)[::-1].cumsum(axis=0) / start)[::-1]
    weighted = log_star(variances) / (2 * start * (start + 1)) ** 2
    return squareform(pdist(np.ascontiguousarray(weighted.T), "cityblock"))
