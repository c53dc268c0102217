"""The paper's measure averaged over short windows, as its equation (28) allows, beside its one window."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from covclust.config.simulation import ONE_WINDOW, Simulation
from covclust.core.choices import Beta
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.simulation import monte_carlo
from covclust.simulation.conditions import random_scales
from covclust.simulation.datasets import seen_increments
from covclust.simulation.lengths import last_steps

KEYS = ["condition", "length", "window", "dataset", "algorithm", "beta"]


def scores(settings: Simulation, case: str, repetitions: range) -> Iterator[monte_carlo.Score]:
    """On the paths of `lengths`, in shuffled rows. Rescaled, they get only the middle one of the windows."""
    for paths, datasets, orders, generator in last_steps(settings, "windows", case, repetitions):
        short = settings.windows_at(len(paths))
        rescaled = paths * random_scales(paths.shape[1], generator)
        conditions = [("clean", paths, short), ("scale", rescaled, short[len(short) // 2 :][:1])]
        for (condition, values, windows), (dataset, seen) in product(conditions, datasets.items()):
            increments = seen_increments(values, seen)
            for window in [ONE_WINDOW, *windows]:
                d = dissimilarity_matrix(increments, "paper", window=window or None, threads=1)
                for score in _mistakes(settings, d, dataset, seen, orders["shuffled"]):
                    yield condition, len(paths), window, dataset, *score


def _mistakes(
    settings: Simulation, d: np.ndarray, dataset: str, seen: np.ndarray, order: np.ndarray
) -> Iterator[monte_carlo.Score]:
    """Algorithm 2, which clusters the online dataset, runs under two betas. The others have none."""
    betas: set[Beta | None] = {settings.beta, "equal"} if dataset == "online" else {None}
    algorithms = monte_carlo.ALGORITHMS[dataset]
    for beta in betas:
        for algorithm, *counts in monte_carlo.mistakes(settings, d, "paper", algorithms, seen, order, beta):
            yield algorithm, beta or "", *counts
