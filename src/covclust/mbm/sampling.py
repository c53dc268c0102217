"""Sample paths of multifractional Brownian motion."""

import numpy as np
from numpy.typing import ArrayLike

from covclust.core.arguments import check_choice, whole_number
from covclust.core.choices import Sampler
from covclust.mbm.covariance import mbm_covariance


def simulate_mbm(
    hurst: ArrayLike, paths: int, *, method: Sampler = "exact", seed: int | None = None
) -> np.ndarray:
    """Paths of multifractional Brownian motion at the times i/n, i = 1..n, one column a path."""
    check_choice("method", method, Sampler)
    values = np.asarray(hurst, dtype=np.float64)
    noise = np.random.default_rng(seed).standard_normal((whole_number("paths", paths, 1), len(values)))
    return np.linalg.cholesky(mbm_covariance(values)) @ noise.T
