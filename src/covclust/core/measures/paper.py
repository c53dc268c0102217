"""The paper's dissimilarity as its text writes it, with log* of each covariance."""

import numpy as np

from covclust.core.measures import Request
from covclust.core.measures.covariance import covariance_matrix

#: The most that single precision may move an entry, as a share of the matrix's mean. We promise 1e-9.
TOLERANCE = 9e-10


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    # Only this form suits single precision: its logarithms are never large, and its weights fall fast.
    d, error = covariance_matrix(increments, request, "paper", exact=False)
    if error == 0 or error <= TOLERANCE * d.mean():
        return d
    del d  # The series are all nearly alike, so their differences need every digit.
    return covariance_matrix(increments, request, "paper", exact=True)[0]
