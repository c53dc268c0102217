"""Each change against the same change on every draw of chance."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from planted import answers, cell, results_of
from studies import NAMES, SIZE, case_of, histories_of, returns_by, sheet_of

import covclust
from covclust.checks import sensitivity
from covclust.checks.clusterings import REPEATS
from covclust.config.assets import Span
from covclust.config.method import Method
from covclust.study.datasets import dataset_increments
from covclust.study.sensitivity import SETTING
from covclust.study.sensitivity import sensitivity as summed_up

BY_SIZE = sheet_of(size=SIZE)


@pytest.fixture(scope="module")
def noise():
    return results_of(returns_by(["same"] * 12, months=48), checks=["permutation"], sheet=BY_SIZE)


def test_the_real_means_are_those_of_the_other_tables(noise):
    real = noise["sensitivity"].query("asset == ''").set_index("change")["rate"]
    choices, by_setting = noise["choices"], noise["choices"].groupby(SETTING)["rate"].mean()
    assert real.to_dict() == pytest.approx(
        {
            "row order": noise["checks"]["order_mean"].mean(),
            "resampling": noise["checks"]["bootstrap_mean"].mean(),
            "settings": choices["rate"].mean(),
            "windows": noise["market_windows"].query("algorithm != 'medoids'")["rate"].mean(),
            "best setting": by_setting.min(),
            "search": noise["misclassification"]["rate"].mean(),
        }
    )
    assert list(noise["specification_curve"]["rate"]) == pytest.approx(sorted(by_setting))
    assert noise["specification_curve"]["default"].sum() == 1


def test_the_mean_and_the_best_setting_are_set_against_each_draws_own(noise):
    draws = (
        noise["setting_draws"].query("draw > 0").groupby(["draw", *SETTING])["rate"].mean().unstack(SETTING)
    )
    mean, best = (cell(noise["sensitivity"], asset="", change=name) for name in ("settings", "best setting"))
    assert [mean.null_q05, mean.null_q95] == pytest.approx(np.quantile(draws.mean(axis=1), [0.05, 0.95]))
    assert best.null_rate == pytest.approx(draws.min(axis=1).mean())
    assert best.null_rate < cell(noise["pooled"], asset="").null_rate - 0.03


def test_a_draw_of_each_setting_is_what_a_study_with_it_would_make_of_the_surrogates():
    returns = returns_by(["same"] * 12, months=48) * np.linspace(0.5, 3, 48)[:, None]
    returns.iloc[:15, 1::2] = np.nan
    case = case_of(returns, "online", sheet=BY_SIZE, checks={"draws": 20})
    first = sensitivity.run(case)[1].query("draw == 1")
    invented = returns * 0 + case.surrogates.draw(case.generator("alike markets"))
    histories = histories_of(invented, sheet=BY_SIZE).table()
    assert len(first) == 2 * 48
    assert first["rate"].nunique() > 2
    for (series, unit, measure, align), rows in first.groupby(SETTING[:4]):
        method = Method(series=series, unit={"returns": unit}, measure=measure)
        x = dataset_increments(histories, "online", Span(), "returns", method)[0]
        x = x.apply(lambda column: column.dropna().reset_index(drop=True)) if align == "starts" else x
        d, variant = covclust.pairwise_dissimilarity(x, measure), "matlab" if measure == "matlab" else "paper"
        for row in rows.itertuples():
            online = covclust.cluster_online(d, 2, x.count(), beta=row.beta, variant=variant)
            labels = online if row.algorithm == "online" else covclust.cluster_offline(d, 2)
            assert row.rate == covclust.misclassification_rate(labels, SIZE), row


def test_a_draw_is_a_mean_over_several_orders_and_resamples():
    draws = sensitivity.run(case_of(returns_by(["same"] * 12), sheet=BY_SIZE, algorithms=["offline"]))[0]
    for change in "row order", "resampling":
        wrong = 12 * draws[(draws["change"] == change) & (draws["draw"] > 0)]["rate"]
        np.testing.assert_allclose(wrong * REPEATS, (wrong * REPEATS).round(), atol=1e-9)
        assert not np.allclose(wrong, wrong.round())


def test_every_unit_of_returns_goes_with_every_unit_of_spreads():
    returns = case_of(returns_by(SIZE, 40), sheet=BY_SIZE, checks={"draws": 20})
    histories = histories_of(500 + returns_by(SIZE, 40, seed=1).cumsum(), kind="spreads").table()
    spreads = replace(returns, histories=histories, kind="spreads", asset="b")
    changes = spreads.increments_under(spreads.method)[0]
    spreads = replace(spreads, increments=changes, d=covclust.pairwise_dissimilarity(changes.to_numpy()))
    tables = answers(
        [replace(returns, asset="a"), spreads], ["sensitivity", "specifications", "row_order", "resampling"]
    )
    curve = summed_up(tables | {"checks": tables["row_order"].merge(tables["bootstrap"])})[1]
    assert len(curve) == len(curve.drop_duplicates(list(curve)[2:8])) == 144
    shared = [key for key in SETTING if key != "unit"]
    rates = tables["choices"].groupby(["asset", "unit", *shared])["rate"].mean()
    for row in curve.to_dict("records"):
        each = [
            rates[asset, row[unit], *map(row.get, shared)]
            for asset, unit in [("a", "returns_unit"), ("b", "spreads_unit")]
        ]
        assert row["rate"] == pytest.approx(np.mean(each))


def test_under_correlation_each_change_is_set_against_permuted_labels():
    together = returns_by(["same"] * 12) + 3 * pd.DataFrame(
        returns_by(["same"] * 12, seed=5).iloc[:, [0] * 6 + [1] * 6].to_numpy(), returns_by(SIZE).index, NAMES
    )
    results = results_of(
        together, checks=["permutation"], sheet=BY_SIZE, measure="correlation", algorithms=["ward"]
    )
    tests = results["sensitivity"].query("asset == ''")
    assert list(tests["change"]) == ["row order", "resampling", "settings", "best setting", "search"]
    assert (tests["p_value"] < 0.05).all()
    np.testing.assert_allclose(tests["null_rate"], results["checks"]["chance_rate"].item(), atol=0.04)
