"""The functions as one scikit-learn estimator. Only this module needs scikit-learn."""

import warnings
from typing import Any, Literal, Self

import numpy as np
import pandas as pd

from covclust.api.inputs import as_numbers, is_frame
from covclust.core.arguments import check_choice, whole_number
from covclust.core.choices import Algorithm
from covclust.core.clustering import cluster, variant_for
from covclust.core.comparable import comparable_series
from covclust.core.counting import count_clusters
from covclust.core.errors import InputError
from covclust.core.measures import Measure

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils.validation import check_array, validate_data
except ImportError as error:
    raise ImportError(
        "SeriesClustering needs scikit-learn 1.6 or later. Install the extra: pip install 'covclust[sklearn]'"
    ) from error


class SeriesClustering(ClusterMixin, BaseEstimator):
    """Cluster series of increments. As in scikit-learn and tslearn, each row of X is a series.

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
        """Cluster the rows of X, of shape (series, time) or (series, time, 1). `y` is ignored."""
        check_choice("measure", self.measure, Measure)
        check_choice("algorithm", self.algorithm, Algorithm)
        auto = self.n_clusters == "auto"
        k = 1 if auto else whole_number('n_clusters, unless "auto",', self.n_clusters, 1)
        increments = self._increments(X)
        count = increments.shape[1]
        names = X.index.tolist() if isinstance(X, pd.DataFrame) else list(range(count))
        d, kept, left_out = comparable_series(
            increments,
            self.measure,
            window=None if self.window is None else whole_number("window", self.window, 2),
            windows=None if self.windows is None else whole_number("windows", self.windows, 1),
            names=names,
        )
        if k > len(kept):
            problem = f"{len(kept)} of n_samples={count} series can be compared, too few for n_clusters={k}."
            raise InputError(" ".join([problem, *left_out]))
        if left_out:
            warnings.warn(" ".join([*left_out, "The label -1 stands for no cluster."]), stacklevel=2)

        self.n_clusters_ = count_clusters(d).k if auto and len(d) > 1 else k
        lengths, variant = np.isfinite(increments).sum(axis=0)[kept], variant_for(self.measure)
        self.labels_ = np.full(count, -1)
        self.labels_[kept] = cluster(d, self.n_clusters_, self.algorithm, lengths=lengths, variant=variant)
        return self

    def _increments(self, X: Any) -> np.ndarray:
        """X with time down the rows."""
        if isinstance(getattr(X, "index", None), pd.DatetimeIndex | pd.PeriodIndex):
            warnings.warn("X has dates down its rows, but a row is a series. Pass X.T.", stacklevel=3)
        # scikit-learn would take a column of polars' dates for numbers, and ignore a mask.
        values = as_numbers("X", X) if is_frame(X) or np.ma.isMaskedArray(X) else X
        values = check_array(
            values,
            dtype=np.float64,
            ensure_all_finite="allow-nan",
            allow_nd=True,
            ensure_min_features=2,
            estimator=self,
        )
        if values.shape[2:] not in ((), (1,)):
            raise InputError(
                f"X must have the shape (series, time) or (series, time, 1), not {values.shape}. "
                "A series of several variables cannot be compared: take one, as in X[:, :, 0]."
            )
        values = values.reshape(values.shape[:2])
        validate_data(self, X if is_frame(X) else values, skip_check_array=True)  # Records the columns.
        return values.T

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.three_d_array = True
        return tags
