"""The last step of the paper's experiment on longer paths: do the rates fall towards 0?"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from covclust.config.simulation import READINGS, Simulation
from covclust.simulation import trials
from covclust.simulation.datasets import lengths_seen, seen_increments
from covclust.simulation.sampling import sampler

KEYS = ["length", "measure", "row_order", "dataset", "algorithm"]

_STREAM = 1


def scores(settings: Simulation, case: str, repetitions: range) -> Iterator[trials.Score]:
    """The paper's two readings in both row orders. A longer path samples the same H function more finely."""
    for length in settings.lengths_in("lengths"):
        yield from _scores_at(length, settings, case, repetitions)


def _scores_at(length: int, settings: Simulation, case: str, repetitions: range) -> Iterator[trials.Score]:
    size, method = settings.group_size_in("lengths"), settings.sampler_at(length)
    samplers = [sampler(hurst, method) for hurst in trials.hurst_functions(settings, case, length)]
    # Each path is seen for the same share of its length as at the last step, and for 3 values at least.
    datasets = {
        dataset: np.maximum(seen * length // settings.length, 3) * (seen > 0)
        for dataset, seen in lengths_seen(settings, settings.steps, size).items()
    }
    for repetition in repetitions:
        generator = trials.seeded(settings, case, repetition, _STREAM, length)
        paths = np.hstack([draw(size, generator) for draw in samplers])
        orders = trials.row_orders(paths.shape[1], generator)
        for (dataset, seen), measure in product(datasets.items(), READINGS):
            d = trials.matrix_if_defined(settings, seen_increments(paths, seen), measure)
            if d is not None:
                for name, order in orders.items():
                    for score in trials.mistakes(
                        settings, d, measure, trials.ALGORITHMS[dataset], seen, order
                    ):
                        yield length, measure, name, dataset, *score
