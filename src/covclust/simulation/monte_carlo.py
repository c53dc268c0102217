"""What the experiments share: seeds, H functions, row orders, and the scoring of one matrix."""

import zlib
from collections.abc import Iterator, Sequence

import numpy as np

from covclust.config.simulation import Simulation
from covclust.core.choices import Algorithm, Beta
from covclust.core.clustering import cluster, variant_for
from covclust.core.dissimilarity import dissimilarity_matrix, undefined_series
from covclust.core.measures import Measure
from covclust.core.scores import misclassified_count

#: The values of a table's key columns, then how many paths were clustered and how many misclassified.
Score = tuple[object, ...]

ALGORITHMS: dict[str, tuple[Algorithm, ...]] = {"offline": ("offline", "medoids"), "online": ("online",)}


def seeded(settings: Simulation, case: str, repetition: int, *stream: int) -> np.random.Generator:
    """Each repetition has a seed of its own, so it gives the same paths in any batch."""
    return np.random.default_rng([settings.seed, zlib.crc32(case.encode()), repetition, *stream])


def hurst_functions(settings: Simulation, case: str, length: int) -> list[np.ndarray]:
    """H along a path of each group, by ascending h."""
    curves = [np.array(settings.cases[case].along_path(h, length)) for h in sorted(settings.h)]
    # H was checked on the simulation's own times. Between them it may touch 0 or 1.
    return curves if length == settings.length else [curve.clip(0.01, 0.99) for curve in curves]


def row_orders(paths: int, generator: np.random.Generator) -> dict[str, np.ndarray]:
    """The paths in each order. They are drawn group by group."""
    return {"shuffled": generator.permutation(paths), "grouped": np.arange(paths)}


def without_white_noise(
    d: np.ndarray, order: np.ndarray, hursts: Sequence[np.ndarray | float]
) -> tuple[np.ndarray, np.ndarray] | None:
    """The matrix and the order less the group with H = 0.5 throughout, if one has it and two others do not.

    That group's increments are uncorrelated, and log* is unbounded at a covariance of 0.
    """
    others = np.array([np.any(hurst != 0.5) for hurst in hursts])
    if not 2 <= others.sum() == len(others) - 1:
        return None
    kept = others.repeat(len(d) // len(others))
    return d[np.ix_(kept, kept)], np.cumsum(kept)[order[kept[order]]] - 1


def matrix_if_defined(settings: Simulation, increments: np.ndarray, measure: Measure) -> np.ndarray | None:
    """The dissimilarities, or None if the measure cannot take a path, as `hurst` cannot a short one."""
    if undefined_series(increments, measure):
        return None
    window = settings.log_euclidean_window if measure == "log-euclidean" else None
    return dissimilarity_matrix(increments, measure, window=window, threads=1)


def mistakes(
    settings: Simulation,
    d: np.ndarray,
    measure: Measure,
    algorithms: tuple[Algorithm, ...],
    lengths: np.ndarray,
    order: np.ndarray,
    beta: Beta | None = None,
    k: int | None = None,
) -> Iterator[tuple[Algorithm, int, int]]:
    """For each algorithm: the paths clustered and those misclassified, when they are taken in `order`.

    `lengths` has the values seen of every path, group by group, and `d` compares those that have any.
    `beta` and `k`, the number of groups, are by default the simulation's.
    """
    order = order[lengths[order] > 0]
    rows, k = np.cumsum(lengths > 0)[order] - 1, k or len(settings.h)
    d, groups = d.take(rows, axis=0).take(rows, axis=1), order // (len(lengths) // k)
    for algorithm in algorithms:
        labels = cluster(
            d, k, algorithm, lengths=lengths[order], beta=beta or settings.beta, variant=variant_for(measure)
        )
        yield algorithm, len(d), misclassified_count(labels, groups)
