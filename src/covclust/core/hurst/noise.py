"""H of a path that is seen through white noise, the noise's share, and a test for it.

The increments are taken as fractional Gaussian noise plus the differences of white noise. Both are fitted by
Whittle's likelihood, with the periodogram's exact expectation, given the gaps, in place of the spectrum.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander
from scipy.fft import irfft, next_fast_len, rfft
from scipy.special import ndtr

from covclust.core.hurst.fitting import KNOTS, columns_without, undefined
from covclust.core.hurst.horizons import fit_horizons
from covclust.core.hurst.inference import NORMAL_95, summary
from covclust.core.measures import angular

#: The periodogram is summed in so many bands, over pieces of at most so many rows.
_BANDS, _LONGEST_PIECE = 32, 2048
#: The weights of the rows around a move in its volatility.
_WINDOW = np.hanning(81)
#: If volatility is constant, the logarithm of its estimate has this variance over the weights' sum.
_CHANCE_VARIANCE = 0.8
#: A move of over so many times the mean size (4.5 standard deviations) is a shock.
_SHOCK = 4.5 * np.sqrt(np.pi / 2)
#: H is sought by its place from -1 to 1. Expectations are exact at these places, and interpolated between.
_PLACES = chebpts2(16)
_TO_COEFFICIENTS = np.linalg.inv(chebvander(_PLACES, len(_PLACES) - 1))
#: The search for H narrows a grid of so many places, so many times. That for the share halves its step.
_GRID, _NARROWINGS, _HALVINGS = 17, 3, 12
_TINY = 1e-12
_SERIES_AT_ONCE = 64  # Their grids fit in the processor's cache.


class ThroughNoise(NamedTuple):
    """Each field has an entry for each series."""

    hurst: np.ndarray
    se: np.ndarray
    low: np.ndarray
    high: np.ndarray
    observations: np.ndarray
    constant_p_value: np.ndarray
    reason: np.ndarray
    noise_share: np.ndarray
    noise_p_value: np.ndarray


def estimate_through_noise(increments: np.ndarray, horizon: int = 1, threads: int | None = 1) -> ThroughNoise:
    """As `inference.estimate`, whose test of a constant H it keeps."""
    (at,) = fit_horizons(increments, [horizon], KNOTS, threads)
    plain, kept = summary(at), _fresh(at.sums)
    for column in at.usable:
        kept[:, column] = _without_shocks(kept[:, column])
    lost = {
        column: f"without stale quotes and shocks, {why}"
        for column, why in undefined(kept, free=True).items()
    }
    reasons = lost | at.reasons
    usable, found = columns_without(reasons, kept), np.full((5, kept.shape[1]), np.nan)
    for columns in (usable[i : i + _SERIES_AT_ONCE] for i in range(0, len(usable), _SERIES_AT_ONCE)):
        found[:, columns] = _fit(np.array([_bands(_steadied(kept[:, column])) for column in columns]))
    hurst, low, high, share, p_value = found
    se, constant = (high - low) / (2 * NORMAL_95), np.where(np.isnan(hurst), np.nan, plain.constant_p_value)
    reason = np.array([reasons.get(column, "") for column in range(len(hurst))], dtype=object)
    return ThroughNoise(hurst, se, low, high, plain.observations, constant, reason, share, p_value)


def stale_quotes(increments: np.ndarray) -> np.ndarray:
    """Which increments are zeros that rounding does not explain."""
    return ~np.isnan(increments) & ~angular.moves(increments)


def _fresh(increments: np.ndarray) -> np.ndarray:
    """A copy with a gap for each stale quote, and for the move that makes up for it."""
    stale = stale_quotes(increments)
    stale[1:] |= stale[:-1]
    return np.where(stale, np.nan, increments)


def _without_shocks(series: np.ndarray) -> np.ndarray:
    if not (abs(np.diff(series)) > 0).any():
        return series
    sizes = abs(series - np.nanmedian(series)) / _volatility(series)
    return np.where(sizes > _SHOCK * np.nanmean(sizes), np.nan, series)


def _steadied(series: np.ndarray) -> np.ndarray:
    """From the first move to the last, less their mean, over their volatility."""
    volatility, rows = _volatility(series), np.flatnonzero(~np.isnan(series))
    mean = np.average(series[rows], weights=1 / volatility[rows])
    return ((series - mean) / volatility)[rows[0] : rows[-1] + 1]


def _volatility(series: np.ndarray) -> np.ndarray:
    """The mean size of the moves' differences nearby, which neither a drift nor long memory sways.

    Dividing by it biases H a little, so it is flattened as far as chance explains its changes.
    """
    sizes = abs(np.diff(series, prepend=np.nan))
    known, usual, edge = ~np.isnan(sizes), np.median(sizes[sizes > 0]), len(_WINDOW) // 2
    # One more difference of the usual size gives a volatility to flat stretches and to lone moves.
    total, weight = (
        1 + np.convolve(terms, _WINDOW)[edge:-edge] for terms in (np.where(known, sizes / usual, 0), known)
    )
    local = total / weight
    variance, by_chance = np.log(local[known]).var(), _CHANCE_VARIANCE * np.mean(1 / weight[known])
    return usual * local ** (1 - by_chance / max(variance, by_chance))


def _bands(series: np.ndarray) -> np.ndarray:
    """Rows: how many independent frequencies each band is worth, its power, and the rows of `_expected`."""
    pieces = np.array_split(series, 1 + len(series) // _LONGEST_PIECE)
    size = next_fast_len(max(len(pieces[0]), 2 * _BANDS), real=True)
    each = []
    for piece in pieces:
        if (known := ~np.isnan(piece)).any():
            power = abs(rfft(np.where(known, piece - piece[known].mean(), 0), size)) ** 2
            counts = np.full(len(power), known.sum() / size)
            each.append(np.vstack([_banded(np.array([counts, power])), _expected(known.tobytes(), size)]))
    return np.sum(each, axis=0)


def _banded(power: np.ndarray) -> np.ndarray:
    """Sums without the frequency 0. The lowest bands, where spectra are steep, are the narrowest."""
    band, spare = np.arange(_BANDS), power.shape[1] - 1 - _BANDS
    return np.add.reduceat(power, 1 + band + spare * band**3 // _BANDS**3, axis=1)


@lru_cache(maxsize=16)
def _expected(mask: bytes, size: int) -> np.ndarray:
    """The power in each band, of the known rows less their mean: a row for noise, and one for each place."""
    known = np.frombuffer(mask, bool)
    (covariances, spectra), window = _covariances(size), rfft(known, 2 * size)
    over_pairs = covariances * irfft(abs(window) ** 2)[:size]
    with_mean = irfft(spectra * window)[:, : len(known)] * known / known.sum()
    of_mean = with_mean.sum(axis=1, keepdims=True) / known.sum()
    taken_by_mean = 2 * (rfft(with_mean - known * of_mean / 2, size) * window[::2].conj()).real
    return _banded(2 * rfft(over_pairs).real - over_pairs[:, :1] - taken_by_mean)


@lru_cache(maxsize=4)
def _covariances(size: int) -> tuple[np.ndarray, np.ndarray]:
    """At each lag, and their transforms. Noise has the covariance of H = 0."""
    lag = np.arange(size + 2.0)
    covariances = np.diff(np.vstack([lag > 0, lag ** (2 * _hurst(_PLACES)[:, None])]), 2, prepend=1) / 2
    return covariances[:, :size], rfft(np.hstack([covariances, covariances[:, -2:0:-1]])).real


def _hurst(place: np.ndarray) -> np.ndarray:
    return angular.hurst_of(np.interp(place, [-1, 1], angular.angles(free=False)[[0, -1]]), free=False)


def _fit(bands: np.ndarray) -> np.ndarray:
    """Rows of H, the ends of its interval, the noise's share and its p-value, from each series' `_bands`."""
    places, share, deviance = _search(bands, noisy=True)
    gain, share = _search(bands, noisy=False)[2] - deviance, share.round(4)
    # Without noise the share is at its bound half of the time, and otherwise the gain is chi-squared.
    return np.vstack([_hurst(places), share, np.where(share > 0, ndtr(-np.sqrt(gain.clip(0))), 1)])


def _search(bands: np.ndarray, *, noisy: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The best place and the ends of the profile likelihood's interval. Then the best share and deviance."""
    series, ends = np.arange(len(bands)), np.outer([-1.0, 1.0], np.ones(len(bands)))
    for _ in range(_NARROWINGS):
        places = np.linspace(ends[0], ends[1], _GRID, axis=1)
        deviance = _profile(bands, places, noisy=noisy)[1]
        inside = deviance <= deviance.min(axis=1, keepdims=True) + NORMAL_95**2
        inner = np.array([inside.argmax(axis=1), _GRID - 1 - inside[:, ::-1].argmax(axis=1)])
        outer = np.clip(inner + np.array([[-1], [1]]), 0, _GRID - 1)
        ends = places[series, outer]
    # Between the grid's places, a parabola finds the best, and straight lines find the ends.
    middle = deviance.argmin(axis=1).clip(1, _GRID - 2)
    before, at, after = deviance[series, np.array([middle - 1, middle, middle + 1])]
    shift = ((before - after) / np.maximum(2 * (before + after - 2 * at), _TINY)).clip(-1, 1)
    best = places[series, middle] + shift * (places[:, 1] - places[:, 0])
    share, least = (values[:, 0] for values in _profile(bands, best[:, None], noisy=noisy))
    over, rise = (
        deviance[series, outer] - least - NORMAL_95**2,
        deviance[series, outer] - deviance[series, inner],
    )
    low, high = ends + (over / np.maximum(rise, _TINY)).clip(0, 1) * (places[series, inner] - ends)
    return np.array([best, np.minimum(low, best), np.maximum(high, best)]), share, least


def _profile(bands: np.ndarray, places: np.ndarray, *, noisy: bool) -> tuple[np.ndarray, np.ndarray]:
    """At each of a series' places, the best share, and Whittle's deviance with that and the best scale."""
    counts, power, noise = bands[:, :1], bands[:, 1:2], bands[:, 2:3]
    path = np.exp(chebvander(places, len(_PLACES) - 1) @ (_TO_COEFFICIENTS @ np.log(bands[:, 3:])))
    total, excess, angle = counts.sum(axis=2), noise - path, np.full(places.shape, np.pi / 4 * noisy)
    for step in np.pi / 8 / 2 ** np.arange(_HALVINGS * noisy):
        inverse = 1 / (path + np.sin(angle)[..., None] ** 2 * excess)
        slope, ratio = excess * inverse, counts * power * inverse
        angle += step * np.sign(
            total * np.vecdot(ratio, slope) - ratio.sum(axis=2) * np.vecdot(counts, slope)
        )
    share = np.sin(angle) ** 2
    expected = path + share[..., None] * excess
    return share, 2 * (
        total * np.log(np.vecdot(counts, power / expected)) + np.vecdot(counts, np.log(expected))
    )
