"""The covariance of multifractional Brownian motion, as in the paper's section 5.2."""

import numpy as np


def mbm_covariance(hurst: np.ndarray) -> np.ndarray:
    """The covariance matrix of the values at times i/n, i = 1..n, where hurst[i-1] = H(i/n)."""
    times = np.arange(1, len(hurst) + 1) / len(hurst)
    return covariance_between(times[:, None], hurst[:, None], times, hurst)


def covariance_between(s: np.ndarray, h_s: np.ndarray, t: np.ndarray, h_t: np.ndarray) -> np.ndarray:
    """Cov(W(s), W(t)) where H(s) = h_s and H(t) = h_t. The arguments broadcast."""
    power = h_s + h_t
    return cross_factor(h_s, h_t) * (s**power + t**power - abs(t - s) ** power)


def cross_factor(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The paper's D(a, b), which is 1/2 when a = b."""
    return np.sqrt(_norming(a) * _norming(b)) / (2 * _norming((a + b) / 2))


def _norming(hurst: np.ndarray) -> np.ndarray:
    from scipy.special import gamma  # Slow to import, and only needed here.

    return gamma(2 * hurst + 1) * np.sin(np.pi * hurst)
