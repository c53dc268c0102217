"""The paper's Algorithms 1 (offline) and 2 (online), which both pick centres farthest first.

Algorithm 1 gives a series to the nearest one assigned so far. That is a centre or an earlier row, and a
row's nearest earlier row does not depend on the centres. Finding those once makes each run of Algorithm 1
cost kN, and so Algorithm 2 costs kN^2 at worst, not N^3.
"""

import numpy as np
from numba import boolean, float64, int64

from covclust.core.compiled import helper, kernel, reads, writes


@helper
def _scan_rows(d: np.ndarray, order: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each position in `order`: the nearest earlier one, and the farthest pair up to there."""
    count = len(order)
    nearest_earlier = np.empty(count, np.int64)
    farthest_pair = np.empty((count, 2), np.int64)
    first, second, widest = 0, 1, -1.0
    for i in range(count):
        row = d[order[i]]
        nearest, least = -1, np.inf
        for earlier in range(i):
            distance = row[order[earlier]]
            if distance < least:
                nearest, least = earlier, distance
            if distance > widest or (distance == widest and earlier < first):
                first, second, widest = earlier, i, distance
        nearest_earlier[i] = nearest
        farthest_pair[i, 0], farthest_pair[i, 1] = first, second
    return nearest_earlier, farthest_pair


@helper
def _pick_centres(
    d: np.ndarray, order: np.ndarray, count: int, pair: np.ndarray, centres: np.ndarray, gap: np.ndarray
) -> None:
    """Fill `centres` from the first `count` positions. `gap` is scratch space."""
    centres[0], centres[1] = pair[0], pair[1]
    for i in range(count):
        gap[i] = np.inf
    for c in range(len(centres) - 1):
        row = d[order[centres[c]]]
        gap[centres[c]] = -1.0  # A centre is never picked twice, even among duplicates.
        farthest, widest = 0, -1.0
        for i in range(count):
            gap[i] = min(gap[i], row[order[i]])
            if gap[i] > widest:
                farthest, widest = i, gap[i]
        if c > 0:
            centres[c + 1] = farthest


@helper
def _label_of(
    d: np.ndarray, order: np.ndarray, i: int, earlier: int, centres: np.ndarray, labels: np.ndarray
) -> int:
    """The cluster of position i, given the labels before it and the nearest of those positions."""
    nearest, label, least = earlier, -1, np.inf
    if earlier >= 0:
        label, least = labels[earlier], d[order[i], order[earlier]]
    for c in range(len(centres)):
        if centres[c] == i:
            return c
        distance = d[order[centres[c]], order[i]]
        if distance < least or (distance == least and centres[c] < nearest):
            nearest, label, least = centres[c], c, distance
    return label


@kernel(reads(float64, 2), reads(int64, 1), int64, writes(int64, 1))
def offline_labels(d: np.ndarray, order: np.ndarray, k: int, labels: np.ndarray) -> None:
    """Algorithm 1 on the series taken in `order`. `labels` is filled in that order."""
    count = len(order)
    nearest_earlier, farthest_pair = _scan_rows(d, order)
    centres = np.empty(k, np.int64)
    _pick_centres(d, order, count, farthest_pair[count - 1], centres, np.empty(count, np.float64))
    for i in range(count):
        labels[i] = _label_of(d, order, i, nearest_earlier[i], centres, labels)


@helper
def _least_distance(d: np.ndarray, order: np.ndarray, positions: np.ndarray) -> float:
    least = np.inf
    for a in range(len(positions)):
        for b in range(a):
            least = min(least, d[order[positions[a]], order[positions[b]]])
    return least


@kernel(reads(float64, 2), reads(int64, 1), reads(float64, 1), boolean, writes(float64, 2))
def online_votes(
    d: np.ndarray, order: np.ndarray, beta: np.ndarray, as_paper: bool, votes: np.ndarray
) -> None:
    """Algorithm 2's steps: add to votes[c, i] the weight of each step at which series i is centre c.

    beta[j - 1] is the weight of step j. Unless `as_paper`, centres are not sorted and gamma is left out.
    """
    k, count = votes.shape
    nearest_earlier, farthest_pair = _scan_rows(d, order)
    centres, earliest, seen = np.empty(k, np.int64), np.empty(k, np.int64), np.empty(k, np.bool_)
    labels, gap = np.empty(count, np.int64), np.empty(count, np.float64)
    widest = d[order[farthest_pair[count - 1, 0]], order[farthest_pair[count - 1, 1]]]
    for j in range(k, count + 1):
        _pick_centres(d, order, j, farthest_pair[j - 1], centres, gap)
        for c in range(k):
            seen[c] = False
        found = 0
        for i in range(j):
            label = labels[i] = _label_of(d, order, i, nearest_earlier[i], centres, labels)
            if not seen[label]:
                seen[label] = True
                earliest[found if as_paper else label] = i
                found += 1
                if found == k:
                    break
        weight = beta[j - 1]
        if as_paper and widest > 0:
            # In place of the paper's division by eta, which may be 0. No common factor changes a label.
            weight *= _least_distance(d, order, earliest) / widest
        for c in range(k):
            votes[c, order[earliest[c]]] += weight


@kernel(reads(float64, 2), reads(float64, 2), writes(int64, 1))
def labels_by_votes(d: np.ndarray, votes: np.ndarray, labels: np.ndarray) -> None:
    """Give each series to the cluster whose centres are nearest, weighted by their votes."""
    k, count = votes.shape
    score, least = np.empty(count, np.float64), np.empty(count, np.float64)
    for c in range(k):
        for i in range(count):
            score[i] = 0.0
        for centre in range(count):
            if votes[c, centre] > 0:
                for i in range(count):
                    score[i] += votes[c, centre] * d[centre, i]
        for i in range(count):
            if c == 0 or score[i] < least[i]:
                labels[i], least[i] = c, score[i]
