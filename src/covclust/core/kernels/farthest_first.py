"""The compiled forms of Algorithms 1 (offline) and 2 (online), which both pick centres farthest first.

Algorithm 1 gives a series to the nearest one assigned so far. That is a centre or an earlier row, and a
row's nearest earlier row does not depend on the centres. Finding those once makes each run of Algorithm 1
cost kN. Algorithm 2 therefore costs kN^2 at worst, and N^2 when few newcomers change the centres.

A position is a place in `order`, the order in which the series are taken.
"""

import numpy as np
from numba import boolean, float64, int64

from covclust.core.kernels.compiled import helper, kernel, reads, writes
from covclust.core.progress import Progress

#: Distances that one call of a kernel may have to read, so that Ctrl-C is heard between calls.
_MOST_READS = 100_000_000

#: The columns of what `scan_rows` finds.
_NEAREST_EARLIER, _PAIR_FIRST, _PAIR_SECOND = range(3)


def labels_by_votes(
    d: np.ndarray, k: int, order: np.ndarray, betas: np.ndarray, as_paper: bool
) -> np.ndarray:
    """Algorithm 2. betas[j-1] weighs step j. Only `as_paper` sorts the centres and uses gamma."""
    count = len(d)
    scan, votes, labels = scanned(d, order), np.zeros((k, count)), np.empty(count, np.int64)
    at_once = 1 + _MOST_READS // (k * count)
    with Progress("Clustering online", count + 1 - k) as advance:
        for first in range(k, count + 1, at_once):
            add_votes(d, order, scan, betas, as_paper, first, min(first + at_once, count + 1), votes)
            advance(at_once)
    label_by_votes(d, votes, labels)
    return labels


def scanned(d: np.ndarray, order: np.ndarray) -> np.ndarray:
    """What `scan_rows` finds."""
    scan = np.empty((len(order), 3), np.int64)
    scan_rows(d, order, scan)
    return scan


@kernel(reads(float64, 2), reads(int64, 1), writes(int64, 2))
def scan_rows(d: np.ndarray, order: np.ndarray, scan: np.ndarray) -> None:
    """For each position: the nearest earlier one, and the farthest pair up to there."""
    first, second, widest = 0, 1, -1.0
    for i in range(len(order)):
        nearest, least = -1, np.inf
        for earlier in range(i):
            distance = d[order[i], order[earlier]]
            if distance < least:
                nearest, least = earlier, distance
            if distance > widest or (distance == widest and earlier < first):
                first, second, widest = earlier, i, distance
        scan[i, _NEAREST_EARLIER], scan[i, _PAIR_FIRST], scan[i, _PAIR_SECOND] = nearest, first, second


@helper
def _run_offline(
    d: np.ndarray,
    order: np.ndarray,
    scan: np.ndarray,
    centres: np.ndarray,
    radii: np.ndarray,
    labels: np.ndarray,
) -> None:
    """Algorithm 1 on the first len(labels) positions. radii[c] is centre c's gap to those before it."""
    count, k = len(labels), len(centres)
    gap, nearest_centre = np.empty(count, np.float64), np.empty(count, np.int64)
    centres[0] = scan[count - 1, _PAIR_FIRST]
    for c in range(k):
        farthest, widest = 0, -1.0
        for i in range(count):
            # A centre's gap is negative, so it is never picked twice or moved, even among duplicates.
            distance = -1.0 if i == centres[c] else d[order[centres[c]], order[i]]
            if (
                c == 0
                or distance < gap[i]
                or (distance == gap[i] and centres[c] < centres[nearest_centre[i]])
            ):
                gap[i], nearest_centre[i] = distance, c
            if gap[i] > widest:
                farthest, widest = i, gap[i]
        if c + 1 < k:  # The farthest from the first of the farthest pair is the second.
            centres[c + 1], radii[c + 1] = farthest, widest
    for i in range(count):
        labels[i], earlier = nearest_centre[i], scan[i, _NEAREST_EARLIER]
        if earlier >= 0:
            distance = d[order[i], order[earlier]]
            if distance < gap[i] or (distance == gap[i] and earlier < centres[nearest_centre[i]]):
                labels[i] = labels[earlier]


@kernel(reads(float64, 2), reads(int64, 1), reads(int64, 2), int64, writes(int64, 1))
def label_offline(d: np.ndarray, order: np.ndarray, scan: np.ndarray, k: int, labels: np.ndarray) -> None:
    """Algorithm 1 on all positions."""
    _run_offline(d, order, scan, np.empty(k, np.int64), np.empty(k, np.float64), labels)


@helper
def _changes_centres(
    d: np.ndarray, order: np.ndarray, scan: np.ndarray, centres: np.ndarray, radii: np.ndarray, newcomer: int
) -> bool:
    if scan[newcomer, _PAIR_SECOND] == newcomer:
        return True
    gap = np.inf
    for c in range(1, len(centres)):
        gap = min(gap, d[order[newcomer], order[centres[c - 1]]])
        if gap > radii[c]:
            return True
    return False


@helper
def _find_earliest(labels: np.ndarray, sort: bool, earliest: np.ndarray) -> None:
    """Each cluster's first position: ascending if `sort`, else by label."""
    for c in range(len(earliest)):
        earliest[c] = -1
    for i in range(len(labels)):
        if earliest[labels[i]] < 0:
            earliest[labels[i]] = i
    if sort:  # By insertion, because numba is slow to compile its own sort.
        for c in range(len(earliest)):
            for place in range(c, 0, -1):
                if earliest[place - 1] > earliest[place]:
                    earliest[place - 1], earliest[place] = earliest[place], earliest[place - 1]


@kernel(
    reads(float64, 2),
    reads(int64, 1),
    reads(int64, 2),
    reads(float64, 1),
    boolean,
    int64,
    int64,
    writes(float64, 2),
)
def add_votes(
    d: np.ndarray,
    order: np.ndarray,
    scan: np.ndarray,
    betas: np.ndarray,
    as_paper: bool,
    first: int,
    stop: int,
    votes: np.ndarray,
) -> None:
    """Steps first..stop-1: add to votes[c, i] the weight of each step at which series i is centre c."""
    k, count = votes.shape
    centres, radii, earliest = np.empty(k, np.int64), np.empty(k, np.float64), np.empty(k, np.int64)
    labels = np.empty(count, np.int64)
    widest, gamma = d[order[scan[count - 1, _PAIR_FIRST]], order[scan[count - 1, _PAIR_SECOND]]], 1.0
    for j in range(first, stop):
        # A newcomer that is no centre comes last, so it moves no other series and is no cluster's earliest.
        if j == first or _changes_centres(d, order, scan, centres, radii, j - 1):
            _run_offline(d, order, scan, centres, radii, labels[:j])
            _find_earliest(labels[:j], as_paper, earliest)
            if as_paper and widest > 0:
                # Over `widest` in place of the paper's eta, which may be 0. No common factor changes a label.
                gamma = 1.0
                for a in range(k):
                    for b in range(a):
                        gamma = min(gamma, d[order[earliest[a]], order[earliest[b]]] / widest)
        for c in range(k):
            votes[c, order[earliest[c]]] += betas[j - 1] * gamma


@kernel(reads(float64, 2), reads(float64, 2), writes(int64, 1))
def label_by_votes(d: np.ndarray, votes: np.ndarray, labels: np.ndarray) -> None:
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
