"""The covariance of multifractional Brownian motion, as in the paper's section 5.2."""

from functools import lru_cache

import numpy as np

from covclust.core.errors import InputError

#: Rows of the matrix worked out at once, which keeps the temporaries small.
_ROWS = 128


def mbm_covariance(hurst: np.ndarray) -> np.ndarray:
    """The covariance matrix of the values at times i/n, i = 1..n, where hurst[i-1] = H(i/n)."""
    count = len(hurst)
    times, norming = np.arange(1, count + 1) / count, _norming(hurst)
    covariance = np.empty((count, count))
    for top in range(0, count, _ROWS):
        rows, columns = slice(top, top + _ROWS), slice(0, top + _ROWS)
        s, t, power = times[rows, None], times[columns], hurst[rows, None] + hurst[columns]
        factor = np.sqrt(norming[rows, None] * norming[columns]) / (2 * _norming(power / 2))  # The paper's D.
        block = factor * (s**power + t**power - abs(t - s) ** power)
        covariance[rows, columns], covariance[columns, rows] = block, block.T
    return covariance


def covariance_root(hurst: np.ndarray) -> np.ndarray:
    """The lower triangular L for which L L' is the covariance. The last few are kept, if they are small."""
    return (_kept_root if len(hurst) <= 1000 else _root)(tuple(hurst.tolist()))


def _root(hurst: tuple[float, ...]) -> np.ndarray:
    covariance = mbm_covariance(np.array(hurst))
    variances = covariance.diagonal().copy()
    # As H nears 1 the matrix is singular but for rounding. A nudge of about that size restores it.
    for nudge in (0, 1e-14, 1e-12, 1e-10):
        np.fill_diagonal(covariance, variances * (1 + nudge))
        try:
            return np.linalg.cholesky(covariance)
        except np.linalg.LinAlgError:
            continue
    raise InputError("H comes so near to 0 or 1 that its covariance is singular. Keep it further from them.")


_kept_root = lru_cache(maxsize=5)(_root)


def _norming(hurst: np.ndarray) -> np.ndarray:
    from scipy.special import gamma  # Slow to import, and only needed here.

    return gamma(2 * hurst + 1) * np.sin(np.pi * np.minimum(hurst, 1 - hurst))
