"""The functions as one scikit-learn estimator. Only this module needs scikit-learn."""

import math
from typing import Any, Literal, Self

import numpy as np
import pandas as pd

from covclust.api.clustering import checked_procedure, compared
from covclust.api.inputs import as_numbers, is_frame
from covclust.api.layout import is_dated
from covclust.api.warnings import warn
from covclust.core.arguments import whole_number
from covclust.core.choices import Algorithm
from covclust.core.counting import count_clusters
from covclust.core.errors import InputError, listing
from covclust.core.measures import Measure
from covclust.core.references import dissimilarities_to
from covclust.core.scores import medoid_silhouette_widths
from covclust.core.typical import members_by_typicality
from covclust.inference.over_time import ABSENT

try:
    from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
    from sklearn.utils.validation import check_array, check_is_fitted, validate_data
except ImportError as error:
    raise ImportError(
        "SeriesClustering needs scikit-learn 1.6 or later. Install the extra: pip install 'covclust[sklearn]'"
    ) from error


class SeriesClustering(ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin, BaseEstimator):
    """Cluster series of increments. As in scikit-learn, tslearn and aeon, each row of X is a series.

    That is the transpose of what covclust's functions take. NaN is no observation, so shorter series may be
    padded with it. Each pair is compared at the times that both have.

    It needs the extra: ``pip install '.[sklearn]'``. With the default measure it passes `check_estimator`,
    whose rows of a few values are too short for ``correlation``, ``hurst`` and ``scaling`` to pass it all.

    Args:
        n_clusters: A number, or ``"auto"`` for that of `count_clusters`, which is 1 if there are no groups.
            The command's ``-k auto`` goes by the silhouette alone, and may differ.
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
        series of unequal length, which are taken to start together. Several channels are refused.
        """
        procedure = checked_procedure(self.measure, self.algorithm, self.window, self.windows)
        auto = self.n_clusters == "auto"
        k = 1 if auto else whole_number('n_clusters, unless "auto",', self.n_clusters, 1)
        increments = self._increments(X, fitting=True)
        count = increments.shape[1]
        # scikit-learn's checks look for its own word for the count.
        d, kept, left_out = comparison = compared(increments, _names(X, count), procedure, k, "n_samples=")

        self.n_clusters_ = count_clusters(d).k if auto and len(d) > 1 else k
        self.labels_ = procedure.labels(increments, self.n_clusters_, comparison)
        self.medoid_indices_ = np.full(self.n_clusters_, ABSENT)
        for label, members in members_by_typicality(d, self.labels_[kept]).items():
            self.medoid_indices_[label] = kept[members[0]]
        self.dissimilarity_ = d
        if left_out:
            self.dissimilarity_ = np.full((count, count), np.nan)
            self.dissimilarity_[np.ix_(kept, kept)] = d
        self._procedure, self._n_features_out = procedure, self.n_clusters_
        self._medoids = increments[:, self.medoid_indices_[self.medoid_indices_ != ABSENT]]
        return self

    def transform(self, X: Any) -> np.ndarray:
        """The dissimilarity of each series in X to each cluster's medoid, or NaN where there is none.

        A table must have the times that `fit` had, with NaN for those that a series lacks. The series of a
        list may have any length, and are taken to start when those of `fit` did.
        """
        return self._to_medoids(X)

    def predict(self, X: Any) -> np.ndarray:
        """The cluster of each series' nearest medoid, without refitting. -1 if it can be compared with none.

        For the series of `fit` that is `labels_` under ``medoids``. The other algorithms do not always put a
        series with its nearest medoid.
        """
        d = self._to_medoids(X)
        if (lost := np.isnan(d).all(axis=1)).any():
            names = listing(name for name, is_lost in zip(_names(X, len(d)), lost, strict=True) if is_lost)
            warn(f"Series {names} can be compared with no medoid. The label -1 stands for no cluster.")
        return np.where(lost, ABSENT, np.nan_to_num(d, nan=np.inf).argmin(axis=1))

    def score(self, X: Any, y: object = None) -> float:
        """How clearly the series of X fall to one medoid, from 0 to 1. `y` is ignored.

        It is the mean of 1 - a / b, where a and b are the dissimilarities to the nearest medoid and the
        next. A series without both counts as 0. Unlike a sum of dissimilarities it has no unit and does not
        grow with each further cluster, so `GridSearchCV` can choose `n_clusters` by it.
        """
        return float(medoid_silhouette_widths(self._to_medoids(X)).mean())

    def _to_medoids(self, X: Any) -> np.ndarray:
        check_is_fitted(self)
        x, procedure = self._increments(X, fitting=False), self._procedure
        rows = max(len(x), len(self._medoids))
        medoids, x = (
            np.pad(z, ((0, rows - len(z)), (0, 0)), constant_values=np.nan) for z in (self._medoids, x)
        )
        d = np.full((x.shape[1], self.n_clusters_), np.nan)
        d[:, self.medoid_indices_ != ABSENT] = dissimilarities_to(
            medoids, x, procedure.measure, procedure.window, procedure.windows
        )
        return d

    def _increments(self, X: Any, *, fitting: bool) -> np.ndarray:
        """X with time down the rows."""
        if _is_dated(X):
            turned = "X.unstack(), with the dates along the columns" if X.index.nlevels > 1 else "X.T"
            warn(f"X has dates down its rows, but a row is a series. Pass {turned}.")
        # scikit-learn would take a column of polars' dates for numbers, and ignore a mask.
        values = as_numbers("X", X) if is_frame(X) or np.ma.isMaskedArray(X) else X
        is_ragged_array = isinstance(values, np.ndarray) and (values.dtype, values.ndim) == (object, 1)
        if is_list := is_ragged_array or isinstance(values, list | tuple):
            values = _padded(values)
        values = check_array(
            values, dtype=np.float64, ensure_all_finite="allow-nan", allow_nd=True, estimator=self
        )
        values = values.reshape(len(values), _length(values.shape[1:], "X[:, {}]"))
        if fitting:
            check_array(values, ensure_all_finite=False, ensure_min_features=2, estimator=self)
        if fitting or not is_list:  # Records the columns, or checks them.
            validate_data(self, X if is_frame(X) else values, reset=fitting, skip_check_array=True)
        return values.T

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.three_d_array = True
        return tags


def _names(X: Any, count: int) -> list[object]:
    return X.index.tolist() if isinstance(X, pd.DataFrame) else list(range(count))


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
