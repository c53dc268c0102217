from dataclasses import replace
from importlib import import_module
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from planted import cell
from scipy.spatial.distance import pdist, squareform
from studies import NAMES, SECTOR, SIZE, case_of, returns_by, sheet_of

import covclust
from covclust.checks import (
    CHECKS,
    baselines,
    layout,
    permutation,
    row_order,
    silhouettes,
    specifications,
)


@pytest.fixture(scope="module")
def by_size():
    return case_of(returns_by(SIZE))


@pytest.mark.parametrize("check", CHECKS)
def test_each_check_gives_its_tables_and_repeats_itself(check, arriving):
    run = import_module(f"covclust.checks.{check}").run
    for _, first, second in zip(CHECKS[check].tables, run(arriving), run(arriving), strict=True):
        assert len(first) or check in ("names", "periods")
        pd.testing.assert_frame_equal(first, second)


@pytest.mark.parametrize("check", [name for name, check in CHECKS.items() if not check.needs])
def test_each_check_takes_hurst_and_ward(check):
    case = case_of(returns_by(SIZE, months=48), "online", measure="hurst", algorithms=["ward"])
    for table in import_module(f"covclust.checks.{check}").run(case):
        assert len(table)
        assert "rate" not in table or table["rate"].notna().any()
        assert "algorithm" not in table or "ward" in set(table["algorithm"])


def test_chance_agrees_with_counting_every_permutation():
    names, size = NAMES[:6], ["a", "a", "a", "b", "b", "b"]
    case = case_of(
        returns_by(size, names=names), sheet=sheet_of(names, size=size), checks={"permutations": 4000}
    )
    labels = covclust.cluster_offline(case.d, 2)
    rates = np.array([covclust.misclassification_rate(labels, order) for order in permutations(size)])
    result = cell(permutation.run(case)[0], algorithm="offline")
    assert (result.rate, result.ari) == (0, 1)
    assert result.chance_rate == pytest.approx(rates.mean(), abs=0.01)
    assert result.p_value == pytest.approx(np.mean(rates == 0), abs=0.02)


def test_another_seed_draws_other_permutations(by_size):
    other = case_of(returns_by(SIZE), checks={"seed": 1})
    assert not permutation.run(other)[0]["chance_rate"].equals(permutation.run(by_size)[0]["chance_rate"])


def test_clear_groups_survive_any_order_and_unrelated_ones_do_not_appear(by_size):
    (table,) = row_order.run(by_size)
    real, unrelated = (cell(table, algorithm="offline", truth=truth) for truth in ("size", "sector"))
    assert (real.order_q95, real.medoids_rate) == (0, 0)
    assert 0.3 < unrelated.order_q05 <= unrelated.order_q50 <= unrelated.order_q95


def test_shuffled_orders_agree_with_trying_every_order():
    names, size = NAMES[:6], ["a", "a", "a", "b", "b", "b"]
    case = case_of(returns_by(size, names=names), sheet=sheet_of(names, size=size), checks={"shuffles": 600})
    # On a line with no wide gap, Algorithm 1 chains each series to whichever neighbour came before it.
    case = replace(case, d=squareform(pdist([[0], [1.3], [2.5], [3.6], [4.6], [5.5]])))
    labellings = {o: covclust.cluster_offline(case.d[np.ix_(o, o)], 2) for o in permutations(range(6))}
    wrong = np.array([np.sum(labels != (np.array(o) > 2)) for o, labels in labellings.items()])
    rates = np.minimum(wrong, 6 - wrong) / 6
    result = cell(row_order.run(case)[0], algorithm="offline")
    percentiles = [result.order_q05, result.order_q50, result.order_q95]
    assert percentiles == pytest.approx(np.quantile(rates, [0.05, 0.5, 0.95]))
    assert len(set(percentiles)) == 3
    assert result.order_mean == pytest.approx(rates.mean(), abs=0.015)
    assert result.order_as_good == pytest.approx(np.mean(rates <= rates[0]), abs=0.05)
    assert result.medoids_rate == covclust.misclassification_rate(covclust.cluster_medoids(case.d, 2), size)


def test_each_choice_has_the_rate_of_a_study_that_makes_it():
    returns = returns_by(["same"] * 12, seed=3) * np.linspace(0.5, 3, 72)[:, None]
    returns.iloc[:30, 1::2] = np.nan
    _, table = specifications.run(case_of(returns, "online"))
    assert len(table) == len(table.drop_duplicates([*list(table)[:6], "align"])) == 4 * (2 * 2 * 2 * 3 * 2)
    assert table["default"].sum() == 4
    choices = ["series", "unit", "measure", "align"]
    for (series, unit, measure, align), rows in table.groupby(choices):
        case = case_of(returns, "online", series=series, unit={"returns": unit}, measure=measure, align=align)
        for row in rows.itertuples():
            (truth,) = (truth for truth in case.truths if truth.name == row.truth)
            chosen = replace(case, method=case.method.model_copy(update={"beta": row.beta}))
            labels = chosen.labels(row.algorithm, truth.kappa)
            assert row.rate == covclust.misclassification_rate(labels, truth.codes)
    # The planted data give each choice a say, or the test would not see it ignored.
    for choice in [*choices, "beta"]:
        others = [column for column in ["algorithm", "truth", *choices, "beta"] if column != choice]
        assert table.groupby(others)["rate"].nunique().max() > 1, choice


def test_specifications_cover_every_combination_and_mark_the_default(arriving):
    table, _ = specifications.run(arriving)
    assert len(table) == len(table.drop_duplicates(list(table)[:6])) == 4 * (2 * 2 * 4 * 3)
    default = table[table["default"]]
    assert set(map(tuple, default[["series", "unit", "measure", "beta"]].to_numpy())) == {
        ("increments", "percent", "paper", "unsquared")
    }
    assert list(default["rate"]) == list(permutation.run(arriving)[0]["rate"])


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
    widths, count = silhouettes.run(case_of(returns_by(groups, months=240)))
    widths = widths.query("algorithm == 'medoids'")
    assert list(count["k"]) == [kappa]
    assert list(widths["kappa"]) == list(range(2, 9))
    assert widths.set_index("kappa")["silhouette"].idxmax() == kappa


def test_markets_that_are_all_alike_are_counted_as_one_group():
    count = silhouettes.run(case_of(returns_by(["same"] * 12)))[1].iloc[0]
    assert count["k"] == 1
    assert count["p_value"] > 0.05


def test_the_map_keeps_distances_that_fit_in_a_plane(by_size):
    distances = pdist(np.random.default_rng(0).normal(size=(12, 2)))
    (points,) = layout.run(replace(by_size, d=squareform(distances)))
    assert list(points["market"]) == NAMES
    np.testing.assert_allclose(pdist(points[["x", "y"]]), distances)
    assert points["x_share"][0] + points["y_share"][0] == pytest.approx(1)


@pytest.mark.parametrize("check", CHECKS)
def test_each_check_copes_with_no_truth_to_test_and_with_series_that_stand_still(check):
    run = import_module(f"covclust.checks.{check}").run
    returns = returns_by(SIZE, months=30)
    still = returns * (np.arange(12) == 0)
    for case in case_of(returns, sheet=sheet_of(size=["same"] * 12)), case_of(still):
        for table in run(case):
            assert "truth" not in table or set(table["truth"]) <= {truth.name for truth in case.truths}


def test_each_history_keeps_its_length_when_the_rows_are_shuffled():
    """Algorithm 2 takes the longest history first, so if all differ the rows' order has no say."""
    returns = returns_by(["same"] * 12)
    for position, market in enumerate(NAMES):
        returns.loc[returns.index[: 3 * position], market] = np.nan
    case = case_of(returns, "online", algorithms=["online"])
    for row, real in zip(row_order.run(case)[0].itertuples(), permutation.run(case)[0]["rate"], strict=True):
        assert [row.order_q05, row.order_q95, row.order_mean] == pytest.approx([real] * 3)
