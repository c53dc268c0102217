"""How sure an estimate of H is, and whether H changes over time or with the horizon.

Everything is reckoned in the angle of H = 2 sin(angle)^2, in which errors are nearly normal, and nearly the
same for every H. Their sizes come from simulated fractional noise, through `tables.py`.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval2d
from scipy.special import ndtr

from covclust.core.hurst import tables
from covclust.core.hurst.curves import at_each_row
from covclust.core.hurst.fitting import KNOTS, Fit
from covclust.core.hurst.horizons import HORIZONS, AtHorizon, fit_horizons
from covclust.core.measures.angular import hurst_of

NORMAL_95 = 1.96
#: No length removes this error in H. The grid leaves some, and so does volatility within a block.
_LEAST_ERROR = 0.005
#: The H and the lengths that the tables span. Beyond them, the nearest entry serves.
TABLE_HURST, TABLE_LENGTHS = (0.05, 1.65), (30, 50_000)


class Estimates(NamedTuple):
    """Each field has an entry for each series."""

    hurst: np.ndarray
    se: np.ndarray
    low: np.ndarray
    high: np.ndarray
    observations: np.ndarray
    constant_p_value: np.ndarray
    reason: np.ndarray


def estimate(increments: np.ndarray, horizon: int = 1, threads: int | None = 1) -> Estimates:
    """H whatever the mean, its 95% interval, and a test that it is constant over time."""
    (at,) = fit_horizons(increments, [horizon], KNOTS, threads)
    return summary(at)


def summary(at: AtHorizon) -> Estimates:
    """Of a fit that has curves."""
    hurst, evidence = at.found.hurst, at.found.evidence
    se = _angle_error(hurst, evidence) * _slope(hurst)
    usual, scatter = (
        _look_up(table, hurst, at.found.moves) for table in (tables.SPREAD_MEAN, tables.SPREAD_SD)
    )
    constant_p_value = ndtr((usual - spread(at.found)) / scatter)
    hurst, se, low, high = map(at.for_all, (hurst, se, *_interval(hurst, evidence)))
    reason = np.array([at.reasons.get(column, "") for column in range(len(hurst))], dtype=object)
    return Estimates(hurst, se, low, high, at.observations, at.for_all(constant_p_value), reason)


def horizon_p_values(increments: np.ndarray, horizons: Sequence[int] = HORIZONS) -> np.ndarray:
    """Of each column's having one H at all these horizons. NaN if fewer than two have an estimate.

    H at the shortest is set against H at each other, with Bonferroni's allowance for their number.
    """
    horizons = sorted(set(horizons))
    first, *others = fit_horizons(increments, horizons)
    hurst, evidence = first.for_all(first.found.hurst), first.for_all(first.found.evidence)
    error, doublings = _angle_error(hurst, evidence), 1 + np.arange(len(tables.CORRELATIONS))
    least, tests = np.full(len(hurst), np.nan), np.zeros(len(hurst))
    for horizon, at in zip(horizons[1:], others, strict=True):
        other = at.for_all(at.found.hurst)
        # Errors differ with H, which skews a gap's law. Taking them halfway across it undoes that.
        other_error = _angle_error((hurst + other) / 2, at.for_all(at.found.evidence))
        correlation = np.interp(math.log2(horizon / horizons[0]), doublings, tables.CORRELATIONS)
        variance = error**2 + other_error**2 - 2 * correlation * error * other_error
        gap = angle_of(other) - angle_of(hurst)
        least, tests = np.fmin(least, 2 * ndtr(-abs(gap) / np.sqrt(variance))), tests + ~np.isnan(gap)
    return np.minimum(least * tests, 1)


def local_bands(increments: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The local curves whatever the mean, and the ends of a 95% interval at each time."""
    (at,) = fit_horizons(increments, [1], KNOTS)
    found, bands = at.found, np.full((3, *increments.shape), np.nan)
    for band, knots in zip(
        bands, (found.curves, *_interval(found.curves, found.local_evidence)), strict=True
    ):
        for column, curve, span in zip(at.usable, knots, found.spans, strict=True):
            band[:, column] = at_each_row(curve, span, increments[:, column])
    return bands[0], bands[1], bands[2]


def spread(found: Fit) -> np.ndarray:
    """How far each curve strays from its series' one H. The sixth root makes this nearly normal."""
    gaps = angle_of(found.curves) - angle_of(found.hurst)[:, None]
    return (found.local_evidence * gaps**2).mean(axis=1) ** (1 / 6)


def angle_of(hurst: np.ndarray) -> np.ndarray:
    return np.arcsin(np.sqrt(hurst / 2))


def coordinates(hurst: np.ndarray, length: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The two variables in which the tables are polynomials. The second goes with a curve's bandwidth."""
    return angle_of(np.clip(hurst, *TABLE_HURST)), np.clip(length, *TABLE_LENGTHS) ** -0.2


def _look_up(table: list[list[float]], hurst: np.ndarray, length: np.ndarray) -> np.ndarray:
    return polyval2d(*coordinates(hurst, length), table)


def _angle_error(hurst: np.ndarray, evidence: np.ndarray) -> np.ndarray:
    with np.errstate(divide="ignore"):  # Deep in a gap there is no evidence, and any H is possible.
        noise = _look_up(tables.ERROR, hurst, evidence) / np.sqrt(evidence)
    return np.hypot(noise, _LEAST_ERROR / _slope(hurst))


def _slope(hurst: np.ndarray) -> np.ndarray:
    """Of H against the angle."""
    return 2 * np.sqrt(hurst * (2 - hurst))


def _interval(hurst: np.ndarray, evidence: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    angle, margin = angle_of(hurst), NORMAL_95 * _angle_error(hurst, evidence)
    low, high = np.maximum(angle - margin, 0), np.minimum(angle + margin, math.pi / 2)
    return hurst_of(low, free=True), hurst_of(high, free=True)
