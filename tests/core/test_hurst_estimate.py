"""H whatever the mean: its errors and tests, its horizons, the drift rule, and what the user is told."""

import logging
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter

from covclust import (
    InputError,
    cluster_medoids,
    estimate_hurst,
    local_hurst,
    misclassification_rate,
    pairwise_dissimilarity,
    simulate_mbm,
)
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.hurst.drift import needs_projection
from covclust.core.hurst.horizons import HORIZONS, hurst_at, profiles
from covclust.core.hurst.inference import estimate, horizon_p_values, local_bands


def noise(hurst, rows, columns, seed=0):
    x = np.diff(
        simulate_mbm(np.broadcast_to(hurst, rows + 1), columns, method="wood-chan", seed=seed), axis=0
    )
    return x / np.sqrt((x**2).mean())


def with_gaps(x, share, seed=0):
    return np.where(np.random.default_rng(seed).random(x.shape) < share, np.nan, x)


def autoregression(coefficient, rows, columns):
    return lfilter([1], [1, -coefficient], np.random.default_rng(1).standard_normal((rows, columns)), axis=0)


@pytest.mark.parametrize("hurst", [0.1, 0.5, 0.9])
@pytest.mark.parametrize(("rows", "missing"), [(120, 0), (700, 0), (700, 0.05)])
def test_intervals_cover_and_the_test_keeps_its_size(hurst, rows, missing):
    found = estimate(with_gaps(noise(hurst, rows, 800) + 3, missing))
    assert found.hurst.mean() == pytest.approx(hurst, abs=0.015)
    assert found.se.mean() == pytest.approx(found.hurst.std(), rel=0.12)
    assert 0.92 <= np.mean((found.low < hurst) & (hurst < found.high)) <= 0.98
    assert 0.025 < np.mean(found.constant_p_value < 0.05) < 0.08


def test_a_path_has_its_own_h_plus_one_at_long_horizons():
    assert hurst_at(noise(0.3, 4000, 60).cumsum(axis=0), 8).mean() == pytest.approx(1.3, abs=0.03)


def test_a_change_over_time_is_found_and_the_bands_hold_it():
    hurst = np.linspace(0.3, 0.8, 1001)
    x = noise(hurst, 1000, 100) + 1
    assert np.mean(estimate(x).constant_p_value < 0.05) > 0.95
    curves, low, high = local_bands(x)
    np.testing.assert_allclose(curves[:, 0], local_hurst(x[:, 0], mean="free"))
    assert 0.9 < np.mean(((low < hurst[1:, None]) & (hurst[1:, None] < high))[200:800]) < 0.99


def test_short_memory_fades_with_the_horizon_and_long_memory_lasts():
    short, long = autoregression(0.3, 3000, 30), noise(0.7, 1024, 500)
    np.testing.assert_allclose(profiles(short).mean(axis=1)[[0, -1]], [0.73, 0.52], atol=0.03)
    np.testing.assert_allclose(profiles(long).mean(axis=1), 0.7, atol=0.02)
    assert horizon_p_values(short).max() < 0.05
    assert 0.015 < np.mean(horizon_p_values(long) < 0.05) < 0.07
    assert np.isnan(horizon_p_values(long[:127, :2])).all()


def test_a_horizon_is_the_estimate_on_sums():
    x = noise(0.4, 1003, 3)
    found, expected = estimate_hurst(x, horizon=5), estimate_hurst(x[:1000].reshape(200, 5, 3).sum(axis=1))
    pd.testing.assert_frame_equal(found, expected)
    assert found["observations"].tolist() == [200] * 3


@pytest.mark.parametrize("hurst", [0.1, 0.5, 0.9])
def test_gaps_do_not_bend_a_profile(hurst):
    found = profiles(with_gaps(noise(hurst, 4000, 60) + 2, 0.04), [1, 4, 8])
    np.testing.assert_allclose(found.mean(axis=1), hurst, atol=0.025)


def test_holidays_leave_the_long_horizons():
    x = noise(0.5, 2500, 10)
    x[::25] = np.nan
    assert estimate(x, 16).observations.tolist() == [156] * 10


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 2**32))
def test_mean_scale_padding_and_other_series_do_not_matter(seed):
    generator = np.random.default_rng(seed)
    x = with_gaps(noise(generator.uniform(0.1, 0.9), 600, 4, seed), 0.02, seed)
    moved = (x + 10 ** generator.uniform(-1, 6, 4)) * -(10 ** generator.uniform(-100, 100, 4))
    padded = np.pad(moved[:, :3], ((7, 13), (0, 0)), constant_values=np.nan)
    for horizon in (1, 4):
        np.testing.assert_allclose(
            estimate(padded, horizon)[:-1], np.array(estimate(x, horizon)[:-1])[:, :3], atol=1e-6
        )


def test_zeros_that_rounding_explains_are_values():
    x = np.round(1.5 * noise(0.8, 3000, 10))
    assert np.mean(x == 0) > 0.2
    np.testing.assert_allclose(hurst_at(x), hurst_at(x + 800), atol=1e-9)
    assert hurst_at(x).mean() == pytest.approx(0.78, abs=0.02)


def test_stale_quotes_among_whole_numbers_are_closed_up():
    x = np.round(30 * noise(0.2, 1000, 5)) + 0.0
    x[x == 0] = 1
    np.testing.assert_allclose(hurst_at(np.insert(x, np.arange(1, 1000, 4), 0, axis=0)), hurst_at(x))


def test_a_shock_and_a_flat_stretch_do_not_sway_it():
    x = noise(0.8, 1000, 40) + 5
    x[100::200], x[310:400] = 1e9, 5
    assert hurst_at(x).mean() == pytest.approx(0.8, abs=0.025)


def test_a_series_without_an_estimate_has_an_empty_row_and_a_reason():
    x = pd.DataFrame(noise(0.5, 200, 7), columns=["fine", "short", "flat", "ramp", "zeros", "pairs", "none"])
    x.loc[20:, "short"] = x.loc[::3, "pairs"] = x["none"] = np.nan
    x["flat"], x["ramp"], x.loc[:120, "zeros"] = 3.0, np.diff(0.1 * np.arange(201)), 0
    with pytest.warns(UserWarning, match="H is NaN for series 'short'"):
        found = estimate_hurst(x)
    assert found["reason"].to_dict() == {
        "fine": "",
        "short": "it has fewer than 24 increments",
        "flat": "its increments are constant",
        "ramp": "its increments are constant",
        "zeros": "its increments are mostly zero",
        "pairs": "gaps, zeros or repeats leave it fewer than 12 runs of three moves",
        "none": "it has fewer than 24 increments",
    }
    assert (
        found[["hurst", "se", "low", "high", "constant_p_value"]].isna().sum(axis=1).tolist() == [0] + [5] * 6
    )
    pd.testing.assert_frame_equal(found[:1], estimate_hurst(x["fine"]))
    for horizon in (4, 201, 10**30):
        with pytest.warns(UserWarning, match=f"fewer than 64 sums of {horizon} increments"):
            assert estimate_hurst(x, horizon=horizon)["hurst"].isna().all()


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.integers(0, 2**32), st.integers(1, 200))
def test_any_series_has_an_estimate_or_a_reason(seed, rows):
    generator = np.random.default_rng(seed)
    shares = generator.dirichlet(np.full(6, 0.3), 8)
    x = np.column_stack([generator.choice([0, 1, 2, -1, 1e9, np.nan], rows, p=p) for p in shares])
    with warnings.catch_warnings(action="error"):
        for horizon in (1, 2):
            found = estimate(x, horizon)
            known = found.reason == ""
            assert ((found.low <= found.hurst) & (found.hurst <= found.high) == known).all()
            assert ((found.se > 0) & (found.constant_p_value >= 0) == known).all()
        assert not (needs_projection(x) & (estimate(x).reason != "")).any()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: estimate_hurst(x, horizon=0), "horizon must be a whole number"),
        (lambda x: local_hurst(x, mean="fre"), "Did you mean 'free'"),
        (lambda x: estimate_hurst(np.append(x, np.inf)), "infinite value in row 50"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(noise(0.5, 50, 1))


@pytest.mark.filterwarnings("ignore:H is near 0")
@pytest.mark.parametrize("hurst", [0.1, 0.5, 0.7])
def test_a_drift_is_projected_out_and_a_zero_mean_seldom_is(hurst):
    x = noise(hurst, 305, 200)
    assert needs_projection(x).mean() < 0.1
    assert needs_projection(x + 0.8).mean() > 0.95
    assert local_hurst(x[:, :50] + 0.8).mean() == pytest.approx(hurst, abs=0.03)
    assert local_hurst(x[:, :50] + 0.8, mean="zero").mean() > hurst + 0.08


def test_a_smooth_series_without_a_mean_is_not_cut_off_at_1():
    wave = np.sin(np.arange(1000) * np.pi / 8) + 0.01 * noise(0.5, 1000, 1)[:, 0]
    with pytest.warns(UserWarning, match="near or above 1"):
        assert local_hurst(wave).min() > 1.5


def test_the_measure_sees_through_a_drift():
    x = np.hstack([noise(0.2, 500, 15), noise(0.6, 500, 15)]) + np.random.default_rng(0).uniform(-1, 1, 30)
    labels = cluster_medoids(dissimilarity_matrix(x, "hurst"), 2)
    assert misclassification_rate(labels, np.repeat([0, 1], 15)) == 0


@pytest.mark.parametrize("call", [local_hurst, lambda x: pairwise_dissimilarity(x, "hurst")])
def test_the_series_whose_mean_was_projected_out_are_named(call, caplog):
    x = pd.DataFrame(noise(0.5, 500, 3) + np.array([0, 1, 0]), columns=["a", "drifting", "c"])
    with caplog.at_level(logging.INFO, "covclust"):
        call(x)
    assert caplog.messages == ["The mean was projected out of series drifting, since it could have biased H."]


@pytest.mark.parametrize(
    "call", [estimate_hurst, local_hurst, lambda x: pairwise_dissimilarity(x, "scaling")]
)
def test_levels_and_changes_of_returns_bring_a_warning_with_the_remedy(call):
    steps = noise(0.5, 501, 1)[:, 0]
    x = pd.DataFrame({"levels": 50 + steps[1:].cumsum(), "fine": steps[1:], "twice": np.diff(steps) + 1})
    with pytest.warns(UserWarning, match="H is near") as caught:
        call(x)
    high, low = (str(warning.message) for warning in caught)
    assert high.startswith("H is near or above 1 for series levels.")
    assert "pass their changes" in high
    assert low.startswith("H is near 0 for series twice.")
    assert {warning.filename for warning in caught} == {__file__}


def test_scaling_is_the_gap_between_profiles_on_the_horizons_that_both_have():
    x = np.hstack([noise(0.7, 1100, 2), autoregression(0.4, 1100, 2)])
    x[300:, 0] = x[:1000, 1] = np.nan
    each = np.array([hurst_at(x, horizon) for horizon in HORIZONS])
    assert (~np.isnan(each)).sum(axis=0).tolist() == [3, 1, 5, 5]
    expected = np.sqrt(np.nanmean((each[:, :, None] - each[:, None]) ** 2, axis=0))
    np.testing.assert_allclose(dissimilarity_matrix(x, "scaling"), expected)


def test_scaling_tells_apart_series_with_one_lag_1_correlation():
    shocks = noise(0.5, 4001, 20, seed=2)
    x = np.hstack([noise(0.743, 4000, 20), autoregression(0.4, 4000, 20), shocks[1:] + shocks[:-1] / 2])
    d = dissimilarity_matrix(x, "scaling", threads=3)
    np.testing.assert_array_equal(d, dissimilarity_matrix(x, "scaling", threads=1).T)
    assert misclassification_rate(cluster_medoids(d, 3), np.repeat(range(3), 20)) < 0.05
