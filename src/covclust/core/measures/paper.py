"""The paper's dissimilarity. Equations are numbered as in arXiv:1804.06234.

`distance` and `localized` are the definition. `matrix` gives the same numbers for all pairs at once, faster.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from covclust.core.kernels.precision import matrix_within_tolerance
from covclust.core.measures import Request

#: The weights fall like l^-4, so a pair's rows after these hold about 1/30,000 of its sum, and those after
#: twice as many an eighth of that.
EXACT_STEPS = 32


def nu(x: np.ndarray, m: int, start: int) -> np.ndarray:
    """Equation (19): the empirical covariance of m consecutive increments, from l = `start` on."""
    runs = sliding_window_view(x[start - 1 :], m)
    return (runs[:, :, None] * runs[:, None, :]).mean(axis=0)


def log_star(x: np.ndarray) -> np.ndarray:
    """Equation (67): ln x above 0, -ln(-x) below 0, and 0 at 0."""
    return np.sign(x) * np.log(np.where(x == 0, 1, abs(x)))


def weight(j: int) -> float:
    """The w_j of section 5.2."""
    return 1 / (j * (j + 1)) ** 2


def distance(
    x: np.ndarray,
    y: np.ndarray,
    f: Callable[[np.ndarray], np.ndarray] = log_star,
    w: Callable[[int], float] = weight,
) -> float:
    """Equation (18), between n increments of two paths. Section 5.1 applies f to the covariances."""
    n, total = len(x), 0.0
    for m in range(1, max(1, math.floor(math.log(n))) + 1):
        for start in range(1, n - m + 2):
            gap = f(nu(x, m, start)) - f(nu(y, m, start))
            total += w(m) * w(start) * math.hypot(*gap.flat)  # The Frobenius norm, the paper's rho.
    return total


def localized(
    x: np.ndarray,
    y: np.ndarray,
    window: int,
    windows: int | None = None,
    d: Callable[[np.ndarray, np.ndarray], float] = distance,
) -> float:
    """Equation (28): the mean of d over L = `windows` stretches (27) of K + 1 = `window` increments."""
    stretches_x, stretches_y = (sliding_window_view(z, min(window, len(z)))[:windows] for z in (x, y))
    return float(np.mean([d(a, b) for a, b in zip(stretches_x, stretches_y, strict=True)]))


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    # Only this form can do with fewer digits by default: its logarithms are never large, and its weights
    # fall fast.
    return matrix_within_tolerance(increments, request, "paper", EXACT_STEPS)
