"""The public functions: they check their input, call the core and keep pandas labels."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from covclust.core.arguments import check_choice, whole_number
from covclust.core.choices import Algorithm, Beta, Variant
from covclust.core.clustering import cluster
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.errors import InputError, listing
from covclust.core.measures import Measure
from covclust.core.scores import misclassified_count

#: Asymmetry and diagonal entries up to this share of the largest entry are taken for rounding.
_ROUNDING = 1e-7


def pairwise_dissimilarity(
    increments: ArrayLike | pd.DataFrame,
    measure: Measure = "paper",
    *,
    window: int | None = None,
    windows: int | None = None,
    threads: int | None = None,
) -> np.ndarray | pd.DataFrame:
    """The dissimilarity of every pair of series, each pair on the rows where both have an increment.

    Args:
        increments: Time down the rows, one column a series, NaN where there is no observation.
        measure: ``paper`` (as the paper writes it; depends on the unit of the data), ``plain`` (the same
            without log*), ``matlab`` (what the authors' code computes), ``log-euclidean``, or one of
            the baselines ``volatility`` and ``correlation``.
        window: Average over sliding windows of this many increments (the paper's K + 1). By default there
            is one window of all increments, except that ``log-euclidean`` takes windows of 23.
        windows: Use only this many windows, from the start (the paper's L). Needs `window`.
        threads: By default, all available cores. The result does not depend on it.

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
    values = _as_table("increments", increments)
    labels = increments.columns if isinstance(increments, pd.DataFrame) else None
    d = dissimilarity_matrix(
        values,
        measure,
        window=None if window is None else whole_number("window", window, 2),
        windows=None if windows is None else whole_number("windows", windows, 1),
        threads=None if threads is None else whole_number("threads", threads, 1),
        names=None if labels is None else labels.tolist(),
    )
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

    It is not in the paper. Unlike the paper's algorithms it does not depend on row order, ties aside.

    Args:
        d: A square, symmetric matrix of dissimilarities. A DataFrame gives a labelled Series back.
        k: The number of clusters, from 2 to the number of series.

    >>> cluster_medoids([[0, 1, 8, 9], [1, 0, 7, 8], [8, 7, 0, 1], [9, 8, 1, 0]], k=2)
    array([0, 0, 1, 1])
    """
    return _clustered(d, k, "medoids")


def misclassification_rate(labels: ArrayLike | pd.Series, truth: ArrayLike | pd.Series) -> float:
    """The share of series outside the best one-to-one match of clusters to groups.

    Args:
        labels: Each series' cluster.
        truth: Each series' true group, as numbers, text or any other labels. Two Series are matched by index.

    >>> misclassification_rate([0, 0, 1, 1], ["emerging", "emerging", "developed", "emerging"])
    0.25
    """
    if isinstance(labels, pd.Series) and isinstance(truth, pd.Series):
        truth = _aligned("truth", truth, labels.index, "labels")
    clusters, groups = _as_codes("labels", labels), _as_codes("truth", truth)
    if len(clusters) != len(groups):
        raise InputError(
            f"labels has {len(clusters)} entries and truth has {len(groups)}. Give one a series."
        )
    return misclassified_count(clusters, groups) / len(clusters)


def _clustered(d: Any, k: int, algorithm: Algorithm, lengths: Any = None, **options: Any) -> Any:
    matrix, labels = _as_dissimilarities(d)
    k = whole_number("k", k, 2)
    if k > len(matrix):
        raise InputError(f"k is {k}, but there are only {len(matrix)} series. Ask for fewer clusters.")
    if lengths is not None:
        lengths = _as_lengths(lengths, len(matrix), labels)
    clusters = cluster(matrix, k, algorithm, lengths=lengths, **options)
    return clusters if labels is None else pd.Series(clusters, index=labels, name="cluster")


def _as_numbers(name: str, given: Any) -> np.ndarray:
    """Floats, with NaN for whatever pandas or a masked array calls missing."""
    if isinstance(given, pd.DataFrame) and not all(dtype.kind in "fiub" for dtype in given.dtypes):
        columns = [_as_numbers(f"Column {label!r} of {name}", column) for label, column in given.items()]
        return np.column_stack(columns)
    try:
        if isinstance(given, pd.DataFrame) or (isinstance(given, pd.Series) and given.dtype.kind in "fiub"):
            return given.to_numpy(dtype=np.float64, na_value=np.nan)
        if np.ma.isMaskedArray(given):
            given = np.where(np.ma.getmaskarray(given), np.nan, given.data)
        values = np.asarray(given)
        if values.dtype.kind == "O":
            values = np.where(pd.isna(values), np.nan, values)
        elif values.dtype.kind not in "fiub":
            raise TypeError(f"it holds {values.dtype.name}")
        return values.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold real numbers only, in rows of equal length ({error}).") from None


def _as_table(name: str, given: Any) -> np.ndarray:
    values = _as_numbers(name, given)
    if values.ndim != 2 or values.size == 0:
        raise InputError(f"{name} must be a table with one column a series, but its shape is {values.shape}.")
    return values


def _as_dissimilarities(d: Any) -> tuple[np.ndarray, pd.Index | None]:
    matrix = _as_table("d", d)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"d must be square, but its shape is {matrix.shape}. Pass the result of pairwise_dissimilarity."
        )
    labels = d.index if isinstance(d, pd.DataFrame) else None
    if labels is not None and not labels.equals(d.columns):
        matrix = matrix[:, _positions("d's header", d.columns, labels, "d's index")]

    def refuse(wrong: np.ndarray, rule: str) -> None:
        if wrong.any():
            i, j = np.argwhere(wrong)[0].tolist()
            row, column = (i, j) if labels is None else labels[[i, j]].tolist()
            raise InputError(f"d must {rule}, but d[{row!r}, {column!r}] is {matrix[i, j]:g}.")

    refuse(~np.isfinite(matrix), "be finite")
    tolerance = _ROUNDING * abs(matrix.max())
    refuse(matrix < -tolerance, "not be negative")
    if matrix.diagonal().max() > tolerance:
        refuse(np.diag(matrix.diagonal() > tolerance), "have zeros on its diagonal")
    if matrix.min() < 0 or matrix.diagonal().any() or not np.array_equal(matrix, matrix.T):
        refuse(abs(matrix - matrix.T) > tolerance, "be symmetric, each entry equal to its mirror image")
        upper = np.triu(matrix.clip(min=0), 1)
        matrix = upper + upper.T
    return matrix, labels


def _as_lengths(lengths: Any, count: int, labels: pd.Index | None) -> np.ndarray:
    if isinstance(lengths, pd.Series) and labels is not None:
        lengths = _aligned("lengths", lengths, labels, "d")
    values = _as_numbers("lengths", lengths)
    if values.shape != (count,):
        raise InputError(f"lengths must have one entry for each of {count} series, not shape {values.shape}.")
    if not (np.isfinite(values) & (values >= 0)).all():
        raise InputError("lengths must be numbers of observations: none missing, infinite or negative.")
    return values


def _as_codes(name: str, given: Any) -> np.ndarray:
    try:
        if isinstance(given, str | dict) or not np.iterable(given):
            raise TypeError(f"got {type(given).__name__}")
        codes, _ = pd.factorize(pd.Series(given))
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a flat sequence with one label a series ({error}).") from None
    if len(codes) == 0:
        raise InputError(f"{name} is empty. Give one label a series.")
    if codes.min() < 0:
        position = int(codes.argmin())
        where = given.index.tolist()[position] if isinstance(given, pd.Series) else position
        raise InputError(f"{name} is missing for series {where!r}. Leave that series out.")
    return codes


def _aligned(name: str, given: pd.Series, labels: pd.Index, owner: str) -> pd.Series:
    return given if given.index.equals(labels) else given.iloc[_positions(name, given.index, labels, owner)]


def _positions(name: str, given: pd.Index, wanted: pd.Index, owner: str) -> np.ndarray:
    """Where each wanted label is among the given ones."""
    if not (given.is_unique and wanted.is_unique):
        raise InputError(f"{name} cannot be matched to {owner} by label, because labels repeat. Rename them.")
    positions = given.get_indexer(wanted)
    if (positions < 0).any():
        raise InputError(
            f"{name} lacks labels that {owner} has: {listing(wanted[positions < 0])}. "
            "Give both the same labels, or pass .to_numpy() to match by position."
        )
    return positions
