from importlib import import_module
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform
from studies import NAMES, SECTOR, SIZE, case_of, returns_by, sheet_of

import covclust
from covclust.checks import (
    CHECKS,
    baselines,
    chance,
    resampling,
    row_order,
    silhouettes,
    specifications,
    timeline,
)
from covclust.study.clusters import map_points


def cell(table, **values):
    (row,) = table.query(" and ".join(f"{key} == {value!r}" for key, value in values.items())).itertuples()
    return row


@pytest.fixture(scope="module")
def by_size():
    return case_of(returns_by(SIZE))


@pytest.fixture(scope="module")
def arriving():
    returns = returns_by(SIZE)
    returns.loc[:"2011-06", ["M1", "M7"]] = np.nan
    return case_of(returns, "online")


@pytest.mark.parametrize("check", CHECKS)
def test_each_check_gives_its_tables_and_repeats_itself(check, arriving):
    run = import_module(f"covclust.checks.{check}").run
    for _, first, second in zip(CHECKS[check].tables, run(arriving), run(arriving), strict=True):
        assert len(first)
        pd.testing.assert_frame_equal(first, second)


def test_chance_agrees_with_counting_every_permutation():
    names, size = NAMES[:6], ["a", "a", "a", "b", "b", "b"]
    case = case_of(
        returns_by(size, names=names), sheet=sheet_of(names, size=size), checks={"permutations": 4000}
    )
    labels = covclust.cluster_offline(case.d, 2)
    rates = np.array([covclust.misclassification_rate(labels, order) for order in permutations(size)])
    result = cell(chance.run(case)[0], algorithm="offline")
    assert (result.rate, result.ari) == (0, 1)
    assert result.chance_rate == pytest.approx(rates.mean(), abs=0.01)
    assert result.p_value == pytest.approx(np.mean(rates == 0), abs=0.02)


def test_another_seed_draws_other_permutations(by_size):
    other = case_of(returns_by(SIZE), checks={"seed": 1})
    assert not chance.run(other)[0]["chance_rate"].equals(chance.run(by_size)[0]["chance_rate"])


def test_clear_groups_survive_any_order_and_unrelated_ones_do_not_appear(by_size):
    (table,) = row_order.run(by_size)
    real, unrelated = (cell(table, algorithm="offline", truth=truth) for truth in ("size", "sector"))
    assert (real.order_q95, real.medoids_rate) == (0, 0)
    assert 0.3 < unrelated.order_q05 <= unrelated.order_q50 <= unrelated.order_q95


@given(st.integers(2, 100), st.integers(1, 30), st.integers(0, 99))
def test_bootstrap_rows_come_in_whole_blocks(months, block, seed):
    rows = resampling.block_rows(months, block, np.random.default_rng(seed))
    assert len(rows) == months
    assert all(rows[i] == (rows[i - 1] + 1) % months for i in range(months) if i % block)


def test_a_market_in_the_wrong_group_seldom_lands_in_its_own():
    rates, markets = resampling.run(case_of(returns_by([*SIZE[:-1], "small"], months=120)))
    shares = markets.query("algorithm == 'offline' and truth == 'size'").set_index("market")["in_own_group"]
    assert shares["M11"] < 0.1 < 0.9 < shares.drop("M11").min()
    assert cell(rates, algorithm="offline", truth="size").bootstrap_q50 == pytest.approx(1 / 12)


def test_specifications_cover_every_combination_and_mark_the_default(arriving):
    (table,) = specifications.run(arriving)
    assert len(table) == len(table.drop_duplicates(list(table)[:6])) == 4 * (2 * 2 * 4 * 3)
    default = table[table["default"]]
    assert set(map(tuple, default[["series", "unit", "measure", "beta"]].to_numpy())) == {
        ("increments", "percent", "paper", "unsquared")
    }
    assert list(default["rate"]) == list(chance.run(arriving)[0]["rate"])


def test_each_baseline_finds_the_structure_that_it_measures():
    factors = np.random.default_rng(1).standard_normal((72, 3))[:, pd.factorize(np.array(SECTOR))[0]]
    returns = returns_by(SIZE) + 2 * factors * np.where(np.array(SIZE) == "small", 1, 3)
    case = case_of(returns)
    (table,) = baselines.run(case)
    assert cell(table, measure="volatility", truth="size").ari == 1
    assert cell(table, measure="correlation", truth="sector").ari == 1
    spread = pdist(np.log(case.increments.std().to_numpy())[:, None])
    expected = np.corrcoef(spread, squareform(case.d))[0, 1]
    assert cell(table, measure="volatility", truth="size").correlation == pytest.approx(expected)


def test_a_constant_series_is_left_out_of_the_baselines_with_a_line():
    (table,) = baselines.run(case_of(returns_by(SIZE).assign(M4=1.0)))
    result = cell(table, measure="volatility", truth="size")
    assert result.markets == 11
    assert result.reason.startswith("M4 is left out")


@pytest.mark.parametrize(("groups", "kappa"), [(SIZE, 2), (SECTOR, 3)])
def test_the_silhouette_peaks_at_the_true_number_of_groups(groups, kappa):
    widths = silhouettes.run(case_of(returns_by(groups, months=240)))[0].query("algorithm == 'medoids'")
    assert list(widths["kappa"]) == list(range(2, 9))
    assert widths.set_index("kappa")["silhouette"].idxmax() == kappa


def test_each_month_of_the_timeline_uses_only_what_was_known_then(arriving):
    rates, clusters = timeline.run(arriving)
    for month, markets in (("2012-01", 10), ("2013-06", 10), ("2013-07", 12), ("2015-12", 12)):
        known = arriving.increments[:month].dropna(axis=1, thresh=24)
        labels = covclust.cluster_online(covclust.pairwise_dissimilarity(known), 3, known.count())
        truth = [arriving.sheet.groups["sector"][market] for market in known]
        row = cell(rates, truth="sector", month=month)
        assert (row.markets, row.rate) == (markets, covclust.misclassification_rate(labels, truth))
    assert rates["month"].min() == "2012-01"
    assert list(clusters.query("truth == 'sector' and month == '2015-12'")["cluster"]) == list(labels)


def test_renumbered_clusters_keep_their_colours():
    months = {"1": [1, 1, 0], "2": [2, 2, 1, 0], "3": [0, 0, 1, 2]}
    steady = timeline.steadied({month: pd.Series(labels) for month, labels in months.items()}, 3)
    assert [list(labels) for labels in steady.values()] == [[0, 0, 1], [0, 0, 1, 2], [0, 0, 1, 2]]


def test_the_map_keeps_distances_that_fit_in_a_plane():
    distances = pdist(np.random.default_rng(0).normal(size=(12, 2)))
    points = map_points(squareform(distances), NAMES)
    np.testing.assert_allclose(pdist(points[["x", "y"]]), distances)
    assert points["x_share"][0] + points["y_share"][0] == pytest.approx(1)
