"""The paper's Algorithm 2, online clustering, at one time t. Ties go to the lowest row."""

from itertools import combinations

import numpy as np

from covclust.core.algorithms.offline import algorithm_1
from covclust.core.choices import Beta, Variant
from covclust.core.kernels.farthest_first import labels_by_votes


def algorithm_2(
    d: np.ndarray, kappa: int, lengths: np.ndarray | None, beta: Beta, variant: Variant
) -> np.ndarray:
    """As the paper prints it. Lines 14-17: each path joins the cluster whose centres are nearest."""
    return distances_to_clusters(d, kappa, lengths, beta, variant).argmin(axis=1)


def distances_to_clusters(
    d: np.ndarray, kappa: int, lengths: np.ndarray | None, beta: Beta, variant: Variant
) -> np.ndarray:
    """The sum in line 15, for each path and cluster. Its factor 1/eta changes no label, and is left out."""
    order, betas = arrival_order(lengths, len(d)), step_weights(beta, len(d))
    sums = np.zeros((len(d), kappa))
    for j in range(kappa, len(d) + 1):
        # Lines 6-7: cluster the first j paths to arrive.
        labels = algorithm_1(d[np.ix_(order[:j], order[:j])], kappa)
        earliest = np.unique(labels, return_index=True)[1]
        if variant == "matlab":  # The authors' code neither sorts the centres nor weighs the steps.
            sums += d[:, order[earliest]]
            continue
        # Line 8: each cluster's earliest path is its centre, and the centres are sorted by arrival.
        centres = order[np.sort(earliest)]
        # Lines 9-10: a step counts for more if its centres are far apart.
        gamma = min(d[pair] for pair in combinations(centres, 2))
        sums += betas[j - 1] * gamma * d[:, centres]
    return sums


def online_labels(
    d: np.ndarray, k: int, lengths: np.ndarray | None, beta: Beta, variant: Variant
) -> np.ndarray:
    """The labels of `algorithm_2`, from compiled code."""
    as_paper = variant == "paper"
    betas = step_weights(beta if as_paper else "equal", len(d))
    return labels_by_votes(d, k, arrival_order(lengths, len(d)), betas, as_paper)


def arrival_order(lengths: np.ndarray | None, count: int) -> np.ndarray:
    """The longest history arrived first. Without lengths, the paths arrived in row order."""
    if lengths is None:
        return np.arange(count)
    return (-np.asarray(lengths, dtype=np.float64).reshape(count)).argsort(kind="stable")


def step_weights(beta: Beta, count: int) -> np.ndarray:
    """The paper's beta_j for j = 1..count, which it leaves open."""
    j = np.arange(1.0, count + 1)
    return (j * (j + 1)) ** -{"equal": 0, "unsquared": 1, "squared": 2}[beta]
