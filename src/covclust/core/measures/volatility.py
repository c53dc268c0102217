"""A baseline that compares only the size of two series' moves."""

import numpy as np

from covclust.core.kernels.baselines import baseline_matrix
from covclust.core.measures import Request


def distance(x: np.ndarray, y: np.ndarray) -> float:
    return abs(np.log(x.std()) - np.log(y.std()))


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    return baseline_matrix(increments, request, "volatility")
