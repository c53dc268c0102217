"""Wood and Chan's approximate sampler, in n log n time.

One white noise drives fractional Brownian motions for a grid of H, each exact by circulant embedding. The
path takes at each time their interpolation at H(t). Constant H is exact. Otherwise the error is in the
correlation between different H, which shared noise only approximates; the interpolation adds little to it.
"""

import math

import numpy as np

from covclust.core.progress import Advance

_MOST_NODES = 128


def noise_length(length: int) -> int:
    """How many normal draws a path takes: the size of the circulant."""
    return 2 << (length - 1).bit_length()


def paths_from_noise(
    hurst: np.ndarray, noise: np.ndarray, advance: Advance = lambda paths: None
) -> np.ndarray:
    """One path for each row of standard normal `noise`, as rows. The map is linear."""
    length, size = len(hurst), noise.shape[1]
    index = np.arange(1.0, length + 1)
    spectrum = np.fft.rfft(noise)
    nodes, node_weights = _grid(hurst.min(), hurst.max())
    total, total_weight = np.zeros((len(noise), length)), np.zeros(length)
    for node, node_weight in zip(nodes, node_weights, strict=True):
        increments = np.fft.irfft(spectrum * _root_eigenvalues(node, size), size)[:, :length]
        # Barycentric interpolation, of motions scaled to variance 1 because those vary least with H.
        weight = node_weight / np.where(hurst == node, 1e-100, hurst - node)
        total += increments.cumsum(axis=1) * (weight / index**node)
        total_weight += weight
        advance(len(noise) / len(nodes))
    return total * ((index / length) ** hurst / total_weight)


def fractional_noise(hurst: float, length: int, paths: int, generator: np.random.Generator) -> np.ndarray:
    """Exact fractional Gaussian noise of variance 1, one column a path."""
    size = noise_length(length)
    root = _root_eigenvalues(hurst, size)
    noises = (generator.standard_normal(size) for _ in range(paths))
    return np.column_stack([np.fft.irfft(np.fft.rfft(noise) * root, size)[:length] for noise in noises])


def _grid(low: float, high: float) -> tuple[np.ndarray, np.ndarray]:
    """Chebyshev points and their barycentric weights.

    A polynomial through them is smooth in H. Straight lines would put a kink in the path at each node.
    """
    if high - low < 1e-9:
        return np.array([low]), np.ones(1)
    middle, radius = (low + high) / 2, (high - low) / 2
    # The error falls by this exponent with each node: slowly, if the range comes near to H = 0 or 1.
    rate = math.acosh(max(min(middle, 1 - middle) / radius, 1.001))
    count = min(12 + math.ceil(10 / rate), _MOST_NODES)
    angles = np.pi * (np.arange(count) + 0.5) / count
    return middle + radius * np.cos(angles), (-1.0) ** np.arange(count) * np.sin(angles)


def _root_eigenvalues(hurst: float, size: int) -> np.ndarray:
    """Of the circulant matrix that holds the autocovariance of fractional Gaussian noise."""
    power, lag = 2 * hurst, np.arange(2.0, size // 2 + 1)
    # ((k+1)^2H - 2 k^2H + (k-1)^2H) / 2, in a form that keeps its digits at long lags.
    far = lag**power * (np.expm1(power * np.log1p(1 / lag)) + np.expm1(power * np.log1p(-1 / lag))) / 2
    autocovariance = np.concatenate([[1, 2 ** (power - 1) - 1], far])
    return np.sqrt(np.fft.hfft(autocovariance, size)[: size // 2 + 1].clip(min=0))
