"""Partitioning around medoids: BUILD, then the best SWAP until none helps.

Ties are common: either series of an outlying pair serves as well, and so does either middle point of a line.
They go to the more central series, as `ties.py` ranks them.
"""

import numpy as np
from numba import float64, int64

from covclust.core.algorithms.ties import TIE, ranks
from covclust.core.kernels.compiled import helper, kernel, reads, writes
from covclust.core.progress import Progress


def medoid_labels(d: np.ndarray, k: int) -> np.ndarray:
    """Labels from PAM. Clusters are numbered in the row order of their medoids."""
    medoids, labels = np.empty(k, np.int64), np.empty(len(d), np.int64)
    gap, rank = np.full(len(d), np.inf), ranks(d)
    # One pass over the matrix a call, so that Ctrl-C is heard between passes.
    with Progress("Finding medoids", None) as advance:
        for chosen in range(k):
            add_medoid(d, rank, TIE, medoids, chosen, gap)
            advance(1)
        medoids.sort()
        while swap_medoid(d, rank, TIE, medoids, labels):
            medoids.sort()
            advance(1)
    return labels


@helper
def _limit(costs: np.ndarray, tie: float) -> float:
    """The most that ties with the least cost."""
    least = np.inf
    for cost in costs:
        least = cost if cost < least else least
    return least + tie * abs(least)


@helper
def _first_within(costs: np.ndarray, limit: float, rank: np.ndarray) -> int:
    """Of the places that cost at most so much, the one of the lowest rank."""
    best = -1
    for place in range(len(costs)):
        if costs[place] <= limit and (best < 0 or rank[place] < rank[best]):
            best = place
    return max(best, 0)


@kernel(reads(float64, 2), reads(int64, 1), float64, writes(int64, 1), int64, writes(float64, 1))
def add_medoid(
    d: np.ndarray, rank: np.ndarray, tie: float, medoids: np.ndarray, chosen: int, gap: np.ndarray
) -> None:
    """Set medoids[chosen] to the series that lowers the cost most. `gap` is the distance to a medoid."""
    costs = np.zeros(len(d), np.float64)
    for i in range(len(d)):
        now = gap[i]
        for candidate in range(len(d)):  # Innermost, so that many are priced at once.
            costs[candidate] += min(now, d[i, candidate])
    for c in range(chosen):
        costs[medoids[c]] = np.nan  # Never the least, nor within any limit.
    medoids[chosen] = best = _first_within(costs, _limit(costs, tie), rank)
    for i in range(len(d)):
        gap[i] = min(gap[i], d[best, i])


@kernel(reads(float64, 2), reads(int64, 1), float64, writes(int64, 1), writes(int64, 1))
def swap_medoid(d: np.ndarray, rank: np.ndarray, tie: float, medoids: np.ndarray, labels: np.ndarray) -> bool:
    """Make the best swap. If none lowers the cost, label each series by its nearest medoid and say False."""
    count, k = len(d), len(medoids)
    # The cost with a candidate added, and how much it then rises when medoid c leaves.
    costs, rises = np.zeros(count, np.float64), np.zeros((k, count), np.float64)
    cost = 0.0
    for i in range(count):
        home, nearest, second = 0, np.inf, np.inf
        for c in range(k):
            distance = d[i, medoids[c]]
            home = c if distance < nearest else home
            nearest, second = min(nearest, distance), min(second, max(nearest, distance))
        cost += nearest
        for candidate in range(count):
            kept = min(d[i, candidate], nearest)
            costs[candidate] += kept
            rises[home, candidate] += min(d[i, candidate], second) - kept

    after = np.full(count, np.inf)
    for c in range(k):
        for candidate in range(count):
            after[candidate] = min(after[candidate], costs[candidate] + rises[c, candidate])
    limit = _limit(after, tie)
    options, precedence = np.empty(k, np.float64), np.empty(k, np.int64)
    if limit < cost - tie * abs(cost):  # Any swap that ties with the best then gains, so this ends.
        entering = _first_within(after, limit, rank)
        for c in range(k):
            options[c], precedence[c] = costs[entering] + rises[c, entering], -rank[medoids[c]]
        medoids[_first_within(options, limit, precedence)] = entering
        return True

    for i in range(count):
        for c in range(k):
            options[c], precedence[c] = d[i, medoids[c]], rank[medoids[c]]
        labels[i] = _first_within(options, _limit(options, tie), precedence)
    for c in range(k):
        labels[medoids[c]] = c
    return False
