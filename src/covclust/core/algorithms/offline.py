"""The paper's Algorithm 1, offline clustering. Ties go to the lowest row."""

from itertools import combinations

import numpy as np

from covclust.core.kernels.farthest_first import label_offline, scanned


def algorithm_1(d: np.ndarray, kappa: int) -> np.ndarray:
    """As the paper prints it, for a matrix of dissimilarities."""
    paths = range(len(d))
    # Lines 1-2: the two paths farthest apart are the first centres.
    centres = list(max(combinations(paths, 2), key=lambda pair: d[pair]))
    # Lines 3-5: each further centre is the path farthest from the centres so far.
    while len(centres) < kappa:
        centres.append(max((i for i in paths if i not in centres), key=lambda i: d[i, centres].min()))
    # Lines 7-10: each other path joins the cluster of the nearest path that is already in one.
    labels = np.full(len(d), -1)
    labels[centres] = range(kappa)
    for i in np.flatnonzero(labels < 0):
        assigned = np.flatnonzero(labels >= 0)
        labels[i] = labels[assigned[d[i, assigned].argmin()]]
    return labels


def offline_labels(d: np.ndarray, k: int) -> np.ndarray:
    """The labels of `algorithm_1`, from compiled code."""
    order, labels = np.arange(len(d)), np.empty(len(d), np.int64)
    label_offline(d, order, scanned(d, order), k, labels)
    return labels
