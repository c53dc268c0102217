"""Sample paths of multifractional Brownian motion."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from covclust.core.arguments import check_choice, whole_number
from covclust.core.choices import LONGEST_EXACT_PATH, Sampler
from covclust.core.errors import InputError
from covclust.core.progress import Advance, Progress
from covclust.simulation import wood_chan
from covclust.simulation.covariance import covariance_root

#: Normal draws held at once.
_MOST_DRAWS = 8_000_000

Seed = int | np.random.SeedSequence | np.random.Generator | None
Draw = Callable[[int, np.random.Generator], np.ndarray]


def simulate_mbm(
    hurst: ArrayLike,
    paths: int,
    *,
    method: Sampler = "exact",
    seed: Seed = None,
) -> np.ndarray:
    """Paths of multifractional Brownian motion at the times i/n, i = 1..n, one column a path.

    Args:
        hurst: hurst[i-1] is H(i/n), strictly between 0 and 1.
        paths: The number of independent paths.
        method: ``exact`` factors the covariance matrix, and takes at most 5,000 points. ``wood-chan``, the
            paper's, takes any length, and is approximate unless H is constant.
        seed: Anything that ``numpy.random.default_rng`` takes. By default, each call differs.

    >>> import numpy as np
    >>> paths = simulate_mbm(np.linspace(0.5, 0.9, 305), paths=20, seed=1)
    >>> paths.shape
    (305, 20)
    >>> increments = np.diff(paths, axis=0)
    >>> bool(increments[:50].std() > 3 * increments[-50:].std())  # The paths grow smoother as H rises.
    True
    """
    check_choice("method", method, Sampler)
    values, paths = as_hurst(hurst), whole_number("paths", paths, 1)
    if method == "exact" and len(values) > LONGEST_EXACT_PATH:
        raise InputError(
            f"The exact sampler takes at most {LONGEST_EXACT_PATH:,} points, and hurst has {len(values):,}. "
            'Use method="wood-chan".'
        )
    return sampler(values, method)(paths, as_generator(seed))


def sampler(hurst: np.ndarray, method: Sampler) -> Draw:
    """A function that draws paths as columns. The work that all draws share is done once, here."""
    if method == "wood-chan":
        transform = partial(wood_chan.paths_from_noise, hurst)
        return partial(_draw, transform, wood_chan.noise_length(len(hurst)), len(hurst))
    return partial(_draw, partial(_correlated, covariance_root(hurst)), len(hurst), len(hurst))


def _correlated(root: np.ndarray, noise: np.ndarray, advance: Advance) -> np.ndarray:
    advance(len(noise))
    return noise @ root.T


def _draw(
    transform: Callable[[np.ndarray, Advance], np.ndarray],
    draws_a_path: int,
    length: int,
    paths: int,
    generator: np.random.Generator,
) -> np.ndarray:
    result = np.empty((length, paths))
    at_once = max(1, _MOST_DRAWS // draws_a_path)
    with Progress("Sampling paths", paths) as advance:
        for first in range(0, paths, at_once):
            noise = generator.standard_normal((min(at_once, paths - first), draws_a_path))
            result[:, first : first + at_once] = transform(noise, advance).T
    return result


def as_generator(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(f"seed must be a whole number of at least 0, not {seed!r}.") from None


def as_hurst(hurst: ArrayLike) -> np.ndarray:
    values = np.asarray(hurst, dtype=object)
    try:
        values = values.astype(np.float64)
    except (TypeError, ValueError):
        raise InputError("hurst must be a sequence of numbers: H(i/n) for i = 1..n.") from None
    if values.ndim != 1 or len(values) == 0:
        raise InputError(
            f"hurst must hold one value for each time, but its shape is {values.shape}. "
            "For a constant H, pass numpy.full(n, H)."
        )
    outside = np.flatnonzero(~((values > 0) & (values < 1)))
    if len(outside):
        raise InputError(
            f"H must be strictly between 0 and 1, but hurst[{outside[0]}] is {values[outside[0]]:g}."
        )
    return values
