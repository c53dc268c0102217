"""The null of alike markets, and the pooled tests that rest on it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from planted import answers, cell, moving_together, results_of, two_blocs
from studies import NAMES, SECTOR, SIZE, case_of, histories_of, returns_by, sheet_of

from covclust.checks import nulls, permutation, surrogates
from covclust.config.assets import Span
from covclust.config.method import Method
from covclust.study.clusters import dissimilarities
from covclust.study.datasets import dataset_increments
from covclust.study.pooling import pooled
from covclust.study.surrogates import MarketSurrogates

WHOLE = {"online": Span()}


def both_datasets(returns, offline_start, **options):
    spans = {"offline": Span(start=offline_start), "online": Span()}
    online = replace(case_of(returns, "online", **options), spans=spans, asset="a")
    offline = case_of(returns[offline_start:], **options)
    return replace(online, dataset="offline", increments=offline.increments, d=offline.d), online


def test_correlated_alike_markets_are_rejected_one_time_in_twenty_and_far_more_often_by_permutation():
    names, groups = [f"S{number}" for number in range(24)], ["together"] * 12 + ["apart"] * 12
    options = {"sheet": sheet_of(names, group=groups), "algorithms": ["medoids"], "measure": "volatility"}
    first = case_of(moving_together(groups, 0.9, 60, names), series="returns", **options)
    p_values = []
    for seed in range(240):
        returns = moving_together(groups, 0.9, 60, names, seed).set_axis(first.increments.index)
        case = replace(
            first,
            increments=returns,
            d=dissimilarities(returns, first.method),
            histories=first.histories.assign(value=returns.to_numpy().T.ravel()),
            settings=first.settings.model_copy(update={"seed": seed, "draws": 39}),
        )
        p_values.append([check.run(case)[0]["p_value"].item() for check in (surrogates, permutation)])
    by_alike, by_permutation = np.transpose(p_values)
    assert 0.01 <= np.mean(by_alike <= 0.05) <= 0.09
    assert np.mean(by_alike <= 0.25) == pytest.approx(0.25, abs=0.1)
    assert np.mean(by_permutation <= 0.05) > 0.25


def test_planted_groups_are_found_although_the_markets_move_together():
    returns = moving_together(SIZE, 0.5) * np.where(np.array(SIZE) == "large", 3, 1)
    results = results_of(returns, checks=["permutation"])
    assert list(results["pooled"].query("asset == ''")["found"]) == [False, True]
    assert list(results["evidence"]["supported"]) == [False, True]
    size, sector = (cell(results["alike"], algorithm="offline", truth=truth) for truth in ("size", "sector"))
    assert (size.rate, size.one_cluster_rate, sector.one_cluster_rate) == (0, 1 / 2, 8 / 12)
    assert size.p_value < 0.05 < sector.p_value


def test_a_grouping_that_only_permuted_labels_find_is_not_supported():
    results = results_of(two_blocs(), checks=["permutation"], algorithms=["medoids"])
    assert cell(results["checks"], truth="size").p_value < 0.05
    assert not results["evidence"]["supported"].any()


def test_a_draw_has_the_real_correlation_and_gaps_one_volatility_and_no_memory():
    returns = moving_together(SIZE, 0.8, months=2400) * np.arange(1, 13)
    returns = (returns + returns.shift().fillna(0)) / np.sqrt(2)
    returns.iloc[:600, 0] = returns.iloc[::50, 7] = np.nan
    case = case_of(returns, "online", series="returns", measure="volatility")
    markets = MarketSurrogates(case.histories, WHOLE, "returns")
    draw = markets.standing_in_for(case.increments, case.method)(markets.draw(np.random.default_rng(1)))
    draw = pd.DataFrame(draw, case.increments.index, case.increments.columns)
    pd.testing.assert_frame_equal(draw.isna(), case.increments.isna())
    np.testing.assert_allclose(draw.corr(), returns.corr(), atol=0.08)
    np.testing.assert_allclose(draw.std(), returns.std().median(), rtol=0.06)
    assert abs(draw.apply(pd.Series.autocorr)).max() < 0.08


@pytest.mark.parametrize("frequency", ["monthly", "daily"])
@pytest.mark.parametrize(
    "method", [{}, {"series": "returns"}, {"measure": "hurst"}, {"unit": {"returns": "fraction"}}]
)
def test_a_draw_is_compared_as_a_study_would_compare_it(frequency, method):
    dates = pd.date_range("2010", periods=90, freq={"monthly": "ME", "daily": "B"}[frequency])
    real, method = returns_by(SIZE, 90).set_axis(dates), Method(**method)
    real.iloc[:10, 0] = real.iloc[[20, 41, 42], 3] = np.nan
    histories = histories_of(real, frequency=frequency).table()
    markets = MarketSurrogates(histories, WHOLE, "returns")
    moves = markets.draw(np.random.default_rng(0))
    invented = histories_of(real * 0 + moves, frequency=frequency).table()
    compared, expected = (
        dataset_increments(h, "online", Span(), "returns", method)[0] for h in (histories, invented)
    )
    np.testing.assert_allclose(markets.standing_in_for(compared, method)(moves), expected)


def test_alike_spreads_have_independent_changes_and_start_from_one_level():
    spreads = 100 * np.arange(1, 13) + returns_by(SIZE).cumsum()
    histories = histories_of(spreads, kind="spreads").table()
    markets = MarketSurrogates(histories, WHOLE, "spreads")
    moves = markets.draw(np.random.default_rng(0))
    changes, levels = (
        markets.standing_in_for(
            dataset_increments(histories, "online", Span(), "spreads", method)[0], method
        )(moves)
        for method in (Method(), Method(series="returns"))
    )
    np.testing.assert_allclose(changes, moves[1:])
    np.testing.assert_allclose(np.diff(levels, axis=0), changes)
    np.testing.assert_allclose(levels[0] - moves[0], spreads.median().median())


def test_one_draw_serves_both_datasets():
    cases = both_datasets(returns_by(SIZE, 120), "2010-04", algorithms=["medoids"], checks={"draws": 60})
    draws = answers(cases, ["surrogates"])["alike_draws"].query("draw > 0 and truth == 'size'")
    assert draws.pivot(index="draw", columns="dataset", values="rate").corr().iloc[0, 1] > 0.5


def test_the_correlation_measure_is_set_against_permuted_labels_which_alike_markets_would_match():
    results = results_of(
        moving_together(SIZE, 0.9), checks=["permutation"], measure="correlation", algorithms=["ward"]
    )
    test = cell(results["pooled"], asset="", truth="size")
    assert (test.null, test.found) == ("permuted labels", True)
    assert test.null_rate == pytest.approx(cell(results["checks"], truth="size").chance_rate, abs=0.03)


def test_permuted_labels_keep_the_groups_sizes_and_agree_between_datasets():
    returns = returns_by(SECTOR)
    whole, part = case_of(returns), case_of(returns[NAMES[:11]])
    codes = [nulls.permuted(case, case.truths[1], case.increments.columns, 200) for case in (whole, part)]
    assert (codes[1].sum(axis=1) == 5).all()
    np.testing.assert_allclose(codes[1].mean(axis=0), 5 / 11, atol=0.12)
    assert (np.sum(codes[0][:, :11] != codes[1], axis=1) <= 1).all()


def draws_of(asset, dataset, truth, rates):
    cell = {
        "asset": asset,
        "dataset": dataset,
        "algorithm": "offline",
        "truth": truth,
        "null": "alike markets",
    }
    return pd.DataFrame({"draw": range(len(rates)), "rate": rates, "one_cluster_rate": 0.5} | cell)


def test_pooling_tests_the_mean_rate_on_the_draws_that_all_cells_have():
    table = pooled(
        pd.concat(
            [
                draws_of("a", "offline", "t", [0.1, 0.2, 0.5, 0.0, 0.0]),
                draws_of("a", "online", "t", [0.2, 0.1, 0.5, 0.6, 0.0]),
                draws_of("b", "online", "t", [0.3, 0.6, 0.2, 0.0]),
                draws_of("a", "offline", "u", [0.4] * 5),
                draws_of("a", "online", "u", [0.4] * 5),
                draws_of("b", "online", "u", [0.4] * 4),
            ]
        )
    )
    one, both = (cell(table, asset=asset, truth="t") for asset in ("a", ""))
    assert (one.rate, one.null_rate, one.p_value, one.always_lowest) == pytest.approx(
        (0.15, 0.2375, 3 / 5, 2 / 4)
    )
    assert (both.rate, both.null_rate, both.p_value) == pytest.approx((0.2, 0.3, 2 / 4))
    assert (both.null_q05, both.null_q95) == pytest.approx((0.21, 0.39))  # of 0.2, 0.3 and 0.4
    assert (both.cells, both.draws, both.always_lowest) == (3, 3, 0)
