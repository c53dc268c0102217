"""Ward's method: merge the two clusters that add least to the spread within clusters, until k are left."""

import numpy as np


def ward_labels(d: np.ndarray, k: int) -> np.ndarray:
    """The labels of SciPy's ``fcluster(linkage(d, "ward"), k, "maxclust")``, less 1."""
    from scipy.cluster.hierarchy import fcluster, linkage  # Slow to import, and most jobs never need it.
    from scipy.spatial.distance import squareform

    tree = linkage(squareform(d, checks=False), "ward")
    tree[:, 2] = np.arange(1, len(d))  # Ranks in place of heights, or tied merges would leave fewer than k.
    return fcluster(tree, len(d) - k + 0.5, "distance").astype(np.int64) - 1
