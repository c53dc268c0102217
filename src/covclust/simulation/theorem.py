"""The paper's Theorems 2 and 3, in their own limit.

They divide each increment by the time step to the power of the true H, and let that step go to 0 first.
The increments are then fractional Gaussian noise of variance 1, which can be drawn exactly.
"""

from collections.abc import Iterator

import numpy as np

from covclust.config.simulation import FIXED_WINDOW, NO_WHITE_NOISE, SQUARED_BETA, Simulation
from covclust.core.choices import Algorithm, Beta
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.progress import tracked
from covclust.simulation import monte_carlo
from covclust.simulation.wood_chan import fractional_noise

KEYS = ["variant", "measure", "length", "algorithm"]

_STREAM = 3
#: The fixed window costs as much as a measure and its rates vary little, so it gets few repetitions.
_WINDOW, _WINDOW_REPETITIONS = 10, 5
_BOTH: tuple[Algorithm, ...] = ("offline", "online")


def scores(settings: Simulation, case: str, repetitions: range) -> Iterator[monte_carlo.Score]:
    """With one window and shuffled rows. Both algorithms get the same complete paths."""
    hursts, size = sorted(settings.theorem.hurst), settings.theorem.paths_per_group
    for length in settings.lengths_in("theorem"):
        for repetition in tracked(repetitions, f"Clustering {length:,} values of fractional noise"):
            generator = monte_carlo.seeded(settings, case, repetition, _STREAM, length)
            noise = np.hstack([fractional_noise(hurst, length, size, generator) for hurst in hursts])
            order = monte_carlo.row_orders(noise.shape[1], generator)["shuffled"]
            for variant, measure, d, rows in _matrices(noise, order, hursts, repetition):
                beta: Beta | None = "squared" if variant == SQUARED_BETA else None
                algorithms = _BOTH[1:] if beta else _BOTH
                seen, k = np.full(len(rows), length), len(rows) // size
                for score in monte_carlo.mistakes(settings, d, measure, algorithms, seen, rows, beta, k):
                    yield variant, measure, length, *score


def _matrices(
    noise: np.ndarray, order: np.ndarray, hursts: list[float], repetition: int
) -> Iterator[tuple[str, str, np.ndarray, np.ndarray]]:
    """Each variant and measure, with its matrix and its order of rows."""
    plain, logged = (dissimilarity_matrix(noise, measure, threads=1) for measure in ("plain", "paper"))
    yield "", "plain", plain, order
    yield "", "paper", logged, order
    yield SQUARED_BETA, "plain", plain, order
    if repetition < _WINDOW_REPETITIONS:
        yield FIXED_WINDOW, "plain", dissimilarity_matrix(noise, "plain", window=_WINDOW, threads=1), order
    if fewer := monte_carlo.without_white_noise(logged, order, hursts):
        yield NO_WHITE_NOISE, "paper", *fewer
