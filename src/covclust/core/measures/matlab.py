"""The dissimilarity that the authors' published code computes."""

import numpy as np

from covclust.core.kernels.precision import matrix_within_tolerance
from covclust.core.measures import Request, paper


def distance(x: np.ndarray, y: np.ndarray) -> float:
    """Equation (18) on the first column of nu alone, with its signs dropped and the weights not squared."""
    return paper.distance(x, y, f=lambda nu: paper.log_star(abs(nu[:, 0])), w=lambda j: 1 / (j * (j + 1)))


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    return matrix_within_tolerance(increments, request, "matlab", len(increments))
