"""How well clusters agree with known groups, and how well separated they are.

Labels and groups are integer codes from 0.
"""

import numpy as np


def misclassified_count(labels: np.ndarray, groups: np.ndarray) -> int:
    """The number of series outside the best one-to-one match of clusters to groups."""
    return len(labels) - _most_matched(_contingency(labels, groups))


def matched_groups(labels: np.ndarray, groups: np.ndarray, k: int) -> np.ndarray:
    """For each cluster 0..k-1, its group in the first of the best one-to-one matches, or -1 for none.

    In the first, cluster 0 has the lowest group that any best match gives it, then cluster 1, and so on.
    """
    table = _contingency(labels, groups, k)
    free = np.flatnonzero(table.any(axis=0)).tolist()
    to_match = _most_matched(table)
    matched = np.full(k, -1)
    for label in range(k):
        at_most = _most_matched(table[label + 1 :, free])
        for group in [group for group in free if table[label, group] + at_most >= to_match]:
            others = [other for other in free if other != group]
            if table[label, group] + _most_matched(table[label + 1 :, others]) == to_match:
                matched[label], free = group, others
                to_match -= table[label, group]
                break
    return matched


def adjusted_rand_index(labels: np.ndarray, groups: np.ndarray) -> float:
    """Agreement on pairs of series: 1 for the same partition, 0 on average for unrelated ones."""
    table = _contingency(labels, groups)
    both, in_cluster, in_group = _pairs(table), _pairs(table.sum(axis=1)), _pairs(table.sum(axis=0))
    total = _pairs(table.sum())
    room = total * (in_cluster + in_group) - 2 * in_cluster * in_group
    return 2 * (total * both - in_cluster * in_group) / room if room else 1.0


def silhouette_widths(d: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Each series' silhouette width. It is 0 for a series alone in its cluster, or with no other cluster."""
    _, codes, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    widths = np.zeros(len(codes))
    if len(sizes) < 2:
        return widths
    rows = np.arange(len(codes))
    totals = d @ (codes[:, None] == np.arange(len(sizes))).astype(np.float64)
    within = totals[rows, codes] / np.maximum(sizes[codes] - 1, 1)
    totals[rows, codes] = np.inf
    between = (totals / sizes).min(axis=1)
    larger = np.maximum(within, between)
    return np.divide(between - within, larger, out=widths, where=(sizes[codes] > 1) & (larger > 0))


def medoid_silhouette_widths(to_medoids: np.ndarray) -> np.ndarray:
    """1 less the ratio of each row's least dissimilarity to its next. It is 0 if the row has no such two."""
    nearest, second = np.sort(np.pad(to_medoids, ((0, 0), (0, 1)), constant_values=np.nan))[:, :2].T
    return 1 - np.divide(nearest, second, out=np.ones(len(nearest)), where=second > 0)


def _contingency(labels: np.ndarray, groups: np.ndarray, clusters: int = 0) -> np.ndarray:
    labels, groups = np.asarray(labels, dtype=np.int64), np.asarray(groups, dtype=np.int64)
    rows, columns = max(clusters, labels.max() + 1), groups.max() + 1
    return np.bincount(labels * columns + groups, minlength=rows * columns).reshape(rows, columns)


def _most_matched(table: np.ndarray) -> int:
    from scipy.optimize import linear_sum_assignment  # Slow to import, and many jobs never score.

    return int(table[linear_sum_assignment(table, maximize=True)].sum())


def _pairs(counts: np.ndarray) -> int:
    return int((counts * (counts - 1) // 2).sum())
