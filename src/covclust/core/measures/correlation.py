"""A baseline that asks only whether two series move together."""

import numpy as np

from covclust.core.kernels.baselines import baseline_matrix
from covclust.core.measures import Request


def distance(x: np.ndarray, y: np.ndarray) -> float:
    return np.sqrt(2 * (1 - np.corrcoef(x, y)[0, 1]))


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    return baseline_matrix(increments, request, "correlation")
