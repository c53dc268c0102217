"""H through noise: its parts against the plain definitions, its errors, and odd series."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from scipy.optimize import minimize, minimize_scalar
from scipy.stats import chi2

from covclust import estimate_hurst, simulate_mbm
from covclust.core.hurst import noise
from covclust.core.hurst.inference import estimate
from covclust.core.hurst.noise import estimate_through_noise

FIGURES = ["hurst", "low", "high", "noise_share", "noise_p_value"]


def seen(hurst, rows, columns, error=0.5, seed=0):
    """The increments of a path with steps of size 1, seen through errors of this size."""
    path = simulate_mbm(np.full(rows + 1, hurst), columns, method="wood-chan", seed=seed)
    errors = error * np.random.default_rng([seed, 1]).standard_normal(path.shape)
    return np.diff(path / np.sqrt(np.mean(np.diff(path, axis=0) ** 2)) + errors, axis=0)


def covered(found, hurst):
    return np.mean((found.low <= hurst) & (hurst <= found.high))


def figures(x):
    found = estimate_through_noise(x)
    return np.array([getattr(found, name) for name in FIGURES])


def covariance(hurst, share, rows):
    lag, power = np.arange(rows), 2 * hurst
    path = ((lag + 1) ** power - 2 * lag**power + abs(lag - 1) ** power) / 2
    return toeplitz((1 - share) * path + share * np.r_[1, -0.5, np.zeros(rows - 2)])


def waves(known, size):
    """What takes a series to the transform of its known rows less their mean, without the frequency 0."""
    centring = np.diag(1.0 * known) - np.outer(known, known) / known.sum()
    return np.fft.rfft(centring, size, axis=0)[1:]


def expected_power(transform, hurst, share):
    return ((transform @ covariance(hurst, share, transform.shape[1])) * transform.conj()).sum(axis=1).real


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.lists(st.booleans(), min_size=1, max_size=62))
def test_the_expected_power_is_exact_whatever_the_gaps(mask):
    known = np.array([True, *mask, True])
    transform = waves(known, 64)  # At this size each band holds one frequency.
    models = [(0.5, 1), *((hurst, 0) for hurst in noise._hurst(noise._PLACES))]
    plain = np.array([expected_power(transform, *model) for model in models])
    assert noise._expected(known.tobytes(), 64) == pytest.approx(plain, abs=1e-9)


@pytest.mark.parametrize(("hurst", "error", "seed"), [(0.3, 0, 1), (0.7, 0.5, 2), (0.8, 1, 3), (0.9, 0, 4)])
def test_the_fit_is_the_top_of_whittles_likelihood_and_the_interval_its_profiles(hurst, error, seed):
    x, transform = seen(hurst, 64, 1, error, seed)[:, 0], waves(np.ones(64, bool), 64)
    power, times = abs(transform @ x) ** 2, 8  # As if of 8 such pieces, so that the interval has ends.

    def deviance(h, share):
        expected = expected_power(transform, h, share)
        return 2 * times * (len(power) * np.log(np.mean(power / expected)) + np.log(expected).sum())

    best = minimize(lambda point: deviance(*point), [0.5, 0.2], bounds=[(0.01, 0.99), (0, 1)])
    clean = minimize_scalar(deviance, bounds=(0.01, 0.99), args=(0,)).fun
    found, low, high, share, p_value = noise._fit(times * noise._bands(x)[None])[:, 0]
    assert [found, share] == pytest.approx(best.x, abs=0.004)
    assert p_value == pytest.approx(chi2.sf(clean - best.fun, 1) / 2 if share else 1, rel=0.05)
    for end in low, high:
        rise = minimize_scalar(lambda s, h=end: deviance(h, s), bounds=(0, 1)).fun - best.fun
        assert rise == pytest.approx(3.84, abs=0.15) if 0.011 < end < 0.989 else rise < 3.84


@pytest.mark.parametrize("error", [0, 0.5])
def test_the_error_the_intervals_and_the_tests_size(error):
    hursts = np.repeat([0.1, 0.3, 0.5, 0.7, 0.9], 400)
    x = np.hstack([seen(hurst, 1000, 400, error, seed) for seed, hurst in enumerate(hursts[::400], 20)])
    found = estimate_through_noise(x + 3)
    assert np.sqrt(np.mean((found.hurst - hursts) ** 2)) < 0.055
    by_hurst = ((found.low <= hursts) & (hursts <= found.high)).reshape(5, -1).mean(axis=1)
    assert by_hurst.min() >= 0.9
    assert by_hurst.mean() < 0.975
    if error:
        assert np.mean(found.noise_p_value[hursts > 0.6] < 0.05) > 0.95
        assert found.noise_share[hursts == 0.7].mean() == pytest.approx(1 / 3, abs=0.03)
    else:
        assert 0.025 < np.mean(found.noise_p_value < 0.05) < 0.08


def with_gaps(x, generator):
    return np.where(generator.random(x.shape) < 0.1, np.nan, x)


def with_stale_quotes(x, generator):
    return (
        pd.DataFrame((x + 1).cumsum(axis=0)).mask(generator.random(x.shape) < 0.2).ffill().diff().to_numpy()
    )


def with_shocks(x, generator):
    return x * np.where(generator.random(x.shape) < 0.01, 50, 1)


def with_a_storm(x, generator):
    return x * (1 + 9 * np.exp(-(np.linspace(-8, 8, len(x))[:, None] ** 2)))


@pytest.mark.parametrize("spoil", [with_gaps, with_stale_quotes, with_shocks, with_a_storm])
def test_intervals_hold_on_spoiled_series(spoil):
    found = estimate_through_noise(spoil(seen(0.8, 1000, 150), np.random.default_rng(0)))
    assert found.hurst.mean() == pytest.approx(0.8, abs=0.025)
    assert covered(found, 0.8) >= 0.88


def test_a_long_series_goes_in_pieces_even_if_one_is_empty():
    x = seen(0.7, 100_000, 2)
    x[10_000:20_000, 1] = np.nan
    found = estimate_through_noise(x)
    assert found.hurst == pytest.approx(0.7, abs=0.012)
    assert found.se == pytest.approx(0.0045, abs=0.001)


def test_noise_alone_says_nothing_of_h():
    found = estimate_through_noise(np.diff(np.random.default_rng(0).standard_normal((1001, 50)), axis=0))
    assert np.median(found.high - found.low) > 0.9


def test_noise_has_less_of_a_longer_horizon():
    found = estimate_through_noise(seen(0.5, 8000, 40, error=1), horizon=4)
    assert found.hurst.mean() == pytest.approx(0.5, abs=0.02)
    assert found.noise_share.mean() == pytest.approx(2 / (2 + 4), abs=0.04)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.integers(0, 99), st.integers(-200, 200), st.floats(-100, 100), st.integers(0, 70))
def test_scale_sign_drift_padding_and_other_series_do_not_matter(seed, exponent, drift, padding):
    x = with_gaps(seen(0.6, 300, 3, seed=seed), np.random.default_rng(seed))
    moved = np.pad((drift - x[:, 1:2]) * 10.0**exponent, [(padding, 5), (0, 0)], constant_values=np.nan)
    assert figures(moved) == pytest.approx(figures(x)[:, 1:2], abs=1e-3)


def test_odd_series_get_a_reason_or_an_estimate_within_its_interval():
    x, rows = seen(0.6, 240, 1)[:, 0], np.arange(240)
    with_reason = {
        "it has fewer than 24 increments": np.full(240, np.nan),
        "its increments are constant": np.ones(240),
        "without stale quotes and shocks, it has fewer than 24 increments": np.where(
            (rows % 2) | (rows < 20), x, 0
        ),
        "without stale quotes and shocks, its increments are constant": 1.0 + (rows % 20 == 5),
    }
    others = [
        np.sign(x),
        (-1.0) ** rows,
        1.0 + rows,
        np.where(rows < 150, 1, x),
        np.where(rows < 24, x, np.nan),
    ]
    others += [np.where(rows == 9, 1e300, x), np.where((rows > 50) & (rows != 200), np.nan, x)]
    found = estimate_through_noise(np.column_stack([*with_reason.values(), *others]))
    assert list(found.reason) == [*with_reason, *[""] * len(others)]
    assert np.isnan([found.hurst[:4], found.constant_p_value[:4], found.noise_p_value[:4]]).all()
    assert ((found.low <= found.hurst) & (found.hurst <= found.high))[4:].all()
    assert found.hurst[-2] == pytest.approx(figures(x[:, None])[0, 0], abs=0.03)


def test_the_function_adds_two_columns_only_if_asked():
    x = pd.DataFrame(seen(0.7, 2000, 2), columns=["A", "B"])
    plain, allowing = estimate_hurst(x), estimate_hurst(x, noise=True)
    assert list(allowing.columns) == [*plain.columns, "noise_share", "noise_p_value"]
    assert list(plain["hurst"]) == list(estimate(x.to_numpy()).hurst)
    assert allowing["hurst"].to_dict() == pytest.approx({"A": 0.7, "B": 0.7}, abs=0.08)
    assert (plain["high"] < 0.6).all()
