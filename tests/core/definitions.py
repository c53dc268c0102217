"""The method written out as plain loops, as the docs define it. Slow, and independent of the kernels."""

import itertools
import math

import numpy as np


def nu(x, m, start):
    windows = np.lib.stride_tricks.sliding_window_view(x, m)[start - 1 :]
    return (windows[:, :, None] * windows[:, None, :]).sum(axis=0) / len(windows)


def transformed(matrix, measure):
    if measure == "plain":
        return matrix
    logs = np.log(np.where(matrix == 0, 1, abs(matrix)))
    return logs[:, 0] if measure == "matlab" else np.sign(matrix) * logs


def covariance_distance(x, y, measure):
    total = 0.0
    for m in range(1, max(1, math.floor(math.log(len(x)))) + 1):
        for start in range(1, len(x) - m + 2):
            weight = (m * (m + 1) * start * (start + 1)) ** (-1 if measure == "matlab" else -2)
            gap = transformed(nu(x, m, start), measure) - transformed(nu(y, m, start), measure)
            total += weight * math.hypot(*gap.ravel())
    return total


def matrix_logarithm(window, whole_series):
    values, vectors = np.linalg.eigh(nu(window, 2, 1))
    return vectors * np.log(np.maximum(values, 1e-12 * np.nanmean(whole_series**2))) @ vectors.T


def distance(whole_x, whole_y, measure, window=None, windows=None):
    shared = ~np.isnan(whole_x + whole_y)
    x, y = whole_x[shared], whole_y[shared]
    if measure == "volatility":
        return abs(math.log(x.std()) - math.log(y.std()))
    if measure == "correlation":
        return math.sqrt(2 * (1 - np.corrcoef(x, y)[0, 1]))
    span = min(window or (23 if measure == "log-euclidean" else len(x)), len(x))
    parts = [(x[i : i + span], y[i : i + span]) for i in range(len(x) - span + 1)][:windows]
    if measure == "log-euclidean":
        return np.mean(
            [np.linalg.norm(matrix_logarithm(a, whole_x) - matrix_logarithm(b, whole_y)) for a, b in parts]
        )
    return np.mean([covariance_distance(a, b, measure) for a, b in parts])


def matrix(increments, measure, **windows):
    d = np.zeros((increments.shape[1],) * 2)
    for i, j in itertools.combinations(range(len(d)), 2):
        d[i, j] = d[j, i] = distance(increments[:, i], increments[:, j], measure, **windows)
    return d


def algorithm_1(d, k):
    """`min` and `max` return the first of equals, which is the rule for ties."""
    everyone = range(len(d))
    centres = list(max(itertools.combinations(everyone, 2), key=lambda pair: d[pair]))
    while len(centres) < k:
        centres.append(max((i for i in everyone if i not in centres), key=lambda i: d[i, centres].min()))
    labels = {centre: label for label, centre in enumerate(centres)}
    for i in everyone:
        if i not in labels:
            labels[i] = labels[min(sorted(labels), key=lambda j: d[i, j])]
    return [labels[i] for i in everyone]


def algorithm_2_scores(d, k, lengths, beta, variant):
    """For each series and cluster, the sum that Algorithm 2 minimises."""
    order = sorted(range(len(d)), key=lambda i: -lengths[i])
    scores = np.zeros((len(d), k))
    for j in range(k, len(d) + 1):
        labels = algorithm_1(d[np.ix_(order[:j], order[:j])], k)
        earliest = [labels.index(label) for label in range(k)]
        centres = [order[i] for i in (earliest if variant == "matlab" else sorted(earliest))]
        gamma = min(d[pair] for pair in itertools.combinations(centres, 2))
        weight = {"unsquared": 1 / (j * (j + 1)), "squared": 1 / (j * (j + 1)) ** 2, "equal": 1}[beta] * gamma
        scores += d[:, centres] * (1 if variant == "matlab" else weight)
    return scores


def pam(d, k):
    def cost(medoids):
        return d[medoids].min(axis=0).sum()

    medoids = []
    while len(medoids) < k:
        medoids = min((sorted([*medoids, i]) for i in range(len(d)) if i not in medoids), key=cost)
    while True:
        swaps = [sorted({*medoids, i} - {out}) for i in range(len(d)) if i not in medoids for out in medoids]
        best = min([medoids, *swaps], key=cost)
        if best == medoids:
            return [medoids.index(i) if i in medoids else d[i, medoids].argmin() for i in range(len(d))]
        medoids = best
