"""Partitioning around medoids: BUILD, then the best SWAP until none helps."""

import numpy as np
from numba import float64, int64

from covclust.core.kernels.compiled import kernel, reads, writes
from covclust.core.progress import Progress

#: A swap must gain more than this share of the cost, or rounding could swap duplicates for ever.
_LEAST_GAIN = 1e-12


def medoid_labels(d: np.ndarray, k: int) -> np.ndarray:
    """Labels from PAM. Clusters are numbered in the row order of their medoids."""
    medoids, labels = np.empty(k, np.int64), np.empty(len(d), np.int64)
    gap = np.full(len(d), np.inf)
    # One pass over the matrix a call, so that Ctrl-C is heard between passes.
    with Progress("Finding medoids", None) as advance:
        for chosen in range(k):
            add_medoid(d, medoids, chosen, gap)
            advance(1)
        medoids.sort()
        while swap_medoid(d, medoids, labels):
            medoids.sort()
            advance(1)
    return labels


@kernel(reads(float64, 2), writes(int64, 1), int64, writes(float64, 1))
def add_medoid(d: np.ndarray, medoids: np.ndarray, chosen: int, gap: np.ndarray) -> None:
    """Set medoids[chosen] to the series that lowers the cost most. `gap` is the distance to a medoid."""
    best, least = -1, np.inf
    for candidate in range(len(d)):
        taken = False
        for c in range(chosen):
            taken |= medoids[c] == candidate
        if taken:
            continue
        cost = 0.0
        for i in range(len(d)):
            cost += min(gap[i], d[candidate, i])
        if best < 0 or cost < least:
            best, least = candidate, cost
    medoids[chosen] = best
    for i in range(len(d)):
        gap[i] = min(gap[i], d[best, i])


@kernel(reads(float64, 2), writes(int64, 1), writes(int64, 1))
def swap_medoid(d: np.ndarray, medoids: np.ndarray, labels: np.ndarray) -> bool:
    """Label each series by its nearest medoid, then make the best swap. False if none lowers the cost."""
    count, k = len(d), len(medoids)
    nearest, second = np.empty(count, np.float64), np.empty(count, np.float64)
    cost = 0.0
    for i in range(count):
        nearest[i] = second[i] = np.inf
        for c in range(k):
            distance = d[medoids[c], i]
            if distance < nearest[i] or medoids[c] == i:
                labels[i], nearest[i], second[i] = c, distance, nearest[i]
            elif distance < second[i]:
                second[i] = distance
        cost += nearest[i]

    # Knowing each series' two nearest medoids, one pass over a candidate's row prices all k of its swaps.
    loss = np.empty(k, np.float64)
    leaving, entering, best = -1, -1, -_LEAST_GAIN * cost
    for candidate in range(count):
        if medoids[labels[candidate]] == candidate:
            continue
        for c in range(k):
            loss[c] = 0.0
        gain = 0.0
        for i in range(count):
            distance = d[candidate, i]
            kept = min(distance, nearest[i])
            gain += nearest[i] - kept
            loss[labels[i]] += min(distance, second[i]) - kept
        for c in range(k):
            if loss[c] - gain < best:
                leaving, entering, best = c, candidate, loss[c] - gain
    if leaving >= 0:
        medoids[leaving] = entering
    return leaving >= 0
