"""The matrices that the plain definitions give, and PAM as plain loops. Slow, and without the kernels."""

from functools import partial
from importlib import import_module

import numpy as np

from covclust.core.dissimilarity import pair_by_pair
from covclust.core.measures import MEASURES, paper


def matrix(increments, measure, **windows):
    distance = import_module(f"covclust.core.measures.{MEASURES[measure].module}").distance
    if measure == "log-euclidean":  # It takes whole series, and has windows of its own.
        return np.array([[distance(x, y, **windows) for y in increments.T] for x in increments.T])
    if windows:
        distance = partial(paper.localized, d=distance, **windows)
    return pair_by_pair(increments, distance)


def pam(d, k):
    """For whole numbers, whose sums tie exactly."""
    remoteness = np.sqrt(d).sum(axis=0).round(7)
    series = sorted(range(len(d)), key=remoteness.item)  # `min` takes the first of a tie.

    def cost(medoids):
        return d[medoids].min(axis=0).sum()

    medoids = []
    while len(medoids) < k:
        medoids = min((sorted([*medoids, i]) for i in series if i not in medoids), key=cost)
    while True:
        leaving = sorted(medoids, key=lambda i: -remoteness[i])
        swaps = [sorted({*medoids, i} - {out}) for i in series if i not in medoids for out in leaving]
        best = min([medoids, *swaps], key=cost)
        if best == medoids:
            nearest = [min(medoids, key=lambda c: (c != i, d[i, c], remoteness[c])) for i in range(len(d))]
            return [medoids.index(medoid) for medoid in nearest]
        medoids = best
