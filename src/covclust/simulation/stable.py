"""Linear multifractional stable motion, by Stoev and Taqqu's method: a sum over cells, taken by FFT.

Time is counted in steps here, and the result is scaled to [0, 1] at the end. Each cell of time carries one
stable draw. The cells shrink towards the end of each step, where the kernel is singular, and grow into the
past, which is not cut off. docs/hurst.md measures the error.
"""

import math
from collections.abc import Callable
from functools import cache, partial
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from covclust.core.arguments import whole_number
from covclust.core.errors import InputError
from covclust.core.progress import Progress
from covclust.simulation.sampling import Draw, Seed, as_generator, as_hurst

#: The edges of a step's cells, as distances from its end.
_EDGES = np.array([0, 1 / 64, 1 / 8, 1 / 2, 1])
_CELLS = len(_EDGES) - 1
#: Each cell of the past is this much wider than the last. One cell takes all beyond _FAR lengths of the path.
_GROWTH, _FAR = 1.25, 1_000
#: Stable draws held at once.
_MOST_DRAWS = 2_000_000
#: The weights of a path up to this long are kept between draws. A longer one's would fill the memory.
_ROWS = 16_384


def simulate_lmsm(hurst: ArrayLike, paths: int, *, alpha: float, seed: Seed = None) -> np.ndarray:
    """Paths of linear multifractional stable motion at the times i/n, i = 1..n, one column a path.

    X(t) is the integral of (t - s)+^d - (-s)+^d against symmetric alpha-stable noise of unit scale, where
    d = H(t) - 1/alpha. The integral is taken as a sum, whose increments have the right scale to within 1%.
    Any length will do: a path takes n log n time.

    Args:
        hurst: hurst[i-1] is H(i/n), strictly between 0 and 1.
        paths: The number of independent paths.
        alpha: The tails' index, above 1 and at most 2. Below 2 the variance is infinite. At 2 the paths are
            Gaussian, and a constant H gives a multiple of fractional Brownian motion.
        seed: Anything that ``numpy.random.default_rng`` takes. By default, each call differs.

    >>> import numpy as np
    >>> paths = simulate_lmsm(np.linspace(0.6, 0.8, 1000), paths=20, alpha=1.5, seed=1)
    >>> paths.shape
    (1000, 20)
    >>> moves = abs(np.diff(paths, axis=0))
    >>> bool(moves.max() > 100 * np.median(moves))  # A few jumps dwarf the rest.
    True
    """
    values, paths = as_hurst(hurst), whole_number("paths", paths, 1)
    if isinstance(alpha, bool) or not isinstance(alpha, Real) or not 1 < float(alpha) <= 2:
        raise InputError(f"alpha must be a number above 1 and at most 2, not {alpha!r}.")
    return stable_sampler(values, float(alpha))(paths, as_generator(seed))


def stable_sampler(hurst: np.ndarray, alpha: float) -> Draw:
    """A function that draws paths as columns. The work that all draws share is done once."""
    transform, draws_a_path = stable_transform(hurst, alpha), noise_length(len(hurst))
    at_once = max(1, _MOST_DRAWS // draws_a_path)

    def draw(paths: int, generator: np.random.Generator) -> np.ndarray:
        result = np.empty((len(hurst), paths))
        with Progress("Sampling paths", paths) as advance:
            for first in range(0, paths, at_once):
                noise = stable_noise(alpha, (min(at_once, paths - first), draws_a_path), generator)
                result[:, first : first + at_once] = transform(noise).T
                advance(len(noise))
        return result

    return draw


def stable_noise(alpha: float, shape: tuple[int, int], generator: np.random.Generator) -> np.ndarray:
    """Draws with characteristic function exp(-|t|^alpha), by Chambers, Mallows and Stuck's formula."""
    # Row by row, so that a path does not depend on how many are drawn with it.
    first, second = generator.random((shape[0], 2, shape[1])).swapaxes(0, 1)
    angle, waiting = np.pi * (first - 0.5), -np.log1p(-second)
    cosine = np.cos(angle)
    return (
        np.sin(alpha * angle) / cosine * (waiting * cosine / np.cos((1 - alpha) * angle)) ** (1 - 1 / alpha)
    )


def noise_length(length: int) -> int:
    """How many stable draws a path takes."""
    return _CELLS * length + len(_past_edges(length))


def stable_transform(hurst: np.ndarray, alpha: float) -> Callable[[np.ndarray], np.ndarray]:
    """The linear map from rows of `stable_noise` to paths, as rows."""
    from scipy.fft import next_fast_len  # Slow to import, and only needed here.

    length = len(hurst)
    size, nodes = next_fast_len(2 * length, real=True), _nodes(hurst)
    keep: Callable[..., Callable[..., np.ndarray]] = cache if length <= _ROWS else lambda function: function
    spectrum_at = keep(lambda node: np.fft.rfft(_earlier_weights(nodes[node], alpha, length), size))
    share_of = keep(partial(_lagrange, hurst, nodes))
    past_from = keep(partial(_past_weights, hurst, alpha))
    own = _norms(_EDGES[:, None], hurst, alpha)

    def transform(noise: np.ndarray) -> np.ndarray:
        steps = noise[:, : _CELLS * length].reshape(len(noise), _CELLS, length)
        total, spectrum = np.einsum("pct,ct->pt", steps, own), np.fft.rfft(steps, size)
        # The sum over earlier steps is a convolution if H is constant, and it is smooth in H.
        for node in range(len(nodes)):
            product = np.einsum("pcf,cf->pf", spectrum, spectrum_at(node))
            total += np.fft.irfft(product, size)[:, :length] * share_of(node)
        for top in range(0, length, _ROWS):
            total[:, top : top + _ROWS] += noise[:, _CELLS * length :] @ past_from(top)
        return total * float(length) ** -hurst

    return transform


def _means(edges: np.ndarray, hurst: np.ndarray | float, alpha: float) -> np.ndarray:
    """For each cell between distances `edges`: the kernel's mean, times the scale of the cell's noise."""
    power = hurst - 1 / alpha + 1
    return np.diff(edges**power, axis=0) / power * np.diff(edges, axis=0) ** (1 / alpha - 1)


def _norms(edges: np.ndarray, hurst: np.ndarray, alpha: float) -> np.ndarray:
    """As `_means`, with the kernel's alpha-norm. Near the singularity the mean would lose most of that."""
    return (np.diff(edges ** (alpha * hurst), axis=0) / (alpha * hurst)) ** (1 / alpha)


def _earlier_weights(hurst: float, alpha: float, length: int) -> np.ndarray:
    """Cells by lags in steps, with 0 at lag 0."""
    lags = np.arange(length)
    return _means(_EDGES[:, None] + lags, hurst, alpha) * (lags > 0)


def _past_edges(length: int) -> np.ndarray:
    count = math.ceil(math.log(_FAR * length / _EDGES[1], _GROWTH))
    return np.append(0, _EDGES[1] * _GROWTH ** np.arange(count + 1))


def _past_weights(hurst: np.ndarray, alpha: float, top: int) -> np.ndarray:
    """The cells before time 0, by the _ROWS times from `top` on."""
    edges, hurst = _past_edges(len(hurst))[:, None], hurst[top : top + _ROWS]
    times = np.arange(top + 1, top + len(hurst) + 1)
    at_zero = np.vstack([_norms(edges[:2], hurst, alpha), _means(edges[1:], hurst, alpha)])
    # So far back the kernel is d t s^(d - 1), whose alpha-norm has a closed form.
    beyond = (hurst - 1 / alpha) * times * edges[-1] ** (hurst - 1) / (alpha * (1 - hurst)) ** (1 / alpha)
    return np.vstack([_means(edges + times, hurst, alpha) - at_zero, beyond])


def _nodes(hurst: np.ndarray) -> np.ndarray:
    """Enough Chebyshev points in the range of H to interpolate lag^H to 8 digits."""
    middle, radius = (hurst.max() + hurst.min()) / 2, np.ptp(hurst) / 2
    spread, count = radius * math.log(len(hurst) + 1), 1
    while 2 * math.exp(spread) * (spread / 2) ** count / math.factorial(count) > 1e-8:
        count += 1
    return middle + radius * np.cos(np.pi * (np.arange(count) + 0.5) / count)


def _lagrange(hurst: np.ndarray, nodes: np.ndarray, node: int) -> np.ndarray:
    share = np.ones(len(hurst))
    for other in np.delete(nodes, node):
        share *= (hurst - other) / (nodes[node] - other)
    return share
