import math

import numpy as np
import pytest

from covclust import InputError, simulate_mbm
from covclust.simulation import sampling, wood_chan
from covclust.simulation.covariance import mbm_covariance

each_method = pytest.mark.parametrize("method", ["exact", "wood-chan"])


def formula(hurst):
    """The paper's covariance, entry by entry."""

    def entry(s, a, t, b):
        top = math.gamma(2 * a + 1) * math.gamma(2 * b + 1) * math.sin(math.pi * a) * math.sin(math.pi * b)
        bottom = 2 * math.gamma(a + b + 1) * math.sin(math.pi * (a + b) / 2)
        return math.sqrt(top) / bottom * (s ** (a + b) + t ** (a + b) - abs(t - s) ** (a + b))

    points = [(i / len(hurst), h) for i, h in enumerate(hurst, 1)]
    return np.array([[entry(*one, *other) for other in points] for one in points])


def wood_chan_covariance(hurst):
    """The sampler is linear in its noise, so its covariance is known without sampling."""
    paths = wood_chan.paths_from_noise(hurst, np.eye(wood_chan.noise_length(len(hurst))))
    return paths.T @ paths


def test_the_covariance_is_the_papers():
    hurst = np.linspace(0.1, 0.9, 150)
    np.testing.assert_allclose(mbm_covariance(hurst), formula(hurst), rtol=1e-11)


@each_method
def test_paths_have_that_covariance(method):
    hurst = np.linspace(0.6, 0.3, 24)
    paths = simulate_mbm(hurst, 40_000, method=method, seed=0)
    assert abs(paths @ paths.T / 40_000 - formula(hurst)).max() < 0.03


@pytest.mark.parametrize("length", [1, 2, 64, 65])
@pytest.mark.parametrize("h", [0.05, 0.5, 0.95])
def test_wood_chan_is_exact_for_constant_h(length, h):
    hurst = np.full(length, h)
    np.testing.assert_allclose(wood_chan_covariance(hurst), formula(hurst), atol=1e-12)


@pytest.mark.parametrize(
    ("h", "of_values", "of_increments"), [(-0.4, 0.01, 1e-4), (0.2, 0.003, 0.002), (0.4, 0.05, 0.43)]
)
def test_wood_chan_errs_no_more_than_the_docs_say(h, of_values, of_increments):
    hurst = 0.5 + h * np.arange(1, 306) / 305
    found, true = wood_chan_covariance(hurst), mbm_covariance(hurst)
    assert abs(found - true).max() < of_values
    variances = [np.diff(np.diff(c, axis=0), axis=1).diagonal() for c in (found, true)]
    assert abs(variances[0] / variances[1] - 1).max() < of_increments


def test_a_long_wood_chan_path_is_as_rough_as_h_says():
    length = 100_000
    hurst = np.linspace(0.15, 0.85, length)
    path = simulate_mbm(hurst, 1, method="wood-chan", seed=0)[:, 0]
    # Second differences of fractional Brownian motion have variance (4 - 4^H) / n^2H.
    scaled = np.diff(path, 2) ** 2 / ((4 - 4**hurst) / length ** (2 * hurst))[1:-1]
    assert [part.mean() for part in np.array_split(scaled, 10)] == pytest.approx([1] * 10, abs=0.06)


@each_method
def test_the_seed_fixes_the_paths(method, monkeypatch):
    hurst = np.linspace(0.3, 0.7, 50)
    paths = simulate_mbm(hurst, 5, method=method, seed=1)
    assert paths.shape == (50, 5)
    assert np.array_equal(simulate_mbm(hurst, 5, method=method, seed=1), paths)
    assert not np.allclose(simulate_mbm(hurst, 5, method=method, seed=2), paths)
    monkeypatch.setattr(sampling, "_MOST_DRAWS", 1)
    np.testing.assert_allclose(simulate_mbm(hurst, 5, method=method, seed=1), paths, atol=1e-12)


@each_method
def test_h_next_to_one_gives_straight_lines(method):
    paths = simulate_mbm(np.full(400, 1 - 1e-13), 2, method=method, seed=0)
    np.testing.assert_allclose(paths, np.arange(1, 401)[:, None] / 400 * paths[-1], atol=1e-4)


@pytest.mark.parametrize(
    ("hurst", "options", "message"),
    [
        ([0.5, 1.0], {}, r"hurst\[1\] is 1"),
        ([0.5, np.nan], {}, "strictly between 0 and 1"),
        (0.5, {}, "numpy.full"),
        ([], {}, "one value for each time"),
        (["rough"], {}, "sequence of numbers"),
        ([0.5] * 5001, {}, "at most 5,000 points.*wood-chan"),
        ([0.5], {"paths": 0}, "paths must be a whole number"),
        ([0.5], {"method": "woodchan"}, "Did you mean 'wood-chan'"),
        ([0.5], {"seed": -1}, "seed must be"),
    ],
)
def test_bad_arguments_are_refused(hurst, options, message):
    with pytest.raises(InputError, match=message):
        simulate_mbm(hurst, **{"paths": 1} | options)
