"""How many groups are there, if any? The paper takes the number as known.

A set of series has groups if medoids split it with a wider silhouette than they split Gaussian clouds of the
same shape. The widest silhouette overlooks a small group beside large ones, so each group is tested in turn.
"""

from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from covclust.core.algorithms.ties import TIE, central_first
from covclust.core.choices import CLOUDS
from covclust.core.clustering import cluster
from covclust.core.scaling import classical_scaling
from covclust.core.scores import silhouette_widths

MOST_CLUSTERS = 8

#: A p-value below this finds groups. A group must do better to be split again, as there are several to try.
_LEVEL, _LEVEL_WITHIN = 0.05, 0.03
#: Points in a cloud. Smaller clouds split better by chance, so for more series the test errs towards 1.
_MOST_POINTS = 150
#: A group is split into at most so many parts at once, each at least so large: an outlier is not a group.
_MOST_PARTS, _SMALLEST_PART = 4, 3
#: The parts need this silhouette width, or a slight departure from the Gaussian shape would count as groups.
_NARROWEST = 0.5


class ClusterCount(NamedTuple):
    #: The number of groups, or 1 if there are none.
    k: int
    #: How often a cloud without groups splits as well as the series do. It is at least 0.01.
    p_value: float
    #: The mean silhouette width of medoids, for each number of clusters tried.
    silhouettes: dict[int, float]


def candidates(series: int, most: int = MOST_CLUSTERS) -> range:
    """The numbers of clusters to try."""
    return range(2, min(most, series, max(series - 1, 2)) + 1)


def count_clusters(d: np.ndarray, most: int = MOST_CLUSTERS, seed: int = 0) -> ClusterCount:
    """The number of groups in a finite, symmetric matrix, from 1 to `most`."""
    generator = np.random.default_rng(seed)
    # The draws go to series and groups by position, and so do ties. Positions must not be the caller's.
    order = central_first(np.ascontiguousarray(d, dtype=np.float64))
    d = d[np.ix_(order, order)]
    widths, labels = _best_split(d, most)
    if not widths or not d.any():
        return ClusterCount(1, 1.0, widths)
    *_, p_value = _p_values(d, widths, generator)
    k = min(_count_within(d, labels, most, generator), most) if p_value < _LEVEL else 1
    return ClusterCount(k, p_value, widths)


def _best_split(d: np.ndarray, most: int) -> tuple[dict[int, float], np.ndarray]:
    """The mean silhouette width for each number of medoids, and the first labels that have the widest."""
    labels = {k: cluster(d, k, "medoids") for k in candidates(len(d), most)}
    widths = {k: float(silhouette_widths(d, labels[k]).mean()) for k in labels}
    widest = (labels[k] for k, width in widths.items() if width >= max(widths.values()) - TIE)
    return widths, next(widest, np.zeros(len(d), np.int64))


def _p_values(d: np.ndarray, widths: dict[int, float], generator: np.random.Generator) -> Iterator[float]:
    """The p-value as it rises with each cloud drawn, so that a caller can stop once it is too high."""
    from scipy.spatial.distance import cdist  # Slow to import, and only needed here.

    sample = np.sort(generator.permutation(len(d))[:_MOST_POINTS])
    deviations = np.sqrt(classical_scaling(d[np.ix_(sample, sample)], len(sample))[1])
    deviations, widest = deviations[deviations > 0], max(widths.values()) - TIE
    clouds = (generator.standard_normal((len(sample), len(deviations))) * deviations for _ in range(CLOUDS))
    as_wide = (max(_best_split(cdist(cloud, cloud), max(widths))[0].values()) >= widest for cloud in clouds)
    return (count / (1 + CLOUDS) for count in accumulate(as_wide, initial=1))


def _count_within(d: np.ndarray, labels: np.ndarray, most: int, generator: np.random.Generator) -> int:
    """The number of groups once each that has groups of its own has been split."""
    rounding = TIE * d.max()

    @cache
    def medoids_of(members: tuple[int, ...]) -> list[int]:
        within = d[np.ix_(members, members)]
        widths, parts = _best_split(within, _MOST_PARTS)
        if (
            np.bincount(parts).min() < _SMALLEST_PART
            or max(widths.values()) < _NARROWEST
            or within.max() <= rounding
            or any(p_value > _LEVEL_WITHIN for p_value in _p_values(within, widths, generator))
        ):
            return []
        return [members[medoid] for medoid in _medoids(within, parts)]

    medoids = _medoids(d, labels)
    while len(medoids) < most:
        splits = (medoids_of(tuple(np.flatnonzero(labels == group))) for group in range(len(medoids)))
        group, parts = next(((group, parts) for group, parts in enumerate(splits) if parts), (0, []))
        if not parts:
            break
        # All series choose again, which reunites a small group that two large ones had shared.
        medoids[group : group + 1] = parts
        labels = _first_least(d[medoids])
        labels[medoids] = range(len(medoids))
    return len(medoids)


def _medoids(d: np.ndarray, labels: np.ndarray) -> list[int]:
    inside = labels[:, None] == np.arange(labels.max() + 1)
    return _first_least(np.where(inside, d @ inside.astype(np.float64), np.inf)).tolist()


def _first_least(costs: np.ndarray) -> np.ndarray:
    """In each column, the first row that ties for the least."""
    least = costs.min(axis=0)
    return (costs <= least + TIE * abs(least)).argmax(axis=0)
