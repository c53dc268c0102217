"""The last step of the paper's experiment on longer paths: do the rates fall towards 0?"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from covclust.config.simulation import READINGS, Experiment, Simulation
from covclust.core.progress import tracked
from covclust.simulation import monte_carlo, plateau
from covclust.simulation.datasets import lengths_seen, seen_increments
from covclust.simulation.sampling import sampler

KEYS = ["length", "measure", "row_order", "dataset", "algorithm"]

_STREAM = 1


class LastStep(NamedTuple):
    paths: np.ndarray
    datasets: dict[str, np.ndarray]  # how many values of each path are seen
    orders: dict[str, np.ndarray]
    generator: np.random.Generator  # the repetition's, for further draws


def scores(settings: Simulation, case: str, repetitions: range) -> Iterator[monte_carlo.Score]:
    """The paper's two readings in both row orders, and the variants that show why its measure levels off."""
    hursts = monte_carlo.hurst_functions(settings, case, settings.length)
    for paths, datasets, orders, _ in last_steps(settings, "lengths", case, repetitions):
        for (dataset, seen), measure in product(datasets.items(), READINGS):
            d = monte_carlo.matrix_if_defined(settings, seen_increments(paths, seen), measure)
            if d is not None:
                for name, order in orders.items():
                    for score in monte_carlo.mistakes(
                        settings, d, measure, monte_carlo.ALGORITHMS[dataset], seen, order
                    ):
                        yield len(paths), measure, name, dataset, *score
                if (dataset, measure) == ("offline", "paper"):
                    for variant, *counts in plateau.scores(settings, paths, d, orders["shuffled"], hursts):
                        yield len(paths), variant, "shuffled", dataset, *counts


def last_steps(
    settings: Simulation, experiment: Experiment, case: str, repetitions: range
) -> Iterator[LastStep]:
    """Fresh paths for each length and repetition. A longer path samples the same H function more finely."""
    size = settings.group_size_in(experiment)
    for length in settings.lengths_in(experiment):
        method = settings.sampler_at(length)
        samplers = [sampler(hurst, method) for hurst in monte_carlo.hurst_functions(settings, case, length)]
        # Each path is seen for the same share of its length as at the last step, and for 3 values at least.
        datasets = {
            dataset: np.maximum(seen * length // settings.length, 3) * (seen > 0)
            for dataset, seen in lengths_seen(settings, settings.steps, size).items()
        }
        for repetition in tracked(repetitions, f"Clustering paths of {length:,} values"):
            generator = monte_carlo.seeded(settings, case, repetition, _STREAM, length)
            paths = np.hstack([draw(size, generator) for draw in samplers])
            yield LastStep(paths, datasets, monte_carlo.row_orders(paths.shape[1], generator), generator)
        del samplers  # Before the next are made, for they hold the covariance matrices.
