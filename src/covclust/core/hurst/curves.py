"""Local curves of H, with each series' mean taken as zero or projected out."""

import math
from typing import Literal

import numpy as np

from covclust.core.hurst.drift import needs_projection
from covclust.core.hurst.fitting import KNOTS, columns_without, fit, undefined
from covclust.core.measures import angular

Mean = Literal["auto", "zero", "free"]


def local_hurst(increments: np.ndarray, bandwidth: float | None = None, mean: Mean = "auto") -> np.ndarray:
    """H at each row of each column's history. NaN elsewhere, and in a column that is `undefined`."""
    hurst, knots = np.full(increments.shape, np.nan), KNOTS
    free = needs_projection(increments) if mean == "auto" else np.full(increments.shape[1], mean == "free")
    for column in columns_without(undefined(increments, free=mean == "free"), increments):
        series = increments[:, column]
        if bandwidth is not None:
            bandwidth = max(bandwidth, angular.STRIDE / 2)  # A narrower one would fall between blocks.
            knots = max(KNOTS, math.ceil(3 * len(_history(series)) / bandwidth))
        found = fit(series[:, None], free=bool(free[column]), knots=knots, bandwidth=bandwidth)
        hurst[:, column] = at_each_row(found.curves[0], found.spans[0], series)
    return hurst


def at_each_row(curve: np.ndarray, span: np.ndarray, series: np.ndarray) -> np.ndarray:
    """The knots joined by straight lines over the series' history, and NaN outside it."""
    values, rows = np.full(len(series), np.nan), _history(series)
    values[rows] = np.interp(rows, np.linspace(span[0], span[1], len(curve)), curve)
    return values


def _history(series: np.ndarray) -> np.ndarray:
    first, last = np.flatnonzero(~np.isnan(series))[[0, -1]]
    return np.arange(first, last + 1)
