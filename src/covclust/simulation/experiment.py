"""The paper's experiment: cluster simulated paths as they grow, and count the mistakes."""

from collections.abc import Iterator

import numpy as np

from covclust.config.simulation import READINGS, Simulation
from covclust.core.choices import LONGEST_EXACT_PATH
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.measures import Measure
from covclust.core.progress import tracked
from covclust.simulation import monte_carlo
from covclust.simulation.bayes import likeliest_groups
from covclust.simulation.covariance import covariance_root
from covclust.simulation.datasets import lengths_seen, seen_increments
from covclust.simulation.sampling import sampler

KEYS = ["t", "measure", "row_order", "dataset", "algorithm"]

#: Entries of earlier steps' matrices that are kept for the online dataset.
_MOST_KEPT = 5_000_000


def scores(settings: Simulation, case: str, repetitions: range) -> Iterator[monte_carlo.Score]:
    """The configured measures in the configured row order, and the paper's two readings in both orders."""
    hursts = monte_carlo.hurst_functions(settings, case, settings.length)
    samplers = [sampler(hurst, settings.sampler) for hurst in hursts]
    # The Bayes rule needs the covariance matrices, so it has the exact sampler's limit.
    roots = [covariance_root(hurst) for hurst in hursts] if settings.length <= LONGEST_EXACT_PATH else []
    for repetition in tracked(repetitions, f"Simulating the {case} case"):
        generator = monte_carlo.seeded(settings, case, repetition)
        paths = np.hstack([draw(settings.paths_per_group, generator) for draw in samplers])
        orders = monte_carlo.row_orders(paths.shape[1], generator)
        for measure in dict.fromkeys([*settings.measures, *READINGS]):
            for t, dataset, lengths, d in growing_matrices(settings, paths, measure):
                algorithms = monte_carlo.ALGORITHMS[dataset]
                for name in orders if measure in READINGS else [settings.row_order]:
                    for score in monte_carlo.mistakes(
                        settings, d, measure, algorithms, lengths, orders[name]
                    ):
                        yield t, measure, name, dataset, *score
        if roots:
            yield from _bayes_scores(settings, paths, roots)


def growing_matrices(
    settings: Simulation, paths: np.ndarray, measure: Measure
) -> Iterator[tuple[int, str, np.ndarray, np.ndarray]]:
    """Each step t and dataset at which the measure is defined, the lengths seen, and the matrix.

    Equation (18) cuts a pair to its shorter path, so each entry of an online matrix is an entry of the
    offline matrix of that step or an earlier one. That holds for `log-euclidean` too, except with windows of
    2: they are singular, so its floor acts, and that looks at the whole path.
    """
    extends = measure == "log-euclidean" and settings.log_euclidean_window > 2
    offline: dict[int, np.ndarray] = {}  # by the length of the paths
    for t in settings.times:
        for dataset, lengths in lengths_seen(settings, t, settings.paths_per_group).items():
            if dataset == "online":
                d = _from_offline(offline, lengths)
            else:
                d = _with_new_windows(offline, paths[: lengths[0]], settings) if extends else None
            if d is None:
                d = monte_carlo.matrix_if_defined(settings, seen_increments(paths, lengths), measure)
            if d is None:
                continue
            if dataset == "offline" and (extends or measure in READINGS):
                offline[settings.length_at(t)] = d
                if len(offline) * d.size > _MOST_KEPT:
                    del offline[min(offline)]
            yield t, dataset, lengths, d


def _with_new_windows(
    offline: dict[int, np.ndarray], paths: np.ndarray, settings: Simulation
) -> np.ndarray | None:
    """`log-euclidean` is a mean over windows, and the last matrix, if any, holds the earlier ones."""
    last, window = max(offline, default=0), settings.log_euclidean_window
    old, new = last - window, len(paths) - last
    if old < 1:
        return None
    d = dissimilarity_matrix(np.diff(paths[old:], axis=0), "log-euclidean", window=window, threads=1)
    return (old * offline[last] + new * d) / (old + new)


def _from_offline(offline: dict[int, np.ndarray], lengths: np.ndarray) -> np.ndarray | None:
    """None unless there is a matrix for each of the lengths."""
    seen, needed = np.flatnonzero(lengths), sorted({*lengths.tolist()} - {0}, reverse=True)
    if not all(length in offline for length in needed):
        return None
    d = np.empty((len(lengths), len(lengths)))
    for length in needed:  # The shorter path of a pair is the last to write its entry.
        rows = np.flatnonzero(lengths == length)
        d[rows] = offline[length][rows]
        d[:, rows] = d[rows].T
    return d.take(seen, axis=0).take(seen, axis=1)


def _bayes_scores(
    settings: Simulation, paths: np.ndarray, roots: list[np.ndarray]
) -> Iterator[monte_carlo.Score]:
    groups = np.arange(paths.shape[1]) // settings.paths_per_group
    wrong = (likeliest_groups(paths, roots) != groups).sum(axis=1).tolist()
    for t in settings.times:
        yield (
            t,
            "bayes",
            settings.row_order,
            "offline",
            "bayes",
            len(groups),
            wrong[settings.length_at(t) - 1],
        )
