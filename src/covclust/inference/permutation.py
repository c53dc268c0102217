"""Misclassification rates of many labellings at once, and the permutation test that rests on them."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from covclust.core.scores import misclassified_count

#: Up to this many groups, trying every match of clusters to groups beats solving for the best.
_FEW_GROUPS = 5
_LABELS_AT_ONCE = 1_000_000


class PermutationTest(NamedTuple):
    rate: float
    chance_rate: float
    p_value: float


def permutation_test(
    labels: np.ndarray, groups: np.ndarray, draws: int, generator: np.random.Generator
) -> PermutationTest:
    """A labelling's rate, its mean rate when the true groups are permuted, and the share that do as well."""
    at_once = max(1, _LABELS_AT_ONCE // len(groups))
    sizes = [min(at_once, draws - done) for done in range(0, draws, at_once)]
    null = np.concatenate(
        [rates(labels, generator.permuted(np.tile(groups, (size, 1)), axis=1)) for size in sizes]
    )
    (observed,) = rates(labels, groups)
    # The observed labelling counts as one of the permutations, so p is never 0.
    return PermutationTest(observed, null.mean(), (1 + np.sum(null <= observed)) / (1 + draws))


def dealt_groups(groups: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """A permutation of the groups for each row of `ranks`, which has a random number for each series.

    The groups are dealt out by rank. So sets that share series, and their ranks, give them much the same
    wrong groups, as they give them the same true ones.
    """
    return np.sort(groups)[ranks.argsort().argsort()]


def rate(labels: np.ndarray, groups: np.ndarray) -> float:
    """The share of series outside the best one-to-one match of clusters to groups."""
    return misclassified_count(labels, groups) / len(labels)


def rates(labels: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """The rate of each row of labels against each row of groups. Either may be a single row."""
    labels, groups = np.broadcast_arrays(*np.atleast_2d(labels, groups))
    (rows, series), k = labels.shape, max(labels.max(), groups.max()) + 1
    if k > _FEW_GROUPS:
        return np.array([rate(*pair) for pair in zip(labels, groups, strict=True)])
    places = (labels * k + groups) * rows + np.arange(rows)[:, None]
    counts = np.bincount(places.ravel(), minlength=k * k * rows).reshape(k, k, rows)
    matched = np.max([counts[range(k), match].sum(axis=0) for match in permutations(range(k))], axis=0)
    return (series - matched) / series
