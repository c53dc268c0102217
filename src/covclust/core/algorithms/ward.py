"""Ward's method: merge the two clusters that add least to the spread within clusters, until k are left."""

import numpy as np

from covclust.core.algorithms.ties import central_first

#: Without these last bits a double has nine digits, so distances that differ by rounding become equal.
_ROUNDING_BITS = 22


def ward_labels(d: np.ndarray, k: int) -> np.ndarray:
    """The labels of SciPy's ``fcluster(linkage(d, "ward"), k, "maxclust")``, less 1, but for ties.

    SciPy breaks a tie by position, so it is given the series in an order of their own.
    """
    from scipy.cluster.hierarchy import fcluster, linkage  # Slow to import, and most jobs never need it.

    order = central_first(d)
    distances = np.concatenate([d[series, order[place + 1 :]] for place, series in enumerate(order)])
    bits = distances.view(np.int64)
    bits += 1 << (_ROUNDING_BITS - 1)
    bits &= -1 << _ROUNDING_BITS
    tree = linkage(distances, "ward")
    nodes = np.r_[order, len(d) : 2 * len(d)]
    tree[:, :2] = np.sort(nodes[tree[:, :2].astype(np.int64)])
    tree[:, 2] = np.arange(1, len(d))  # Ranks in place of heights, or tied merges would leave fewer than k.
    return fcluster(tree, len(d) - k + 0.5, "distance").astype(np.int64) - 1
