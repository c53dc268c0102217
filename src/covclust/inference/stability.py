"""How far clusters survive a block bootstrap: for each series, each pair and each cluster."""

import math
from typing import NamedTuple

import numpy as np

from covclust.core.errors import InputError
from covclust.core.progress import tracked
from covclust.inference.bootstrap import resampled
from covclust.inference.over_time import ABSENT, renumbered
from covclust.inference.procedure import Procedure

RESAMPLES = 200


class Stability(NamedTuple):
    """Each share counts only the resamples that clustered its series, and is NaN if there is none."""

    #: For each series, the share of resamples in which it keeps its cluster.
    confidence: np.ndarray
    #: For each pair, the share in which the two are in one cluster.
    together: np.ndarray
    #: For each cluster, its mean Jaccard index with the resample's cluster that is most like it.
    jaccard: np.ndarray


def usual_block(rows: int) -> int:
    """Longer than the cube root that suits a mean, since every joint breaks the memory that is compared."""
    return math.isqrt(rows)


def bootstrap_stability(
    x: np.ndarray,
    labels: np.ndarray,
    k: int,
    procedure: Procedure,
    resamples: int,
    block: int,
    generator: np.random.Generator,
) -> Stability:
    """Of the `labels` that `procedure` gave to x."""
    clustered, quick = labels != ABSENT, procedure.for_draws()
    rounds = tracked(range(resamples), "Resampling")
    found = list(resampled(lambda rows: quick.labels(rows, k), x[:, clustered], block, rounds, generator))
    if not found:
        raise InputError(f"{len(x):,} rows are too few for two blocks of {block:,}. Give a shorter block.")
    labellings = np.full((len(found), len(labels)), ABSENT)
    labellings[:, clustered] = found
    return stability(labels, labellings, k)


def stability(labels: np.ndarray, labellings: np.ndarray, k: int) -> Stability:
    """Of `labels`, given a row of labels for each resample."""
    present = labellings != ABSENT
    kept = np.array([renumbered(row, labels, k) == labels for row in labellings]) & present

    members = labellings[:, :, None] == np.arange(k)  # by resample, series and cluster
    by_series = members.transpose(1, 0, 2).reshape(len(labels), -1).astype(np.float64)
    together = _share(by_series @ by_series.T, present.T.astype(np.float64) @ present)

    shared = (labels == np.arange(k)[:, None]).astype(np.float64) @ members  # by resample, cluster, cluster
    sizes = shared.sum(axis=2, keepdims=True)
    best = (shared / (sizes + shared.sum(axis=1, keepdims=True) - shared).clip(min=1)).max(axis=2)
    jaccard = _share(best.sum(axis=0), (sizes[:, :, 0] > 0).sum(axis=0))
    return Stability(_share(kept.sum(axis=0), present.sum(axis=0)), together, jaccard)


def _share(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.divide(part, whole, out=np.full(part.shape, np.nan), where=whole > 0)
