"""Sensitivity analysis: does a match survive a change that should not matter?"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

#: From a matrix, and the length of each series' history, to labels.
Clusterer = Callable[[np.ndarray, np.ndarray], np.ndarray]


def shuffled_labels(
    clusterers: Sequence[Clusterer],
    d: np.ndarray,
    lengths: np.ndarray,
    rounds: Iterable[object],
    generator: np.random.Generator,
) -> np.ndarray:
    """Labels by clusterer, shuffle and series, with the series in another order for each of `rounds`."""
    shuffles = []
    for _ in rounds:
        order, labels = generator.permutation(len(d)), np.empty((len(clusterers), len(d)), np.int32)
        shuffled = d[np.ix_(order, order)]
        for row, clusterer in zip(labels, clusterers, strict=True):
            row[order] = clusterer(shuffled, lengths[order])
        shuffles.append(labels)
    return np.stack(shuffles, axis=1)
