"""The functions as one scikit-learn estimator. Only this module needs scikit-learn."""

import math
from typing import Any, Literal, Self

import numpy as np
import pandas as pd

from covclust.api.doubts import warn, warn_of_unit
from covclust.api.hurst import remark_on
from covclust.api.inputs import as_numbers, as_windows, is_frame
from covclust.api.layout import is_dated
from covclust.core.arguments import check_choice, whole_number
from covclust.core.choices import Algorithm
from covclust.core.clustering import cluster, variant_for
from covclust.core.comparable import comparable_series
from covclust.core.counting import count_clusters
from covclust.core.errors import InputError
from covclust.core.measures import Measure
from covclust.core.typical import members_by_typicality
from covclust.core.unit_effect import unit_effect

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils.validation import check_array, validate_data
except ImportError as error:
    raise ImportError(
        "SeriesClustering needs scikit-learn 1.6 or later. Install the extra: pip install 'covclust[sklearn]'"
    ) from error


class SeriesClustering(ClusterMixin, BaseEstimator):
    """Cluster series of increments. As in scikit-learn, tslearn and aeon, each row of X is a series.

    That is the transpose of what covclust's functions take. NaN is no observation, so shorter series may be
    padded with it. Each pair is compared at the times that both have.

    Args:
        n_clusters: A number, or ``"auto"`` for that of `count_clusters`, which is 1 if there are no groups.
        measure: As in `pairwise_dissimilarity`.
        algorithm: ``medoids``, ``ward``, or the paper's ``offline`` or ``online``.
        window, windows: As in `pairwise_dissimilarity`.

    Attributes:
        labels_: Each series' cluster, from 0. A series that cannot be compared gets -1, with a warning.
        n_clusters_: The number of clusters asked for or found.
        medoid_indices_: For each cluster, the row of X that is nearest, on average, to its other members.
            It is -1 for an empty cluster, which only the online algorithm can leave.
        dissimilarity_: The matrix, with a row and a column for each row of X. They hold NaN for a series
            that cannot be compared.

    >>> calm_and_wild = np.random.default_rng(0).standard_normal((4, 100)) * [[1], [1], [9], [9]]
    >>> SeriesClustering(n_clusters=2).fit_predict(calm_and_wild)
    array([0, 0, 1, 1])
    """

    def __init__(
        self,
        n_clusters: int | Literal["auto"] = 2,
        measure: Measure = "paper",
        algorithm: Algorithm = "medoids",
        *,
        window: int | None = None,
        windows: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.measure = measure
        self.algorithm = algorithm
        self.window = window
        self.windows = windows

    def fit(self, X: Any, y: object = None) -> Self:
        """Cluster the series in X. `y` is ignored.

        X has the shape (series, time), (series, time, 1) or (series, 1, time). It may also be a list of
        series of unequal length, which are taken to start together.
        """
        check_choice("measure", self.measure, Measure)
        check_choice("algorithm", self.algorithm, Algorithm)
        auto = self.n_clusters == "auto"
        k = 1 if auto else whole_number('n_clusters, unless "auto",', self.n_clusters, 1)
        increments = self._increments(X)
        count = increments.shape[1]
        names = X.index.tolist() if isinstance(X, pd.DataFrame) else list(range(count))
        window, windows = as_windows(self.window, self.windows)
        d, kept, left_out = comparable_series(
            increments, self.measure, window=window, windows=windows, names=names
        )
        if k > len(kept):
            problem = f"{len(kept)} of n_samples={count} series can be compared, too few for n_clusters={k}."
            raise InputError(" ".join([problem, *left_out]))
        if left_out:
            warn(" ".join([*left_out, "The label -1 stands for no cluster."]))
        remark_on(increments, names, self.measure)
        warn_of_unit(unit_effect(increments, d, self.measure, window=window, windows=windows, kept=kept))

        self.n_clusters_ = count_clusters(d).k if auto and len(d) > 1 else k
        lengths, variant = np.isfinite(increments).sum(axis=0)[kept], variant_for(self.measure)
        self.labels_ = np.full(count, -1)
        self.labels_[kept] = cluster(d, self.n_clusters_, self.algorithm, lengths=lengths, variant=variant)
        self.medoid_indices_ = np.full(self.n_clusters_, -1)
        for label, members in members_by_typicality(d, self.labels_[kept]).items():
            self.medoid_indices_[label] = kept[members[0]]
        self.dissimilarity_ = d
        if left_out:
            self.dissimilarity_ = np.full((count, count), np.nan)
            self.dissimilarity_[np.ix_(kept, kept)] = d
        return self

    def _increments(self, X: Any) -> np.ndarray:
        """X with time down the rows."""
        if _is_dated(X):
            turned = "X.unstack(), with the dates along the columns" if X.index.nlevels > 1 else "X.T"
            warn(f"X has dates down its rows, but a row is a series. Pass {turned}.")
        # scikit-learn would take a column of polars' dates for numbers, and ignore a mask.
        values = as_numbers("X", X) if is_frame(X) or np.ma.isMaskedArray(X) else X
        is_ragged_array = isinstance(values, np.ndarray) and (values.dtype, values.ndim) == (object, 1)
        if is_ragged_array or isinstance(values, list | tuple):
            values = _padded(values)
        values = check_array(
            values, dtype=np.float64, ensure_all_finite="allow-nan", allow_nd=True, estimator=self
        )
        values = values.reshape(len(values), _length(values.shape[1:], "X[:, {}]"))
        check_array(values, ensure_all_finite=False, ensure_min_features=2, estimator=self)
        validate_data(self, X if is_frame(X) else values, skip_check_array=True)  # Records the columns.
        return values.T

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.three_d_array = True
        return tags


def _is_dated(given: object) -> bool:
    return is_dated(getattr(given, "index", None))


def _length(shape: tuple[int, ...], indexed: str) -> int:
    """The number of times in a series of this shape: (time,), tslearn's (time, 1) or aeon's (1, time)."""
    if len(shape) == 1 or (len(shape) == 2 and 1 in shape):
        return math.prod(shape)
    raise InputError(
        f"A series in X has the shape {shape}, but only series with one channel can be compared. Take "
        f"one channel: {indexed.format('0')} of aeon's (series, channel, time), or "
        f"{indexed.format(':, 0')} of tslearn's (series, time, channel)."
    )


def _padded(series: Any) -> Any:
    """Series of any length as the rows of one table, with NaN after the end of each."""
    rows = [as_numbers(f"X[{row}]", one) for row, one in enumerate(series)]
    if not rows or not all(row.ndim for row in rows):
        return series  # scikit-learn says what is wrong with it.
    if len({one.index[0] for one in series if _is_dated(one) and len(one)}) > 1:
        warn(
            "The series start on different dates, but a list is compared by position. To compare by date, "
            "pass pd.concat(X, axis=1, sort=True).T."
        )
    lengths = [_length(row.shape, "[x[{}] for x in X]") for row in rows]
    table = np.full((len(rows), max(lengths)), np.nan)
    table[np.arange(max(lengths)) < np.c_[lengths]] = np.concatenate(rows, axis=None)
    return table
