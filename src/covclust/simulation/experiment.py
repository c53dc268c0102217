"""The paper's experiment: cluster simulated paths as they grow, and count the mistakes."""

import zlib
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from covclust.config.simulation import Simulation
from covclust.core.choices import LONGEST_EXACT_PATH, Algorithm
from covclust.core.clustering import cluster, variant_for
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.progress import Progress
from covclust.core.scores import misclassified_count
from covclust.simulation.bayes import likeliest_groups
from covclust.simulation.covariance import covariance_root
from covclust.simulation.datasets import offline_lengths, online_lengths, seen_increments
from covclust.simulation.sampling import sampler

_CELL = ["case", "t", "measure", "dataset", "algorithm"]

_LENGTHS = {"offline": offline_lengths, "online": online_lengths}
_ALGORITHMS: dict[str, tuple[Algorithm, ...]] = {"offline": ("offline", "medoids"), "online": ("online",)}

#: t, measure, dataset, algorithm, paths, misclassified
_Score = tuple[int, str, str, str, int, int]


def run_repetitions(settings: Simulation, case: str, repetitions: range, threads: int = 1) -> pd.DataFrame:
    """Paths misclassified: one row for each repetition, t, measure, dataset and algorithm.

    Each repetition has a seed of its own, so it gives the same rows in any batch.
    """
    hursts = [np.array(settings.cases[case].along_path(h, settings.length)) for h in sorted(settings.h)]
    samplers = [sampler(hurst, settings.sampler) for hurst in hursts]
    # The Bayes rule needs the covariance matrices, so it has the exact sampler's limit.
    roots = [covariance_root(hurst) for hurst in hursts] if settings.length <= LONGEST_EXACT_PATH else []
    rows = []
    with Progress(f"Simulating the {case} case", len(repetitions)) as advance:
        for repetition in repetitions:
            generator = np.random.default_rng([settings.seed, zlib.crc32(case.encode()), repetition])
            paths = np.hstack([draw(settings.paths_per_group, generator) for draw in samplers])
            order = np.arange(paths.shape[1])
            if settings.row_order == "shuffled":
                generator.shuffle(order)
            paths, (groups, places) = paths[:, order], np.divmod(order, settings.paths_per_group)
            scores = [*_cluster_scores(settings, paths, groups, places, threads)]
            if roots:
                scores += _bayes_scores(settings, paths, groups, roots)
            rows += [(case, *score, repetition) for score in scores]
            advance(1)
    return pd.DataFrame(rows, columns=[*_CELL, "paths", "misclassified", "repetition"])


def summarise(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The mean rate over repetitions and its standard error, which is missing if there is only one."""
    runs = pd.concat(frames, ignore_index=True)
    # Sums of whole numbers are exact, so the order of the batches cannot change a digit.
    cells = runs.assign(squares=runs["misclassified"] ** 2).groupby(_CELL)
    count, paths = cells.size(), cells["paths"].first()
    total, squares = cells["misclassified"].sum(), cells["squares"].sum()
    variance = (count * squares - total**2) / (count * (count - 1))
    return pd.DataFrame(
        {"rate": total / (count * paths), "se": np.sqrt(variance / count) / paths}
    ).reset_index()


def hurst_curves(settings: Simulation) -> pd.DataFrame:
    """For each case, group and step t: H at the newest value of the offline dataset."""
    rows = []
    for case, function in settings.cases.items():
        for h in sorted(settings.h):
            hurst = function.along_path(h, settings.length)
            rows += [(case, h, t, hurst[settings.length_at(t) - 1]) for t in range(1, settings.steps + 1)]
    return pd.DataFrame(rows, columns=["case", "h", "t", "hurst"])


def _cluster_scores(
    settings: Simulation, paths: np.ndarray, groups: np.ndarray, places: np.ndarray, threads: int
) -> Iterator[_Score]:
    """`places` is each path's position in its group, which decides when it arrives."""
    for t in settings.times:
        for dataset, lengths_at in _LENGTHS.items():
            lengths = lengths_at(settings, t)[places]
            seen = np.flatnonzero(lengths)
            increments = seen_increments(paths[:, seen], lengths[seen])
            for measure in settings.measures:
                window = settings.log_euclidean_window if measure == "log-euclidean" else None
                d = dissimilarity_matrix(increments, measure, window=window, threads=threads)
                for algorithm in _ALGORITHMS[dataset]:
                    labels = cluster(
                        d,
                        len(settings.h),
                        algorithm,
                        lengths=lengths[seen],
                        beta=settings.beta,
                        variant=variant_for(measure),
                    )
                    yield t, measure, dataset, algorithm, len(seen), misclassified_count(labels, groups[seen])


def _bayes_scores(
    settings: Simulation, paths: np.ndarray, groups: np.ndarray, roots: list[np.ndarray]
) -> Iterator[_Score]:
    mistakes = (likeliest_groups(paths, roots) != groups).sum(axis=1)
    for t in settings.times:
        yield t, "bayes", "offline", "bayes", len(groups), int(mistakes[settings.length_at(t) - 1])
