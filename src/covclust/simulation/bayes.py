"""The Bayes rule: knowing each group's true covariance, give each path to its likeliest group."""

from collections.abc import Sequence

import numpy as np


def likeliest_groups(paths: np.ndarray, roots: Sequence[np.ndarray]) -> np.ndarray:
    """Row i holds each path's likeliest group given its first i + 1 values. `roots` are Cholesky factors."""
    from scipy.linalg import solve_triangular

    # A triangular factor's leading block is the factor of the first values, so one solve serves all lengths.
    deviances = [
        (solve_triangular(root, paths, lower=True) ** 2 + 2 * np.log(root.diagonal())[:, None]).cumsum(axis=0)
        for root in roots
    ]
    return np.argmin(deviances, axis=0)
