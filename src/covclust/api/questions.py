"""Three questions about clusters: do they match known groups, how sure are they, and have they changed?"""

import logging
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from covclust.api.clustering import checked_procedure, compared
from covclust.api.groups import as_groups, by_group, coded
from covclust.api.inputs import as_increments, is_frame
from covclust.api.layout import check_dates_ascend
from covclust.api.warnings import warn
from covclust.core.arguments import whole_number
from covclust.core.choices import Algorithm
from covclust.core.errors import listing
from covclust.core.measures import Measure
from covclust.inference.dates import labels_by_date
from covclust.inference.matching import DRAWS, match_test
from covclust.inference.over_time import ABSENT
from covclust.inference.stability import RESAMPLES, bootstrap_stability, usual_block
from covclust.inference.surrogates import PERMUTED

log = logging.getLogger("covclust")


class GroupMatch(NamedTuple):
    """The result of `match_groups`."""

    labels: np.ndarray | pd.Series
    rate: float
    chance_rate: float
    p_value: float
    null: str
    table: pd.DataFrame


class ClusterConfidence(NamedTuple):
    """The result of `cluster_confidence`."""

    labels: np.ndarray | pd.Series
    confidence: np.ndarray | pd.Series
    together: np.ndarray | pd.DataFrame
    stability: np.ndarray | pd.Series


def match_groups(
    increments: ArrayLike | pd.DataFrame,
    groups: ArrayLike | pd.Series | Mapping[Any, Any],
    measure: Measure = "paper",
    algorithm: Algorithm = "medoids",
    *,
    draws: int = DRAWS,
    seed: int = 0,
) -> GroupMatch:
    """Do the clusters match known groups better than chance? There are as many clusters as groups.

    Series that move together share their noise, so they cluster together even if they differ in nothing,
    and shuffled labels make that look like a finding. Chance here is the rate of alike series: Gaussian ones
    with the real correlations and gaps, but one volatility and one memory. They are noise, its changes or
    its running sum, whichever the real series are most like. Under ``correlation`` alike series would match
    as well as the real ones, so the labels are permuted instead, and the logger ``covclust`` says so.

    Args:
        increments: As for `pairwise_dissimilarity`.
        groups: Each series' group. A Series or a dict is matched to the columns by name, in any case and
            spacing, and anything else by position. A series without a group is left out, with a warning.
        measure: As for `pairwise_dissimilarity`.
        algorithm: ``medoids``, ``ward``, or the paper's ``offline`` or ``online``.
        draws: How many sets of alike series to draw. The least p is 1 / (draws + 1).
        seed: For the draws.

    Returns:
        ``labels``, each series' cluster, or -1 if it was left out; ``rate``, the share misclassified;
        ``chance_rate``, its mean over the draws; ``p_value``, how often a draw does as well; ``null``, what
        the draws are; and ``table``, the number of series by cluster and group.

    >>> returns = np.random.default_rng(0).standard_normal((200, 20)) * np.repeat([2, 6], 10)
    >>> found = match_groups(returns, ["calm"] * 10 + ["wild"] * 10, "volatility", draws=99)
    >>> found.rate, found.p_value
    (0.0, 0.01)
    """
    procedure, values, names = checked_procedure(measure, algorithm), *_series(increments)
    draws, generator = whole_number("draws", draws, 1), _generator(seed)
    groups = as_groups(groups, names, by_name=is_frame(increments))
    known = groups.notna().to_numpy()
    if not known.all():
        warn(f"Left out {(~known).sum():,} series without a group: {listing(names[~known])}.")
    coded(groups)  # Refuses groups that cannot be tested before any work.

    values, labels = _trimmed(values[:, known]), np.full(len(names), ABSENT)
    comparison = compared(values, names[known].tolist(), procedure, 2)
    codes, k = coded(groups[known], comparison.kept)
    labels[known] = procedure.labels(values, k, comparison)
    match = match_test(values, labels[known], codes, k, procedure, draws, generator)
    if match.null == PERMUTED:
        log.warning("Alike series keep the real correlations, so chance is the rate of permuted labels.")
    labelled = pd.Series(labels, names, name="cluster") if isinstance(increments, pd.DataFrame) else labels
    return GroupMatch(labelled, *match, by_group(labels, groups, k))


def cluster_confidence(
    increments: ArrayLike | pd.DataFrame,
    k: int,
    measure: Measure = "paper",
    algorithm: Algorithm = "medoids",
    *,
    resamples: int = RESAMPLES,
    block: int | None = None,
    seed: int = 0,
) -> ClusterConfidence:
    """How sure are the clusters? They are found again on resamples of the rows, drawn in blocks.

    Stable is not the same as real. A smooth range of volatilities, cut in two, is cut at much the same place
    every time. `count_clusters` asks whether there are groups at all.

    Args:
        increments: As for `pairwise_dissimilarity`.
        k: The number of clusters, from 2 to the number of series.
        measure: As for `pairwise_dissimilarity`.
        algorithm: As for `match_groups`.
        resamples: How many to draw. Each figure counts those that hold enough of its series to compare it.
        block: The number of successive rows in a block, by default the square root of the number of rows.
            Memory that lasts longer is lost.
        seed: For the resamples.

    Returns:
        ``labels``, each series' cluster, or -1 if it cannot be compared; ``confidence``, how often each
        series keeps its cluster; ``together``, how often each pair shares one; and ``stability``, each
        cluster's mean Jaccard index with the resample's cluster that is most like it, from 0 to 1.

    >>> returns = np.random.default_rng(0).standard_normal((200, 7)) * [1, 1, 1, 2.1, 4, 4, 4]
    >>> found = cluster_confidence(returns, 2, "volatility")
    >>> found.confidence > 0.9
    array([ True,  True,  True, False,  True,  True,  True])
    """
    procedure, values, names = checked_procedure(measure, algorithm), *_series(increments)
    k, resamples = whole_number("k", k, 2), whole_number("resamples", resamples, 1)
    values = _trimmed(values)
    block = usual_block(len(values)) if block is None else whole_number("block", block, 1)
    generator = _generator(seed)
    labels = procedure.labels(values, k, compared(values, names.tolist(), procedure, k))
    confidence, together, jaccard = bootstrap_stability(
        values, labels, k, procedure, resamples, block, generator
    )
    if not isinstance(increments, pd.DataFrame):
        return ClusterConfidence(labels, confidence, together, jaccard)
    return ClusterConfidence(
        pd.Series(labels, names, name="cluster"),
        pd.Series(confidence, names, name="confidence"),
        pd.DataFrame(together, names, names, copy=False),
        pd.Series(jaccard, name="stability").rename_axis("cluster"),
    )


def cluster_over_time(
    increments: ArrayLike | pd.DataFrame,
    k: int,
    measure: Measure = "paper",
    algorithm: Algorithm = "medoids",
    *,
    span: int | None = None,
    every: int = 1,
) -> np.ndarray | pd.DataFrame:
    """Have the clusters changed? Each date is clustered on the data until then, and on no later data.

    Each date's clusters take the numbers under which they agree most with the date before, so a change of
    label is a move. In that, the series that have long kept their cluster count most. A series near a border
    moves by chance too, the more so the fewer rows are used.

    A series joins once it has 24 increments, or half a shorter span, and the measure is defined for it.
    It leaves after 10 rows without a value.

    Args:
        increments: As for `pairwise_dissimilarity`, with the oldest row first.
        k: The number of clusters, from 2 to the number of series.
        measure: As for `pairwise_dissimilarity`.
        algorithm: As for `match_groups`.
        span: Use only so many of the latest rows, and begin once there are so many. By default all the past
            is used, which is steadier, and slower to notice a change.
        every: Cluster only the last of each run of so many rows, and the very last.

    Returns:
        Labels, with a row for each date that was clustered and a column for each series. -1 is no cluster.

    >>> returns = np.random.default_rng(0).standard_normal((300, 5)) * [1, 1, 1, 9, 9]
    >>> returns[200:, 2] *= 9
    >>> cluster_over_time(returns, 2, "volatility", span=100, every=100)
    array([[0, 0, 0, 1, 1],
           [0, 0, 0, 1, 1],
           [0, 0, 1, 1, 1]])
    """
    procedure, values, names = checked_procedure(measure, algorithm), *_series(increments)
    k, every = whole_number("k", k, 2), whole_number("every", every, 1)
    span = None if span is None else whole_number("span", span, 2)
    check_dates_ascend(increments)
    rows, labels = labels_by_date(values, k, procedure, span, every)
    # The notes on the series and their unit are given once, for the last date that has clusters.
    last = np.flatnonzero((labels != ABSENT).any(axis=1))[-1]
    end, running = rows[last] + 1, labels[last] != ABSENT
    compared(values[end - (span or end) : end, running], names[running].tolist(), procedure, k)
    if (never := (labels == ABSENT).all(axis=0)).any():
        warn(f"On no date is there a cluster for {listing(names[never])}: too short, or not comparable.")
    if isinstance(increments, pd.DataFrame):
        return pd.DataFrame(labels, increments.index[rows], names, copy=False)
    return labels


def _series(increments: Any) -> tuple[np.ndarray, pd.Index]:
    values = as_increments(increments)
    if isinstance(increments, pd.DataFrame):
        return values, increments.columns
    if is_frame(increments):
        return values, increments[:0].to_pandas().columns
    return values, pd.RangeIndex(values.shape[1])


def _trimmed(values: np.ndarray) -> np.ndarray:
    """Without empty rows at the ends, such as `pct_change` leaves. They would shift the draws and blocks."""
    filled = np.flatnonzero(~np.isnan(values).all(axis=1))
    return values[filled[0] : filled[-1] + 1] if filled.size else values


def _generator(seed: int) -> np.random.Generator:
    return np.random.default_rng(whole_number("seed", seed, 0))
