"""The public estimates of the Hurst index: they check their input, keep pandas labels, and warn."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from covclust.api.inputs import as_increments, is_frame, positive_number
from covclust.api.warnings import warn
from covclust.core.arguments import check_choice, whole_number
from covclust.core.errors import InputError, listing
from covclust.core.hurst import curves, inference
from covclust.core.hurst.curves import Mean
from covclust.core.hurst.fitting import undefined
from covclust.core.hurst.noise import estimate_through_noise
from covclust.core.hurst.remarks import mean_remarks, range_remarks
from covclust.core.measures import Measure
from covclust.inference.pooling import SIGNIFICANT

log = logging.getLogger("covclust")

#: Past this share of noise no path can be seen, as when white noise itself was differenced.
ALL_NOISE = 0.99


def estimate_hurst(
    increments: ArrayLike | pd.DataFrame | pd.Series, *, horizon: int = 1, noise: bool = False
) -> pd.DataFrame:
    """One Hurst index H for each series, with its error: 0.5 for a random walk, less if rougher.

    The estimate does not depend on a series' mean or scale, or on slow changes in its volatility. It runs
    from 0 to 2. A value near or above 1 suggests that levels were passed, and one near 0 that the series
    was differenced once too often. Both bring a warning.

    Args:
        increments: One series, or a table with one column a series: the returns of prices, or the changes
            of levels. NaN is no observation.
        horizon: Estimate H on sums of this many successive increments, of which there must be 64. Long
            memory gives the same H at every horizon, while short memory fades to 0.5.
        noise: Allow for white noise in the path, such as bid-ask bounce or errors of measurement, which
            otherwise lowers H, and for stale quotes. H then stays below 1, and has about twice the error.

    Returns:
        A row for each series: ``hurst``; its standard error ``se``; ``low`` and ``high``, the ends of a 95%
        interval; ``observations``, the number of increments or sums; ``constant_p_value``, which is small if
        H changes over time; and ``reason``, which says why a series has no estimate and is otherwise empty.
        With `noise` there follow ``noise_share``, its share of the variance of an increment or sum, and
        ``noise_p_value``, which is small if there is noise.

    Raises:
        InputError: A value is infinite.

    >>> steps = np.random.default_rng(0).normal(loc=5, size=2000)
    >>> found = estimate_hurst(steps).iloc[0]
    >>> bool(found["low"] < 0.5 < found["high"]), round(float(found["se"]), 2)
    (True, 0.02)
    """
    values, names = _table(increments)
    estimate = estimate_through_noise if noise else inference.estimate
    found = estimate(values, whole_number("horizon", horizon, 1), threads=None)
    if reasons := {column: why for column, why in enumerate(found.reason) if why}:
        warn(f"H is NaN for {_causes(reasons, names)}.")
    table = pd.DataFrame(found._asdict(), index=names if names.nlevels > 1 else names.rename("series"))
    # The remarks rest on the plain estimate, which strong noise alone can bring near 0.
    suspects = np.ones(len(names), bool)
    if noise:
        suspects &= ~((table["noise_p_value"] < SIGNIFICANT) & (table["noise_share"] < ALL_NOISE)).to_numpy()
    for remark in range_remarks(values[:, suspects], names[suspects]):
        warn(remark)
    return table


def local_hurst(
    increments: ArrayLike | pd.DataFrame | pd.Series, *, bandwidth: float | None = None, mean: Mean = "auto"
) -> np.ndarray | pd.DataFrame | pd.Series:
    """Each series' Hurst index H at each time: 0.5 for a random walk, less if rougher, more if smoother.

    The estimate does not depend on a series' scale, on slow changes in its volatility or on a finite
    variance. It is not in the paper. It warns as `estimate_hurst` does.

    Args:
        increments: One series, or a table with one column a series: the returns of prices, or the changes
            of levels. NaN is no observation.
        bandwidth: The standard deviation, in rows, of the Gaussian weights around each time. A wider one
            gives a smoother curve. By default it grows with each series' length.
        mean: ``zero`` takes the increments' mean as zero, which gives the least noise, and an H below 1.
            ``free`` projects any mean out, and allows an H up to 2. ``auto`` does so for the series that
            need it, and names them to the logger ``covclust``.

    Returns:
        The input's shape and labels, with NaN outside a series' history. A series that is too short,
        constant or mostly zeros is all NaN, with a warning.

    Raises:
        InputError: A value is infinite, or H can be estimated for no series.

    >>> from covclust import simulate_mbm
    >>> path = simulate_mbm(np.linspace(0.2, 0.8, 1001), paths=1, seed=0)[:, 0]
    >>> curve = local_hurst(np.diff(path))
    >>> curve.shape, bool(curve[200] < 0.4), bool(curve[800] > 0.6)
    ((1000,), True, True)
    """
    values, names = _table(increments)
    check_choice("mean", mean, Mean)
    if bandwidth is not None:
        bandwidth = positive_number("bandwidth", bandwidth)
    reasons = undefined(values, free=mean == "free")
    if len(reasons) == len(names):
        raise InputError(f"H cannot be estimated for {_causes(reasons, names)}. Time must run down the rows.")
    if reasons:
        warn(f"H is NaN for {_causes(reasons, names)}.")
    _remark(values, names, on_means=mean == "auto")

    hurst = curves.local_hurst(values, bandwidth, mean)
    if isinstance(increments, pd.DataFrame):
        return pd.DataFrame(hurst, increments.index, increments.columns, copy=False)
    if isinstance(increments, pd.Series):
        return pd.Series(hurst[:, 0], increments.index, name=increments.name)
    return hurst if is_frame(increments) or np.ndim(increments) == 2 else hurst[:, 0]


def remark_on(values: np.ndarray, names: Sequence[object] | None, measure: Measure) -> None:
    """Tell the caller of a public function what it should know of the series, if the measure compares H."""
    if measure in ("hurst", "scaling"):
        names = range(values.shape[1]) if names is None else names
        _remark(values, names, on_means=measure == "hurst")


def _remark(values: np.ndarray, names: Any, *, on_means: bool) -> None:
    for remark in range_remarks(values, names):
        warn(remark)
    # A mean is no mistake of the caller's, so it raises no warning that a program might treat as an error.
    for remark in mean_remarks(values, names) if on_means else ():
        log.warning(remark)


def _table(increments: Any) -> tuple[np.ndarray, pd.Index]:
    """The values with one column a series, and the series' names."""
    values = as_increments(increments, or_one=True)
    if isinstance(increments, pd.Series):
        increments = increments.to_frame()
    elif is_frame(increments) and hasattr(increments, "to_pandas"):
        increments = increments[:0].to_pandas()
    names = increments.columns if isinstance(increments, pd.DataFrame) else pd.RangeIndex(values.shape[1])
    if np.isinf(values).any():
        row, column = np.argwhere(np.isinf(values))[0].tolist()
        raise InputError(
            f"Series {names.tolist()[column]!r} has an infinite value in row {row} (counting from 0). "
            "Correct it, or mark it as missing with NaN."
        )
    return values, names


def _causes(reasons: Mapping[int, str], names: pd.Index) -> str:
    labels = names.tolist()
    return listing((f"series {labels[column]!r} ({why})" for column, why in sorted(reasons.items())), most=3)
