"""Misclassification rates of many labellings at once, and the permutation test that rests on them."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from covclust.core.scores import misclassified_count

#: Up to this many groups, trying every match of clusters to groups beats solving for the best.
_FEW_GROUPS = 5
_LABELS_AT_ONCE = 1_000_000


class Luck(NamedTuple):
    rate: float
    chance_rate: float
    p_value: float


def against_luck(labels: np.ndarray, codes: np.ndarray, draws: int, generator: np.random.Generator) -> Luck:
    """A labelling's rate, its mean rate when the true groups are permuted, and the share that do as well."""
    at_once = max(1, _LABELS_AT_ONCE // len(codes))
    sizes = [min(at_once, draws - done) for done in range(0, draws, at_once)]
    by_luck = np.concatenate(
        [rates(labels, generator.permuted(np.tile(codes, (size, 1)), axis=1)) for size in sizes]
    )
    (observed,) = rates(labels, codes)
    # The observed labelling counts as one of the permutations, so p is never 0.
    return Luck(observed, by_luck.mean(), (1 + np.sum(by_luck <= observed)) / (1 + draws))


def rates(labels: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """The rate of each row of labels against each row of codes. Either may be a single row."""
    labels, codes = np.broadcast_arrays(*np.atleast_2d(labels, codes))
    (rows, series), k = labels.shape, max(labels.max(), codes.max()) + 1
    if k > _FEW_GROUPS:
        return np.array([misclassified_count(*pair) for pair in zip(labels, codes, strict=True)]) / series
    places = (labels * k + codes) * rows + np.arange(rows)[:, None]
    counts = np.bincount(places.ravel(), minlength=k * k * rows).reshape(k, k, rows)
    matched = np.max([counts[range(k), match].sum(axis=0) for match in permutations(range(k))], axis=0)
    return (series - matched) / series
