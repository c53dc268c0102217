"""The stress test: cluster whole paths whose size no longer gives their group away."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from covclust.config.simulation import Simulation
from covclust.core.progress import tracked
from covclust.simulation import monte_carlo
from covclust.simulation.conditions import increment_sampler

KEYS = ["condition", "length", "measure", "algorithm"]

_STREAM = 2


def scores(settings: Simulation, case: str, repetitions: range) -> Iterator[monte_carlo.Score]:
    """Rows are always shuffled. The conditions share their seeds, so the Gaussian ones share their paths."""
    stress, size = settings.stress, settings.group_size_in("stress")
    for length, condition in product(stress.lengths, stress.conditions):
        samplers = [
            increment_sampler(hurst, condition, method=settings.sampler_at(length), alpha=stress.alpha)
            for hurst in monte_carlo.hurst_functions(settings, case, length)
        ]
        seen = np.full(size * len(samplers), length)
        for repetition in tracked(repetitions, f"Clustering paths of {length:,} values under `{condition}`"):
            generator = monte_carlo.seeded(settings, case, repetition, _STREAM, length)
            increments = np.hstack([draw(size, generator) for draw in samplers])
            order = monte_carlo.row_orders(len(seen), generator)["shuffled"]
            for measure in stress.measures:
                d = monte_carlo.matrix_if_defined(settings, increments, measure)
                if d is not None:
                    for score in monte_carlo.mistakes(settings, d, measure, stress.algorithms, seen, order):
                        yield condition, length, measure, *score
        del samplers  # Before the next are made, for they hold the covariance matrices.
