"""The stress test's conditions, which take away the size that gives a simulated path's group away."""

import numpy as np

from covclust.core.choices import Condition, Sampler
from covclust.simulation.sampling import Draw, sampler
from covclust.simulation.stable import stable_sampler

#: The tails' index under `stable`.
ALPHA = 1.5

_WAVES = np.arange(1, 5)


def increment_sampler(
    hurst: np.ndarray, condition: Condition, *, method: Sampler = "exact", alpha: float = ALPHA
) -> Draw:
    """A function that draws the increments of paths, as columns. The work that draws share is done once.

    `clean` is multifractional Brownian motion, drawn by `method`. `scale` multiplies each path by a constant
    of its own. `volatility` also multiplies its increments by a slow curve of its own. `stable` is `scale` on
    linear multifractional stable motion. Generators in the same state give the first three the same paths.
    """
    draw_paths = stable_sampler(hurst, alpha) if condition == "stable" else sampler(hurst, method)
    times = np.arange(2, len(hurst) + 1) / len(hurst)
    waves = np.cos(np.pi * np.outer(times, _WAVES)) / _WAVES

    def draw(paths: int, generator: np.random.Generator) -> np.ndarray:
        increments = np.diff(draw_paths(paths, generator), axis=0)
        # Drawn even if unused, to leave the generator in the same state.
        scales = random_scales(paths, generator)
        amplitudes = generator.standard_normal((len(_WAVES), paths))
        if condition != "clean":
            increments *= scales
        if condition == "volatility":
            increments *= np.exp(waves @ amplitudes)
        return increments

    return draw


def random_scales(paths: int, generator: np.random.Generator) -> np.ndarray:
    """A constant for each path, from 1/100 to 100."""
    return 100 ** generator.uniform(-1, 1, paths)
