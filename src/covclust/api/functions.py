"""The public functions: they check their input, call the core and keep pandas labels."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from covclust.api.hurst import remark_on
from covclust.api.inputs import (
    aligned,
    as_codes,
    as_dissimilarities,
    as_increments,
    as_lengths,
    as_windows,
)
from covclust.api.warnings import warn_of_unit
from covclust.core import counting
from covclust.core.arguments import check_choice, whole_number
from covclust.core.choices import Algorithm, Beta, Variant
from covclust.core.clustering import cluster
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.errors import InputError
from covclust.core.measures import TOLERANCE, Measure
from covclust.core.scores import misclassified_count
from covclust.core.unit_effect import unit_effect


def pairwise_dissimilarity(
    increments: ArrayLike | pd.DataFrame,
    measure: Measure = "paper",
    *,
    window: int | None = None,
    windows: int | None = None,
    threads: int | None = None,
    tolerance: float = TOLERANCE,
) -> np.ndarray | pd.DataFrame:
    """The dissimilarity of every pair of series, each pair on the rows where both have an increment.

    The values are compared as they are. `covclust cluster` by default compares the changes of percent
    returns, as the paper does: for its matrix, pass ``(100 * prices.pct_change()).diff()``.

    The logger "covclust" gets a warning if the unit of the data is likely to decide the clusters, as it is
    for returns as fractions under the default measure.

    Args:
        increments: Time down the rows, one column a series, NaN where there is no observation.
        measure: ``paper`` (as the paper writes it; depends on the unit of the data), ``plain`` (the same
            without log*), ``matlab`` (what the authors' code computes), ``log-euclidean`` and
            ``volatility`` all compare the size of the moves. ``correlation`` asks whether series move
            together. ``hurst`` compares their roughness, the curves of `local_hurst`, whatever their size:
            give it a path's own increments, such as returns, and not the changes of returns. ``scaling``
            takes the same, and compares H across horizons, which tells short memory from long.
        window: Average over sliding windows of this many increments (the paper's K + 1). By default there
            is one window of all increments, except that ``log-euclidean`` takes windows of 23.
        windows: Use only this many windows, from the start (the paper's L). Needs `window`.
        threads: By default, all available cores. The result does not depend on it.
        tolerance: The largest error of an entry, as a share of the matrix's mean. 1e-4 is ample for
            clustering, and several times quicker on long series. A measure that cannot use it ignores it.

    Returns:
        A symmetric matrix: a DataFrame labelled by the columns if a DataFrame was given, else an array.

    Raises:
        InputError: A value is infinite, two series share fewer than 2 rows, or the measure is undefined
            for a series.

    >>> import pandas as pd
    >>> increments = pd.DataFrame({"calm": [1, -1, 1, -1], "wild": [9, -8, 9, -7], "late": [None, 1, -2, 1]})
    >>> pairwise_dissimilarity(increments).round(2)
          calm  wild  late
    calm  0.00  0.30  0.05
    wild  0.30  0.00  0.25
    late  0.05  0.25  0.00
    """
    check_choice("measure", measure, Measure)
    values = as_increments(increments)
    labels = increments.columns if isinstance(increments, pd.DataFrame) else None
    window, windows = as_windows(window, windows)
    names = None if labels is None else labels.tolist()
    d = dissimilarity_matrix(
        values,
        measure,
        window=window,
        windows=windows,
        threads=None if threads is None else whole_number("threads", threads, 1),
        names=names,
        tolerance=tolerance,
    )
    remark_on(values, names, measure)
    warn_of_unit(unit_effect(values, d, measure, window=window, windows=windows))
    return d if labels is None else pd.DataFrame(d, index=labels, columns=labels, copy=False)


def cluster_offline(d: ArrayLike | pd.DataFrame, k: int) -> np.ndarray | pd.Series:
    """The paper's Algorithm 1: labels 0..k-1, with no cluster empty.

    Centres are picked farthest first. Each other series then joins the cluster of the nearest series
    assigned so far, so the result depends on row order. Ties go to the lowest row.

    Args:
        d: A square, symmetric matrix of dissimilarities. A DataFrame gives a labelled Series back.
        k: The number of clusters, from 2 to the number of series.

    >>> cluster_offline([[0, 1, 8, 9], [1, 0, 7, 8], [8, 7, 0, 1], [9, 8, 1, 0]], k=2)
    array([0, 0, 1, 1])
    """
    return _clustered(d, k, "offline")


def cluster_online(
    d: ArrayLike | pd.DataFrame,
    k: int,
    lengths: ArrayLike | pd.Series | None = None,
    *,
    beta: Beta = "unsquared",
    variant: Variant = "paper",
) -> np.ndarray | pd.Series:
    """The paper's Algorithm 2: labels 0..k-1. A cluster may end up empty.

    Algorithm 1 runs on the first j series to arrive, for each j, and every run votes with its centres.

    Args:
        d: A square, symmetric matrix of dissimilarities. A DataFrame gives a labelled Series back.
        k: The number of clusters, from 2 to the number of series.
        lengths: Each series' number of observations, such as ``increments.count()``. The longest arrives
            first; by default, series arrive in row order. A Series is matched to a DataFrame by label.
        beta: The weight of run j: ``unsquared`` is 1/(j(j+1)), ``squared`` its square, ``equal`` is 1.
        variant: ``matlab`` does as the authors' code: centres are not sorted and all runs weigh the same.

    >>> d = [[0, 1, 8, 9], [1, 0, 7, 8], [8, 7, 0, 1], [9, 8, 1, 0]]
    >>> cluster_online(d, k=2, lengths=[60, 24, 120, 36])
    array([1, 1, 0, 0])
    """
    check_choice("beta", beta, Beta)
    check_choice("variant", variant, Variant)
    return _clustered(d, k, "online", lengths, beta=beta, variant=variant)


def cluster_medoids(d: ArrayLike | pd.DataFrame, k: int) -> np.ndarray | pd.Series:
    """Partitioning around medoids (PAM): labels 0..k-1, with no cluster empty.

    It is not in the paper. Unlike the paper's algorithms it does not depend on row order: a tie
    goes to the more central series.

    Args:
        d: A square, symmetric matrix of dissimilarities. A DataFrame gives a labelled Series back.
        k: The number of clusters, from 2 to the number of series.

    >>> cluster_medoids([[0, 1, 8, 9], [1, 0, 7, 8], [8, 7, 0, 1], [9, 8, 1, 0]], k=2)
    array([0, 0, 1, 1])
    """
    return _clustered(d, k, "medoids")


def cluster_ward(d: ArrayLike | pd.DataFrame, k: int) -> np.ndarray | pd.Series:
    """Ward's method, through SciPy: labels 0..k-1, with no cluster empty.

    It is not in the paper. It suits the ``correlation`` measure, and favours clusters of like size. The
    labels are those of ``fcluster(linkage(squareform(d), "ward"), k, "maxclust")``, less 1, except that
    row order breaks no tie.

    Args:
        d: A square, symmetric matrix of dissimilarities. A DataFrame gives a labelled Series back.
        k: The number of clusters, from 2 to the number of series.

    >>> cluster_ward([[0, 1, 8, 9], [1, 0, 7, 8], [8, 7, 0, 1], [9, 8, 1, 0]], k=2)
    array([0, 0, 1, 1])
    """
    return _clustered(d, k, "ward")


def count_clusters(d: ArrayLike | pd.DataFrame, *, most: int = 8, seed: int = 0) -> counting.ClusterCount:
    """How many groups the series form, which may be 1: none. The paper takes the number as known.

    Medoids are tried with 2 to `most` clusters. The best mean silhouette width is then compared with that
    of random clouds which have the data's shape and no groups.

    Args:
        d: A square, symmetric matrix of dissimilarities, under any measure.
        most: The largest number of groups to consider.
        seed: For the random clouds.

    Returns:
        ``k``, the number of groups; ``p_value``, how often a cloud looks as well grouped as the data; and
        ``silhouettes``, the mean width for each number tried.

    >>> noise = np.random.default_rng(0).standard_normal((200, 30))
    >>> count_clusters(pairwise_dissimilarity(noise * np.repeat([1, 3, 9], 10), "volatility")).k
    3
    >>> count_clusters(pairwise_dissimilarity(noise, "volatility")).k
    1
    """
    matrix, _ = as_dissimilarities(d)
    most, seed = whole_number("most", most, 2), whole_number("seed", seed, 0)
    if len(matrix) < 2:
        raise InputError("d holds one series, so there is nothing to count. Bring more series.")
    return counting.count_clusters(matrix, most, seed)


def misclassification_rate(labels: ArrayLike | pd.Series, truth: ArrayLike | pd.Series) -> float:
    """The share of series outside the best one-to-one match of clusters to groups.

    Args:
        labels: Each series' cluster.
        truth: Each series' true group, as numbers, text or any other labels. Two Series are matched by index.

    >>> misclassification_rate([0, 0, 1, 1], ["emerging", "emerging", "developed", "emerging"])
    0.25
    """
    if isinstance(labels, pd.Series) and isinstance(truth, pd.Series):
        truth = aligned("truth", truth, labels.index, "labels")
    clusters, groups = as_codes("labels", labels), as_codes("truth", truth)
    if len(clusters) != len(groups):
        raise InputError(
            f"labels has {len(clusters)} entries and truth has {len(groups)}. Give one a series."
        )
    return misclassified_count(clusters, groups) / len(clusters)


def _clustered(d: Any, k: int, algorithm: Algorithm, lengths: Any = None, **options: Any) -> Any:
    matrix, labels = as_dissimilarities(d)
    k = whole_number("k", k, 2)
    if k > len(matrix):
        raise InputError(f"k is {k}, but there are only {len(matrix)} series. Ask for fewer clusters.")
    if lengths is not None:
        lengths = as_lengths(lengths, len(matrix), labels)
    clusters = cluster(matrix, k, algorithm, lengths=lengths, **options)
    return clusters if labels is None else pd.Series(clusters, index=labels, name="cluster")
