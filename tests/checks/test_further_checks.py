"""Further sources, short windows, the paper's lists and band, and what is skipped."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from planted import cell, results_of
from studies import SECTOR, SIZE, case_of, histories_of, returns_by, sheet_of

import covclust
from covclust.checks import market_windows, names
from covclust.jobs.home import MARKETS
from covclust.names.sheet import read_sheet
from covclust.study import paper
from covclust.study.evidence import beside_the_paper


@pytest.fixture(scope="module")
def with_further():
    further = [returns_by(SIZE, seed=1), returns_by(SECTOR, months=60).drop(columns="M11")]
    return results_of(returns_by(SIZE), checks=["permutation"], further=further)


def test_a_further_source_confirms_the_finding_or_not_and_stays_out_of_the_headline(with_further):
    table = with_further["robustness"]
    found = table.groupby(["asset", "truth"])["pooled_found"].agg(set).to_dict()
    assert found == {
        ("x", "size"): {True},
        ("x", "sector"): {False},
        ("y", "size"): {False},
        ("y", "sector"): {True},
    }
    row = cell(table, asset="y", algorithm="medoids", truth="sector")
    assert (row.markets, row.first, row.last, row.rate) == (11, "2010-02", "2014-12", 0)
    assert set(with_further["pooled"]["asset"]) == {"a", ""}
    assert list(with_further["evidence"]["supported"]) == [False, True]


def test_the_studys_algorithms_are_pooled_apart_from_medoids(with_further):
    table = with_further["robustness"]
    for _, rows in table.groupby(["asset", "truth", table["algorithm"] == "medoids"]):
        np.testing.assert_allclose(rows["pooled_null_rate"], rows["null_rate"].mean())


def test_checks_that_make_no_sense_for_a_study_are_skipped_with_a_reason(with_further):
    assert list(with_further["skipped_checks"]["check"]) == ["periods", "names"]
    results = results_of(returns_by(SIZE, months=18), checks=["permutation"], measure="volatility")
    skipped = results["skipped_checks"].set_index("check")
    assert skipped["asset"].to_dict() == {
        "market_windows": "a",
        "periods": "a",
        "names": "a",
        "resampling": "a",
        "robustness": "",
    }
    assert skipped.loc["market_windows", "reason"] == "It needs a measure that has windows."
    assert results["robustness"].empty
    assert "paper_rate" not in results["checks"]


def test_each_window_has_the_rate_of_a_study_that_takes_it():
    returns = returns_by(["same"] * 12)
    (table,) = market_windows.run(case_of(returns))
    assert table.groupby(["algorithm", "truth"])["rate"].nunique().max() > 1
    assert len(table) == 3 * 3 * 2
    for row in table.itertuples():
        case = case_of(returns, window=row.window)
        (truth,) = (truth for truth in case.truths if truth.name == row.truth)
        assert row.rate == covclust.misclassification_rate(
            case.labels(row.algorithm, truth.kappa), truth.codes
        )


def test_the_papers_rate_is_in_the_band_up_to_its_very_ends():
    printed = 14 / 47
    bands = [(printed + 1e-16, 0.5), (0.1, printed), (15 / 47, 0.5), (0.1, 13 / 47), (0, 1)]
    cells = pd.DataFrame(bands, columns=["order_q05", "order_q95"]).assign(
        asset="equity", dataset="offline", algorithm=["offline"] * 4 + ["medoids"], truth="development"
    )
    table = beside_the_paper(cells)
    assert table["paper_rate"][0] == pytest.approx(0.2979, abs=5e-5)
    assert table["paper_in_band"].tolist() == [True, True, False, False, pd.NA]


@pytest.mark.parametrize("extra", [0, 2, 5])
def test_the_distance_to_the_papers_list_counts_the_markets_on_one_list_only(extra):
    sheet = read_sheet(MARKETS, ["development"])
    listed = paper.listed_markets("equity", "offline")
    strays = listed + [market for market in sheet.markets if market not in listed][:extra]
    wild = [
        (sheet.groups["development"][market] == "emerging") != (market in strays) for market in sheet.markets
    ]
    returns = returns_by(wild, months=240, names=sheet.markets)
    case = replace(case_of(returns, sheet=sheet), asset="equity", beside_paper=True)
    (table,) = names.run(case)
    row = cell(table, series="increments", measure="paper")
    assert (len(table), row.listed, row.nearest, row.share_within_3) == (4, 14, extra, extra <= 3)
    assert names.run(replace(case, beside_paper=False))[0].empty
    assert names.run(replace(case, asset="bonds"))[0].empty


@pytest.mark.parametrize(
    ("increments", "returns", "favoured"),
    [(0, 0.13, "returns"), (0.5, 0.2, "increments"), (0, 0.01, ""), (0.3, 0.4, "")],
)
def test_a_list_favours_a_series_only_if_it_comes_near_often_and_twice_as_often(
    increments, returns, favoured
):
    table = pd.DataFrame({"series": ["increments", "returns"], "share_within_3": [increments, returns]})
    assert names.favoured(table) == favoured


def test_repeated_quotes_become_holidays_with_a_line_in_the_audit():
    dates = pd.bdate_range("2020-01-06", periods=6)
    prices = pd.DataFrame({"A": [100, 110, 110, 121, 120, 119], "B": np.arange(100, 106)}, dates, dtype=float)
    kept, dropped = (
        histories_of(
            prices, sheet=sheet_of("AB"), kind="prices", frequency="daily", source={"repeated_quotes": key}
        )
        for key in ("keep", "drop")
    )
    np.testing.assert_allclose(kept.histories["A"]["value"][:3], [10, 0, 10])
    np.testing.assert_allclose(dropped.histories["A"]["value"][:3], [10, np.nan, 10])
    assert [
        line.market for line in dropped.findings + kept.findings if line.finding == "repeated quotes"
    ] == ["A"]
