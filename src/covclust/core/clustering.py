"""The algorithms behind one call. Nothing is validated here; `covclust.api` does that."""

import numpy as np

from covclust.core.algorithms.medoids import medoid_labels
from covclust.core.algorithms.offline import offline_labels
from covclust.core.algorithms.online import online_labels
from covclust.core.algorithms.ward import ward_labels
from covclust.core.choices import Algorithm, Beta, Variant
from covclust.core.measures import Measure


def cluster(
    d: np.ndarray,
    k: int,
    algorithm: Algorithm,
    *,
    lengths: np.ndarray | None = None,
    beta: Beta = "unsquared",
    variant: Variant = "paper",
) -> np.ndarray:
    """Labels 0..k-1 for a finite, symmetric matrix. The keywords matter only to the online algorithm."""
    d = np.ascontiguousarray(d, dtype=np.float64)
    count = len(d)
    if d.shape != (count, count) or not 1 <= k <= count:  # The kernels do not check their bounds.
        raise ValueError(f"cannot make {k} clusters from a matrix of shape {d.shape}")
    if k == 1:
        return np.zeros(count, np.int64)
    if algorithm == "medoids":
        return medoid_labels(d, k)
    if algorithm == "ward":
        return ward_labels(d, k)
    if algorithm == "offline":
        return offline_labels(d, k)
    return online_labels(d, k, lengths, beta, variant)


def variant_for(measure: Measure) -> Variant:
    """The form of Algorithm 2 that goes with a measure: the authors' code's with theirs."""
    return "matlab" if measure == "matlab" else "paper"
