"""How many groups are there, if any? The paper takes the number as known."""

from typing import NamedTuple

import numpy as np

from covclust.core.clustering import cluster
from covclust.core.scaling import classical_scaling
from covclust.core.scores import silhouette_widths

MOST_CLUSTERS = 8
_CLOUDS = 99


class ClusterCount(NamedTuple):
    k: int
    p_value: float
    silhouettes: dict[int, float]


def candidates(series: int, most: int = MOST_CLUSTERS) -> range:
    return range(2, min(most, max(series - 1, 2)) + 1)


def count_clusters(d: np.ndarray, most: int = MOST_CLUSTERS, seed: int = 0) -> ClusterCount:
    """The number with the widest silhouette, or 1 if Gaussian clouds of the same shape do as well."""
    from scipy.spatial.distance import cdist

    widths, generator = _widths(d, most), np.random.default_rng(seed)
    best = max(widths, key=widths.__getitem__)
    deviations = classical_scaling(d, 20)[0].std(axis=0)
    clouds = generator.standard_normal((_CLOUDS, len(d), len(deviations))) * deviations
    as_wide = sum(max(_widths(cdist(cloud, cloud), most).values()) >= widths[best] for cloud in clouds)
    p_value = (1 + as_wide) / (1 + _CLOUDS)
    return ClusterCount(best if p_value < 0.05 else 1, p_value, widths)


def _widths(d: np.ndarray, most: int) -> dict[int, float]:
    return {k: float(silhouette_widths(d, cluster(d, k, "medoids")).mean()) for k in candidates(len(d), most)}
