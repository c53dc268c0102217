"""The matrix of dissimilarities between all series, under any measure."""

from collections.abc import Callable, Sequence
from importlib import import_module
from itertools import combinations
from numbers import Real
from types import ModuleType

import numpy as np

from covclust.core.errors import InputError
from covclust.core.measures import MEASURES, TOLERANCE, Measure, Request
from covclust.core.sizes import out_of_range


def dissimilarity_matrix(
    increments: np.ndarray,
    measure: Measure = "paper",
    *,
    window: int | None = None,
    windows: int | None = None,
    threads: int | None = None,
    names: Sequence[object] | None = None,
    strict: bool = True,
    tolerance: float = TOLERANCE,
) -> np.ndarray:
    """Compare each pair of columns on the rows where both have an increment.

    The matrix is exactly symmetric, and the same to the last bit for any number of threads. `names` are for
    error messages. A measure with no localized form ignores the windows. Unless `strict`, a pair for which
    the measure is undefined is NaN. To save time, an entry may err by `tolerance` times the matrix's mean.
    """
    x = np.ascontiguousarray(increments, dtype=np.float64)
    names = range(x.shape[1]) if names is None else list(names)
    if windows is not None and window is None:
        raise InputError("`windows` counts sliding windows, so it needs their length. Give `window` too.")
    if (window is not None and window < 2) or (windows is not None and windows < 1):
        raise InputError("`window` must be at least 2, and `windows` at least 1.")
    if isinstance(tolerance, bool) or not isinstance(tolerance, Real) or not 0 <= float(tolerance) < 1:
        raise InputError(
            "`tolerance` is a share of the mean dissimilarity, so it must be a number of at least 0 and "
            f"below 1, such as 1e-4, not {tolerance!r}."
        )
    _check_series(x, measure, names)
    if len(names) < 2:
        return np.zeros((len(names), len(names)))
    module = _module(MEASURES[measure].module)
    if hasattr(module, "matrix"):
        d = module.matrix(x, Request(names, window, windows, threads, float(tolerance)))
    elif window and MEASURES[measure].windowed:
        d = pair_by_pair(x, lambda a, b: _module("paper").localized(a, b, window, windows, module.distance))
    else:
        d = pair_by_pair(x, module.distance)
    if strict:
        _check_pairs(d, x, measure, names)
    return d


def pair_by_pair(x: np.ndarray, distance: Callable[..., float]) -> np.ndarray:
    """The matrix of a measure that is given as a function of two series, with NaN where it is undefined."""
    d, observed = np.zeros((x.shape[1], x.shape[1])), ~np.isnan(x)
    for i, j in combinations(range(len(d)), 2):
        shared = observed[:, i] & observed[:, j]
        value = distance(x[shared, i], x[shared, j]) if shared.sum() >= 2 else np.nan
        d[i, j] = d[j, i] = value if np.isfinite(value) else np.nan
    return d


def undefined_series(increments: np.ndarray, measure: Measure) -> dict[int, str]:
    """The columns for which a measure is undefined, each with the reason."""
    x, reasons = np.asarray(increments, dtype=np.float64), {}
    if rule := MEASURES[measure].undefined:
        module, function = rule.split(".")
        found = getattr(_module(module), function)(x)
        reasons = {column: f"{why}, so the {measure} measure is undefined" for column, why in found.items()}
    too_few = np.flatnonzero(len(x) - np.isnan(x).sum(axis=0) < 2).tolist()
    return dict(sorted((reasons | dict.fromkeys(too_few, "it has fewer than 2 increments")).items()))


def _module(name: str) -> ModuleType:
    return import_module(f"covclust.core.measures.{name}")


def _check_series(x: np.ndarray, measure: Measure, names: Sequence[object]) -> None:
    """Refuse a series that cannot be compared with any other."""
    for column, reason in out_of_range(x).items():
        if (infinite := np.isinf(x[:, column])).any():
            raise InputError(
                f"Series {names[column]!r} has an infinite value in row {infinite.argmax()} "
                "(counting from 0). Correct it, or mark it as missing with NaN."
            )
        raise InputError(f"Series {names[column]!r} cannot be compared: {reason}.")
    for column, reason in undefined_series(x, measure).items():
        partner = f" with {names[int(column == 0)]!r} or any other" if len(names) > 1 else ""
        raise InputError(f"Series {names[column]!r} cannot be compared{partner}: {reason}. Leave it out.")


def _check_pairs(d: np.ndarray, x: np.ndarray, measure: Measure, names: Sequence[object]) -> None:
    if not np.isnan(d.sum()):
        return
    pair = np.argwhere(np.isnan(d))[0]
    shared = x[:, pair][~np.isnan(x[:, pair]).any(axis=1)]
    if len(shared) >= 2 and not (ranges := np.ptp(shared, axis=0)).all():
        flat, other = (names[i] for i in pair[ranges.argsort()])
        cause = f"{flat!r} is constant on the {len(shared)} rows that it shares with {other!r}"
    else:
        one, other = (names[i] for i in pair)
        cause = f"{one!r} and {other!r} overlap too little: they share {len(shared)} of the rows"
    raise InputError(f"Series {cause}, so the {measure} measure is undefined. Leave one of them out.")
