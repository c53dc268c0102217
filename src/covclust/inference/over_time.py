"""Clusters at each date, renumbered to agree, so that a change of label is a move."""

import numpy as np

from covclust.core.scores import matched_groups

#: The label of a series that is in no cluster, as before its history begins.
ABSENT = -1


def renumbered(labels: np.ndarray, reference: np.ndarray, k: int) -> np.ndarray:
    """The same clusters, with the numbers below `k` under which they agree most with `reference`."""
    both = (labels != ABSENT) & (reference != ABSENT)
    if not both.any():
        return labels
    numbers = matched_groups(labels[both], reference[both], k)
    unmatched = numbers < 0
    numbers[unmatched] = np.setdiff1d(np.arange(k), numbers)[: unmatched.sum()]
    return np.where(labels == ABSENT, ABSENT, numbers[labels])


def steadied(labels: np.ndarray, k: int) -> np.ndarray:
    """Renumber each row to agree with the latest above it that has clusters. The first stays as it is."""
    steady, reference = labels.copy(), np.full(labels.shape[1], ABSENT)
    for row in steady:
        row[:] = renumbered(row, reference, k)
        reference = row if (row != ABSENT).any() else reference
    return steady
