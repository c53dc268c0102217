"""The matrix of dissimilarities between all series, under any measure."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numba import float64

from covclust.core.choices import Measure
from covclust.core.errors import InputError
from covclust.core.kernels.compiled import kernel, writes
from covclust.core.kernels.panels import panels
from covclust.core.kernels.workers import Workers
from covclust.core.measures.baselines import add_baseline_measure
from covclust.core.measures.covariance import add_covariance_measure
from covclust.core.measures.log_euclidean import add_log_euclidean
from covclust.core.progress import Progress

#: The most that single precision may move an entry, as a share of the matrix's mean. We promise 1e-9.
TOLERANCE = 9e-10

#: Beyond these sizes, sums of squares overflow or vanish in double precision.
_SMALLEST, _LARGEST = 1e-140, 1e140

_BASELINES = ("volatility", "correlation")


def dissimilarity_matrix(
    increments: np.ndarray,
    measure: Measure = "paper",
    *,
    window: int | None = None,
    windows: int | None = None,
    threads: int | None = None,
    names: Sequence[object] | None = None,
) -> np.ndarray:
    """Compare each pair of columns on the rows where both have an increment.

    The matrix is exactly symmetric, and the same to the last bit for any number of threads. `names` are for
    error messages. The baselines have no localized form, and ignore the windows.
    """
    x = np.ascontiguousarray(increments, dtype=np.float64)
    names = range(x.shape[1]) if names is None else list(names)
    if windows is not None and window is None:
        raise InputError("`windows` counts sliding windows, so it needs their length. Give `window` too.")
    if (window is not None and window < 2) or (windows is not None and windows < 1):
        raise InputError("`window` must be at least 2, and `windows` at least 1.")
    largest = _check_series(x, measure, names)

    if measure in _BASELINES:
        d, _ = _over_all_pairs(x, names, threads, partial(add_baseline_measure, measure=measure))
        _check_pairs(d, x, measure, names)
        return d
    if measure == "log-euclidean":
        mean_squares = np.nanmean(x * x, axis=0)
        add_logs = partial(add_log_euclidean, mean_squares=mean_squares, window=window, windows=windows)
        return _over_all_pairs(x, names, threads, add_logs)[0]

    add = partial(add_covariance_measure, measure=measure, window=window, windows=windows)
    if measure == "plain":
        # It takes fourth powers of the data. A power of two brings them into range and changes no digit.
        unit = 2.0 ** int(np.frexp(largest)[1])
        d, _ = _over_all_pairs(x / unit, names, threads, partial(add, exact=True))
        d *= unit * unit
        return d
    # Only `paper` suits single precision: its logarithms are never large, and its weights fall fast.
    if measure == "paper":
        d, error = _over_all_pairs(x, names, threads, partial(add, exact=False))
        if error == 0 or error <= TOLERANCE * d.mean():
            return d
        del d  # The series are all nearly alike, so their differences need every digit.
    return _over_all_pairs(x, names, threads, partial(add, exact=True))[0]


def undefined_series(increments: np.ndarray, measure: Measure) -> dict[int, str]:
    """The columns for which a measure is undefined, each with the reason."""
    x = np.asarray(increments, dtype=np.float64)
    return _undefined(x, measure, *_extremes(x))


def _extremes(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.fmin.reduce(x, axis=0, initial=np.inf), np.fmax.reduce(x, axis=0, initial=-np.inf)


def _undefined(x: np.ndarray, measure: Measure, low: np.ndarray, high: np.ndarray) -> dict[int, str]:
    reasons = {}
    for column in np.flatnonzero(low >= high).tolist():  # Only an empty or constant column can be at fault.
        if np.count_nonzero(~np.isnan(x[:, column])) < 2:
            reasons[column] = "it has fewer than 2 increments"
        elif measure == "log-euclidean" and high[column] == 0:
            reasons[column] = "its increments are all zero, so the log-euclidean measure is undefined"
        elif measure in _BASELINES:
            reasons[column] = f"its increments are constant, so the {measure} measure is undefined"
    return reasons


def _check_series(x: np.ndarray, measure: Measure, names: Sequence[object]) -> float:
    """Refuse a series that cannot be compared with any other. Returns the largest magnitude in the data."""
    low, high = _extremes(x)
    sizes = np.maximum(-low, high)
    for column in np.flatnonzero((sizes > _LARGEST) | ((sizes > 0) & (sizes < _SMALLEST))).tolist():
        if np.isinf(sizes[column]):
            raise InputError(
                f"Series {names[column]!r} has an infinite value in row {np.isinf(x[:, column]).argmax()} "
                "(counting from 0). Correct it, or mark it as missing with NaN."
            )
        raise InputError(
            f"The largest value of series {names[column]!r} is of size {sizes[column]:.0e}, and must be "
            f"between {_SMALLEST:.0e} and {_LARGEST:.0e} to be squared safely. Change the unit."
        )
    for column, reason in _undefined(x, measure, low, high).items():
        partner = f" with {names[int(column == 0)]!r} or any other" if len(names) > 1 else ""
        raise InputError(f"Series {names[column]!r} cannot be compared{partner}: {reason}. Leave it out.")
    return float(sizes.max(initial=0))


def _check_pairs(d: np.ndarray, x: np.ndarray, measure: Measure, names: Sequence[object]) -> None:
    if np.isnan(d.sum()):
        pair = np.argwhere(np.isnan(d))[0]
        shared = x[:, pair][~np.isnan(x[:, pair]).any(axis=1)]
        flat, other = pair[np.ptp(shared, axis=0).argsort()]
        raise InputError(
            f"Series {names[flat]!r} is constant on the {len(shared)} rows that it shares with "
            f"{names[other]!r}, so the {measure} measure is undefined. Leave one of them out."
        )


def _over_all_pairs(
    x: np.ndarray, names: Sequence[object], threads: int | None, add: Callable[..., float | None]
) -> tuple[np.ndarray, float]:
    """The matrix that `add` fills panel by panel, and the largest error that it reports."""
    count = x.shape[1]
    d, error = np.zeros((count, count)), 0.0
    if count < 2:
        return d, error
    with Workers(threads) as workers, Progress("Comparing series", count * (count - 1) / 2) as advance:
        for panel in panels(x, names):
            error = max(error, add(panel, d, workers, advance) or 0.0)
    mirror(d)
    return d, error


@kernel(writes(float64, 2))
def mirror(d: np.ndarray) -> None:
    """d += d.T without a copy, in squares that stay in cache. Each pair was written on one side only."""
    side = 32
    for top in range(0, len(d), side):
        for left in range(0, top + 1, side):
            for i in range(top, min(top + side, len(d))):
                for j in range(left, min(left + side, i)):
                    d[i, j] = d[j, i] = d[i, j] + d[j, i]
