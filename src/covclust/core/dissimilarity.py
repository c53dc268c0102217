"""The matrix of dissimilarities between all series, under any measure."""

from collections.abc import Sequence

import numpy as np

from covclust.core.choices import Measure
from covclust.core.errors import InputError


def undefined_series(increments: np.ndarray, measure: Measure) -> dict[int, str]:
    """The columns for which a measure is undefined, each with the reason."""
    reasons = {}
    for column, series in enumerate(np.asarray(increments, dtype=np.float64).T):
        values = series[~np.isnan(series)]
        if len(values) < 2:
            reasons[column] = "it has fewer than 2 increments"
        elif measure == "log-euclidean" and not values.any():
            reasons[column] = "its increments are all zero, so the log-euclidean measure is undefined"
        elif measure in ("volatility", "correlation") and values.min() == values.max():
            reasons[column] = f"its increments are constant, so the {measure} measure is undefined"
    return reasons


def dissimilarity_matrix(
    increments: np.ndarray,
    measure: Measure = "paper",
    *,
    window: int | None = None,
    windows: int | None = None,
    threads: int | None = None,
    names: Sequence[object] | None = None,
) -> np.ndarray:
    """Compare each pair of columns on the rows where both have an increment."""
    x = np.asarray(increments, dtype=np.float64)
    names = list(range(x.shape[1])) if names is None else list(names)
    for column, reason in undefined_series(x, measure).items():
        raise InputError(f"Series {names[column]!r} cannot be compared: {reason}. Leave it out.")
    patterns, kind = np.unique(~np.isnan(x.T), axis=0, return_inverse=True)
    d = np.zeros((x.shape[1], x.shape[1]))
    for a in range(len(patterns)):
        for b in range(a + 1):
            left, right = np.flatnonzero(kind == a), np.flatnonzero(kind == b)
            rows = x[patterns[a] & patterns[b]]
            if len(rows) < 2:
                raise InputError(
                    f"Series {names[left[0]]!r} and {names[right[0]]!r} share fewer than 2 rows."
                )
            block = _between(rows[:, left], rows[:, right], measure, window, windows)
            d[np.ix_(left, right)], d[np.ix_(right, left)] = block, block.T
    d = np.triu(d, 1)
    return d + d.T


def _between(
    x: np.ndarray, y: np.ndarray, measure: Measure, window: int | None, windows: int | None
) -> np.ndarray:
    if measure == "volatility":
        return abs(np.log(x.std(axis=0))[:, None] - np.log(y.std(axis=0)))
    if measure == "correlation":
        x, y = ((z - z.mean(axis=0)) / z.std(axis=0) for z in (x, y))
        return np.sqrt(((x[:, :, None] - y[:, None]) ** 2).mean(axis=0))
    size = min(window or (23 if measure == "log-euclidean" else len(x)), len(x))
    starts = range(len(x) - size + 1)[:windows]
    total = np.zeros((x.shape[1], y.shape[1]))
    power = 1 if measure == "matlab" else 2
    for start in starts:
        for m in [2] if measure == "log-euclidean" else range(1, max(1, int(np.log(size))) + 1):
            fx, fy = (_features(z, start, size, m, measure) for z in (x, y))
            norms = np.sqrt(((fx[:, :, None] - fy[:, None]) ** 2).sum(axis=3))
            j = np.arange(1.0, len(norms) + 1)
            weights = np.ones(1) if measure == "log-euclidean" else (m * (m + 1) * j * (j + 1)) ** -power
            total += np.tensordot(weights, norms, 1)
    return total / len(starts)


def _features(x: np.ndarray, start: int, size: int, m: int, measure: Measure) -> np.ndarray:
    v = np.lib.stride_tricks.sliding_window_view(x[start : start + size], m, axis=0)
    nu = np.cumsum((v[..., :, None] * v[..., None, :])[::-1], axis=0)
    nu = (nu / np.arange(1, len(v) + 1)[:, None, None, None])[::-1]
    if measure == "log-euclidean":
        values, vectors = np.linalg.eigh(nu[:1])
        logs = np.log(np.maximum(values, 1e-12 * (x**2).mean(axis=0)[:, None]))
        nu = (vectors * logs[..., None, :]) @ vectors.swapaxes(-1, -2)
    elif measure != "plain":
        logs = np.log(np.where(nu == 0, 1, abs(nu)))
        nu = logs[..., 0] if measure == "matlab" else np.sign(nu) * logs
    return nu.reshape(len(nu), x.shape[1], -1)
