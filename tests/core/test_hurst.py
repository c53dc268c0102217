"""The hurst measure: against its definition, against the truth, and on spoilt series."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.linalg import toeplitz

from covclust import InputError, cluster_medoids, misclassification_rate, simulate_mbm
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.hurst import drift
from covclust.core.hurst.curves import local_hurst
from covclust.core.hurst.fitting import KNOTS, fit
from covclust.core.hurst.horizons import hurst_at
from covclust.core.measures import angular
from covclust.core.measures.hurst import undefined
from covclust.simulation.conditions import increment_sampler


def increments(hurst, rows, columns, seed=0):
    curve = np.broadcast_to(hurst, rows + 1)
    return np.diff(simulate_mbm(curve, columns, method="wood-chan", seed=seed), axis=0)


def ragged(seed=0):
    generator, row = np.random.default_rng(seed), np.arange(300)[:, None]
    x = np.hstack([increments(np.linspace(h, 0.5, 301), 300, 3, seed) for h in (0.1, 0.9)])
    x *= np.where(generator.random(x.shape) < 0.02, 30, 1) * (generator.random(x.shape) > 0.05)
    outside = (row < generator.integers(0, 100, 6)) | (row > generator.integers(200, 300, 6))
    return np.where(outside | (generator.random(x.shape) < 0.05), np.nan, x)


def test_a_block_is_scored_by_the_density_of_its_whitened_moves():
    block, lag = np.random.default_rng(0).standard_normal(12), np.arange(12.0)
    expected = []
    for power in 2 * np.sin(angular.angles(False)) ** 2:
        root = np.linalg.cholesky(toeplitz((lag + 1) ** power - 2 * lag**power + abs(lag - 1) ** power))
        white = np.linalg.solve(root, block)
        scale = abs(white).mean() / stats.t(angular.FREEDOM).expect(abs)
        expected.append(
            stats.t.logpdf(white, angular.FREEDOM, scale=scale).sum() - np.log(root.diagonal()).sum()
        )
    assert np.ptp(angular.log_likelihoods(block, False) - expected) < 1e-6


def test_a_free_block_is_scored_by_the_density_of_its_whitened_differences():
    block, lag = 7 + np.random.default_rng(0).standard_normal(12), np.arange(11.0)
    expected = []
    for power in 4 * np.sin(angular.angles(True)) ** 2:
        covariance = sum(
            weight * abs(lag + step) ** power for step, weight in enumerate([1, -4, 6, -4, 1], -2)
        )
        root = np.linalg.cholesky(toeplitz(covariance / covariance[0]))
        white = np.linalg.solve(root, np.diff(block))
        scale = abs(white).mean() / angular.MEAN_SIZE
        expected.append(
            stats.t.logpdf(white, angular.FREEDOM, scale=scale).sum() - np.log(root.diagonal()).sum()
        )
    assert np.ptp(angular.log_likelihoods(block, True) - expected) < 1e-5


@pytest.mark.parametrize("mean", ["zero", "free"])
@pytest.mark.parametrize("seed", range(3))
def test_the_kernel_equals_the_definition(seed, mean):
    x, free = ragged(seed), mean == "free"
    x[:, 0] = np.round(2 * x[:, 0] / np.nanmedian(abs(x[:, 0])))  # Ties, and zeros that are values.
    x[100:160, 1] = np.where(np.arange(60) % 25, 0.1, 0.5)  # Blocks that only a shock makes telling.
    curves, overall = local_hurst(x, mean=mean), fit(x, free=free).hurst
    for column, series in enumerate(x.T):
        moves = np.flatnonzero(angular.moves(x)[:, column])
        times, rows = np.linspace(moves[0], moves[-1], KNOTS), np.flatnonzero(~np.isnan(series))
        expected = angular.estimates(series, times, 0.5 * (np.ptp(moves) + 1) * len(moves) ** -0.2, free)
        np.testing.assert_allclose(curves[rows, column], np.interp(rows, times, expected), atol=1e-9)
        assert overall[column] == pytest.approx(
            angular.estimates(series, times[:1], np.inf, free)[0], abs=1e-9
        )


def test_the_dissimilarity_is_the_gap_between_curves_where_both_run():
    x = ragged()
    roots = np.sqrt(2 * local_hurst(x))
    expected = np.sqrt(np.nanmean((roots[:, :, None] - roots[:, None]) ** 2, axis=0))
    np.testing.assert_allclose(dissimilarity_matrix(x, "hurst"), expected, rtol=0.02)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 2**32))
def test_scale_sign_order_padding_and_other_series_do_not_matter(seed):
    x, generator = ragged(seed), np.random.default_rng(seed)
    d, some = dissimilarity_matrix(x, "hurst"), generator.permutation(6)[:4]
    scales = generator.choice([-1, 1], 6) * 10 ** generator.uniform(-100, 100, 6)
    np.testing.assert_allclose(dissimilarity_matrix(x * scales, "hurst"), d, atol=1e-9)
    padded = np.pad(x[:, some], ((7, 40), (0, 0)), constant_values=np.nan)
    np.testing.assert_array_equal(dissimilarity_matrix(padded, "hurst"), d[np.ix_(some, some)])
    np.testing.assert_array_equal(d, d.T)


def test_threads_do_not_change_a_bit():
    x = increments(0.4, 200, 101)
    np.testing.assert_array_equal(*(dissimilarity_matrix(x, "hurst", threads=n) for n in (1, 3)))


@pytest.mark.parametrize("hurst", [0.05, 0.3, 0.5, 0.7, 0.9])
def test_a_constant_h_is_found_without_bias(hurst):
    found = hurst_at(increments(hurst, 1000, 100))
    assert found.mean() == pytest.approx(hurst, abs=0.015)
    assert found.std() < 0.035


def test_repeated_quotes_change_nothing():
    x = increments(0.3, 200, 5)
    holidays = np.random.default_rng(0).integers(0, 200, 60)
    np.testing.assert_allclose(hurst_at(np.insert(x, holidays, 0, axis=0)), hurst_at(x))


def test_zeros_do_not_shift_a_curve_in_time():
    x = np.vstack([increments(0.2, 1000, 30), increments(0.8, 1000, 30, seed=1)])
    curve = local_hurst(np.insert(x, np.arange(1, 1000, 2), 0, axis=0), 30).mean(axis=1)
    np.testing.assert_allclose(curve[[1380, 1620]], [0.2, 0.8], atol=0.06)


def test_a_linear_h_is_followed():
    hurst = np.linspace(0.2, 0.8, 1000)
    assert np.sqrt(np.mean((local_hurst(increments(hurst, 999, 50)) - hurst[1:, None]) ** 2)) < 0.045


@pytest.mark.parametrize("hurst", [0.2, 0.8])
@pytest.mark.parametrize("fault", ["missing", "stale", "frozen", "outlier", "regimes"])
def test_faults_do_not_pull_h_to_a_half(hurst, fault):
    x, generator = increments(hurst, 1000, 50), np.random.default_rng(1)
    hit = generator.random(x.shape) < 0.2
    if fault == "stale":
        for row in range(len(x) - 1):
            x[row + 1] += x[row] * hit[row]
    if fault in ("missing", "stale"):
        x[hit] = np.nan if fault == "missing" else 0
    elif fault == "frozen":
        x[300:600] = 0
    elif fault == "outlier":
        x[500] *= 1e6
    else:
        x *= 100.0 ** (np.arange(1000)[:, None] // 100 % 2)
    assert abs(local_hurst(x)[100:-100].mean(axis=1) - hurst).max() < 0.04


@pytest.mark.parametrize(("condition", "most"), [("volatility", 0.15), ("stable", 0.19)])
def test_groups_are_found_without_their_size(condition, most):
    times, generator = np.arange(1, 306) / 305, np.random.default_rng(0)
    samplers = [increment_sampler(0.5 + h * times, condition) for h in (-0.4, -0.2, 0, 0.2, 0.4)]
    rates = []
    for _ in range(15):
        d = dissimilarity_matrix(np.hstack([draw(20, generator) for draw in samplers]), "hurst")
        rates.append(misclassification_rate(cluster_medoids(d, 5), np.repeat(range(5), 20)))
    assert np.mean(rates) < most


def test_the_bandwidth_is_in_rows():
    x = np.vstack([increments(0.2, 2000, 30), increments(0.8, 2000, 30, seed=1)])
    narrow, wide = (local_hurst(x, bandwidth).mean(axis=1) for bandwidth in (30, 300))
    np.testing.assert_allclose(narrow[[1880, 2120]], [0.2, 0.8], atol=0.06)
    assert wide[2120] - wide[1880] < 0.3
    np.testing.assert_allclose(local_hurst(x[:, :2], 1e12, "free")[17], hurst_at(x[:, :2]))


@pytest.mark.parametrize("bandwidth", [None, 1e-9, 5])
def test_a_curve_covers_its_history_and_no_more(bandwidth):
    x = increments(0.5, 1000, 1)
    x[:10] = x[300:700] = x[990:] = np.nan
    x[10:20] = 0
    curve = local_hurst(x, bandwidth)[:, 0]
    assert np.flatnonzero((curve > 0) & (curve < 1)).tolist() == list(range(10, 990))
    assert np.isnan(curve).sum() == 20


def test_extreme_series_stay_within_the_grid():
    x = np.column_stack([np.arange(1, 201), (-1.0) ** np.arange(200), np.diff(increments(0.5, 201, 1)[:, 0])])
    np.testing.assert_allclose(fit(x, free=False).hurst, [0.99, 0.01, 0.01], atol=0.02)
    np.testing.assert_allclose(hurst_at(x), [1.99, 0.01, 0.01], atol=0.02)


def test_a_series_without_an_estimate_has_a_reason():
    x = increments(0.5, 100, 6)
    x[23:, 0] = x[::2, 2] = x[:, 3] = x[24:, 4] = np.nan
    x[:51, 1] = 0
    few = "it has fewer than 24 increments"
    assert undefined(x) == {
        0: few,
        1: "its increments are mostly zero",
        2: "gaps or zeros leave it fewer than 12 pairs of successive moves",
        3: few,
    }
    assert np.isnan(hurst_at(x)).tolist() == np.isnan(local_hurst(x)[0]).tolist() == [True] * 4 + [False] * 2


def test_a_pair_that_shares_no_span_is_named():
    x = increments(0.5, 100, 3)
    x[50:, 0] = x[:50, 2] = np.nan
    with pytest.raises(InputError, match="'a' and 'c' overlap too little"):
        dissimilarity_matrix(x, "hurst", names="abc")


def test_a_drift_is_found_alike_however_many_columns_go_at_once(monkeypatch):
    generator = np.random.default_rng(0)
    x = generator.standard_normal((300, 20)) + np.tile([0, 1], 10)
    x[generator.random(x.shape) < 0.05] = np.nan
    whole = drift.needs_projection(x)
    monkeypatch.setattr(drift, "_VALUES_AT_ONCE", 100)
    assert list(drift.needs_projection(x)) == list(whole) == [False, True] * 10
