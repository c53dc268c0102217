"""Whatever a caller passes, as checked arrays."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from covclust.api.layout import check_time_runs_down
from covclust.core.arguments import whole_number
from covclust.core.errors import InputError, listing

#: Asymmetry and diagonal entries up to this share of the largest entry are taken for rounding, in double and
#: in single precision. A distance is often the root of a difference, and then keeps only half the digits.
_ROUNDING, _SINGLE_ROUNDING = 1e-7, 1e-3


def positive_number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < np.inf:
        raise InputError(f"{name} must be a positive number, not {value!r}.")
    return float(value)


def as_windows(window: object, windows: object) -> tuple[int | None, int | None]:
    return (
        None if window is None else whole_number("window", window, 2),
        None if windows is None else whole_number("windows", windows, 1),
    )


def is_frame(given: object) -> bool:
    """Whether it is a table with named columns: pandas', polars' or Arrow's."""
    return hasattr(given, "columns")


def as_numbers(name: str, given: Any) -> np.ndarray:
    """Floats, with NaN for whatever pandas or a masked array calls missing."""
    if is_frame(given) and hasattr(given, "to_pandas"):
        given = given.to_pandas()  # NumPy would take polars' dates for numbers.
    if isinstance(given, pd.DataFrame) and not all(dtype.kind in "fiub" for dtype in given.dtypes):
        columns = [as_numbers(f"Column {label!r} of {name}", column) for label, column in given.items()]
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


def as_increments(given: Any, *, or_one: bool = False) -> np.ndarray:
    """A table with time down the rows. With `or_one`, a single series becomes its one column."""
    check_time_runs_down(given)
    values = as_numbers("increments", given)
    if or_one and values.ndim == 1:
        values = values[:, None]
    if values.ndim == 3:
        raise InputError(
            f"increments must be a table with one column a series, but its shape is {values.shape}. "
            "Reshape tslearn's (series, time, 1) to (time, series) with increments[:, :, 0].T, "
            "and aeon's (series, 1, time) with increments[:, 0].T. "
            "A series of several variables cannot be compared: take one of them."
        )
    if values.ndim != 2 or values.size == 0:
        raise InputError(
            f"increments must be a table with one column a series, but its shape is {values.shape}."
        )
    return values


def as_dissimilarities(d: Any) -> tuple[np.ndarray, pd.Index | None]:
    matrix = as_numbers("d", d)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        condensed = "scipy.spatial.distance.squareform(d), if it is a condensed matrix such as pdist gives"
        remedy = condensed if matrix.ndim == 1 else "the result of pairwise_dissimilarity"
        raise InputError(f"d must be square, but its shape is {matrix.shape}. Pass {remedy}.")
    labels = d.index if isinstance(d, pd.DataFrame) else None
    if labels is not None and not labels.equals(d.columns):
        matrix = matrix[:, _positions("d's header", d.columns, labels, "d's index")]

    def refuse(wrong: np.ndarray, rule: str) -> None:
        if wrong.any():
            i, j = np.argwhere(wrong)[0].tolist()
            row, column = (i, j) if labels is None else labels[[i, j]].tolist()
            raise InputError(f"d must {rule}, but d[{row!r}, {column!r}] is {matrix[i, j]:g}.")

    refuse(~np.isfinite(matrix), "be finite")
    is_single = np.asarray(d[:1]).dtype in (np.float32, np.float16)
    tolerance = (_SINGLE_ROUNDING if is_single else _ROUNDING) * abs(matrix.max())
    refuse(matrix < -tolerance, "not be negative")
    if matrix.diagonal().max() > tolerance:
        refuse(np.diag(matrix.diagonal() > tolerance), "have zeros on its diagonal")
    if matrix.min() < 0 or matrix.diagonal().any() or not np.array_equal(matrix, matrix.T):
        refuse(abs(matrix - matrix.T) > tolerance, "be symmetric, each entry equal to its mirror image")
        upper = np.triu(matrix.clip(min=0), 1)
        matrix = upper + upper.T
    return matrix, labels


def as_lengths(lengths: Any, count: int, labels: pd.Index | None) -> np.ndarray:
    if isinstance(lengths, pd.Series) and labels is not None:
        lengths = aligned("lengths", lengths, labels, "d")
    values = as_numbers("lengths", lengths)
    if values.shape != (count,):
        raise InputError(f"lengths must have one entry for each of {count} series, not shape {values.shape}.")
    if not (np.isfinite(values) & (values >= 0)).all():
        raise InputError("lengths must be numbers of observations: none missing, infinite or negative.")
    return values


def as_codes(name: str, given: Any) -> np.ndarray:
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


def aligned(name: str, given: pd.Series, labels: pd.Index, owner: str) -> pd.Series:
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
