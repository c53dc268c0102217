"""Stable motion against theory, and the stress test's conditions.

A sum of stable draws is stable, with the alpha-norm of its weights as its scale. So the weights give the
sampler's law exactly, with no sampling error.
"""

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.special import gamma

from covclust import InputError, simulate_lmsm
from covclust.simulation import stable
from covclust.simulation.conditions import increment_sampler
from covclust.simulation.covariance import mbm_covariance


def weights(hurst, alpha):
    """Draws by times."""
    return stable.stable_transform(hurst, alpha)(np.eye(stable.noise_length(len(hurst))))


def scale_at_one(hurst, alpha):
    """The kernel's alpha-norm, with the past integrated over ln(-s)."""
    d = hurst - 1 / alpha

    def past(v):
        return abs(np.exp((d + 1 / alpha) * v) * np.expm1(d * np.log1p(np.exp(-v)))) ** alpha

    return (1 / (alpha * hurst) + quad(past, -300, 0)[0] + quad(past, 0, 400)[0]) ** (1 / alpha)


@pytest.mark.parametrize("alpha", [1.1, 1.5, 2])
@pytest.mark.parametrize("hurst", [0.05, 0.3, 0.5, 0.7, 0.95])
def test_increments_are_stationary_and_self_similar_to_within_one_percent(hurst, alpha):
    path = np.pad(weights(np.full(64, hurst), alpha), ((0, 0), (1, 0)))
    for lag in (1, 2, 8, 64):
        scales = np.linalg.norm(path[:, lag:] - path[:, :-lag], alpha, axis=0)
        np.testing.assert_allclose(scales, scale_at_one(hurst, alpha) * (lag / 64) ** hurst, rtol=0.01)


def test_each_time_has_the_weights_of_its_own_h():
    hurst = np.linspace(0.05, 0.95, 40)
    varying = weights(hurst, 1.5)
    for time in (0, 13, 39):
        np.testing.assert_allclose(
            varying[:, time], weights(np.full(40, hurst[time]), 1.5)[:, time], atol=1e-8
        )


@pytest.mark.parametrize("hurst", [0.1, 0.5, 0.8])
def test_alpha_2_is_fractional_brownian_motion(hurst):
    path = weights(np.full(50, hurst), 2)
    variance = 2 * gamma(hurst + 0.5) ** 2 / (gamma(2 * hurst + 1) * np.sin(np.pi * hurst))
    np.testing.assert_allclose(2 * path.T @ path / variance, mbm_covariance(np.full(50, hurst)), atol=0.01)


def test_h_of_one_over_alpha_has_independent_increments():
    steps = np.diff(weights(np.full(20, 1 / 1.6), 1.6), axis=1)
    assert ((abs(steps) > 1e-9).sum(axis=1) <= 1).all()


@pytest.mark.parametrize("alpha", [1.1, 1.5, 2])
def test_a_value_has_the_stable_characteristic_function(alpha):
    ends = simulate_lmsm(np.linspace(0.3, 0.7, 4), 10_000, alpha=alpha, seed=0)[-1] / scale_at_one(0.7, alpha)
    t = np.array([0.2, 0.5, 1, 2])
    np.testing.assert_allclose(np.exp(1j * np.outer(t, ends)).mean(axis=1), np.exp(-(t**alpha)), atol=0.025)


@pytest.mark.parametrize("alpha", [1.1, 1.5])
def test_the_tails_fall_like_a_power(alpha):
    draws, far = stable.stable_noise(alpha, (1, 1_000_000), np.random.default_rng(0)), np.array([20, 60])
    expected = 2 / np.pi * gamma(alpha) * np.sin(np.pi * alpha / 2) * far**-alpha
    np.testing.assert_allclose((abs(draws) > far[:, None]).mean(axis=1), expected, rtol=0.1)


def test_paths_do_not_depend_on_how_the_work_is_cut(monkeypatch):
    hurst = np.linspace(0.2, 0.8, 50)
    whole = simulate_lmsm(hurst, 5, alpha=1.5, seed=3)
    monkeypatch.setattr(stable, "_ROWS", 16)
    monkeypatch.setattr(stable, "_MOST_DRAWS", 1)
    np.testing.assert_allclose(simulate_lmsm(hurst, 3, alpha=1.5, seed=3), whole[:, :3], atol=1e-10)


@pytest.mark.parametrize(
    "bad",
    [{"alpha": alpha} for alpha in (1, 2.1, np.nan, "1.5", None)]
    + [{"hurst": [0.5, 1]}, {"hurst": 0.5}, {"paths": 0}, {"seed": -1}],
    ids=str,
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        simulate_lmsm(**{"hurst": [0.5], "paths": 1, "alpha": 1.5} | bad)


def test_the_conditions_multiply_the_same_paths():
    clean, scale, volatility = (
        increment_sampler(np.full(101, 0.3), condition)(500, np.random.default_rng(0))
        for condition in ("clean", "scale", "volatility")
    )
    powers = np.log10(scale / clean) / 2
    assert np.ptp(powers, axis=0).max() < 1e-12
    assert stats.kstest(powers[0], stats.uniform(-1, 2).cdf).pvalue > 0.01
    k = np.arange(1, 5)
    waves = np.cos(np.pi * np.outer(np.arange(2, 102) / 101, k)) / k
    amplitudes, unexplained, *_ = np.linalg.lstsq(waves, np.log(volatility / scale))
    assert unexplained.max() < 1e-20
    assert stats.kstest(amplitudes.ravel(), "norm").pvalue > 0.01
