"""The dissimilarity that the authors' published code computes."""

import numpy as np

from covclust.core.measures import Request
from covclust.core.measures.covariance import covariance_matrix


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    return covariance_matrix(increments, request, "matlab", exact=True)[0]
