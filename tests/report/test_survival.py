"""The verdicts on changes, periods and sources, on planted data that make each come out each way."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pages import changed, text_of
from planted import answers, results_of
from studies import SECTOR, SIZE, case_of, returns_by, sheet_of

from covclust.config.assets import Period
from covclust.report.page import elsewhere, robust
from covclust.study import sensitivity
from covclust.study.verdicts.survival import trend

LARGE = np.array(SIZE) == "large"


@pytest.fixture(scope="module")
def firm():
    further = [returns_by(SIZE, seed=1), returns_by(SECTOR)]
    results = results_of(returns_by(SIZE), checks=["permutation"], further=further)
    return changed(results, choices=results["choices"].assign(rate=0.0))


def with_p(results, change, p_value):
    rows = results["sensitivity"]
    return changed(
        results,
        sensitivity=rows.assign(draws=999, p_value=np.where(rows["change"] == change, p_value, 0.002)),
    )


def test_a_match_that_nothing_shakes_is_firm(firm):
    assert robust.firmness(firm) == (
        "The match is firm: it stays better than chance if we reorder the markets, resample the months, vary "
        "the settings or use short windows."
    )
    assert "no single rate" not in text_of(firm, "conclusion")


def test_a_mean_that_beats_its_chance_holds_on_average_if_half_of_the_cells_reach_theirs(firm):
    def said(q95):
        return robust.firmness(changed(firm, checks=firm["checks"].assign(order_q95=q95)))

    assert "is firm" in said(0.1)
    assert said([0.1, 0.1, 0.9, 0.9]).endswith("but single results vary widely.")


@pytest.mark.parametrize(
    ("change", "action"),
    [
        ("row order", "reorder"),
        ("resampling", "resample"),
        ("settings", "vary the"),
        ("windows", "use short"),
    ],
)
def test_each_change_can_be_kept_borderline_or_lost(firm, change, action):
    kept, borderline, lost = (robust.firmness(with_p(firm, change, p)) for p in (0.03, 0.055, 0.07))
    assert "is firm" in kept
    assert f"It is borderline if we {action}" in borderline
    assert lost.startswith(f"The match is fragile: on average it does not clearly beat chance if we {action}")
    assert lost.count(action) == borderline.count(action) == 1


def test_the_search_is_allowed_for_and_can_undo_the_match(firm):
    assert robust.search(with_p(firm, "search", 0.02)).startswith("It still beats chance")
    assert robust.search(with_p(firm, "search", 0.2)).startswith("It does not clearly beat chance")


def test_medoids_that_vary_less_put_the_variation_down_to_the_algorithms(firm):
    for medoids, blamed in (0.1, True), (0.9, False):
        checks = firm["checks"].assign(bootstrap_q95=0.9, bootstrap_medoids_q95=medoids)
        assert ("more from the algorithms" in robust.cell_by_cell(changed(firm, checks=checks))) == blamed


def test_a_study_with_another_measure_is_not_judged_on_the_papers(firm):
    own = firm["choices"].assign(measure="hurst")
    cells = sensitivity.cell_ranges(
        firm.tables | {"choices": pd.concat([own, firm["choices"].assign(rate=0.5)])}
    )
    assert set(cells.query("change == 'settings'")["high"]) == {0}


@pytest.mark.parametrize(("frequencies", "noun"), [(["weekly"], "weeks"), (["daily", "monthly"], "periods")])
def test_the_finding_speaks_of_the_assets_own_periods(firm, frequencies, noun):
    named = dict(zip("ab", frequencies, strict=False))
    assert f"resample the {noun}" in robust.firmness(changed(firm, {"frequencies": named, "labels": named}))


def test_a_source_is_judged_over_row_orders_in_the_sheets_and_by_medoids(firm):
    assert (
        elsewhere.sources_otherwise(firm) == "It shows in 1 in the sheet's one order and in 1 with medoids."
    )
    rows = firm["robustness"]
    hidden = rows.assign(pooled_p_value=rows["pooled_p_value"].where(rows["algorithm"] == "medoids", 0.5))
    assert "one of the two other datasets" in elsewhere.sources(changed(firm, robustness=hidden))
    assert "in none in the sheet's one order" in (
        elsewhere.sources_otherwise(changed(firm, robustness=hidden))
    )


@pytest.mark.parametrize(
    ("found", "verdict"),
    [
        ("++++-+--", "faded"),
        ("-+--++++", "emerged"),
        ("+-++++-+", "lasts"),
        ("---++---", "comes and goes"),
        ("--", "absent"),
    ],
)
def test_one_window_at_an_end_does_not_make_a_trend(found, verdict):
    assert trend([sign == "+" for sign in found]) == verdict


@pytest.mark.parametrize(
    ("years", "verdict"), [(slice(None, "2015"), "faded"), (slice("2028", None), "emerged")]
)
def test_a_gap_in_volatility_that_closes_or_opens_shows_in_the_windows(firm, years, verdict):
    returns = returns_by(["same"] * 12, months=12 * 24, seed=2)
    returns.loc[years] *= 1 + 3 * LARGE
    periods = {
        "early": Period(start="2010-01", end="2013-12"),
        "late": Period(start="2030-01", end="2033-12"),
    }
    case = replace(
        case_of(returns, sheet=sheet_of(size=SIZE), measure="volatility"), asset="a", periods=periods
    )
    tests = answers([case], ["periods"])["period_tests"]
    results = changed(firm, periods=tests.drop(columns="dataset"))
    assert f"In A the match has {verdict}: medoids misplace" in text_of(results, "summary")
    assert elsewhere.periods(results).endswith(
        "one of the two other periods tried (2010 to 2013 and 2030 to 2033)."
    )
    rolling = tests.query("period == 'rolling' and algorithm == 'shuffled'")["p_value"]
    assert f"do so in {sum(rolling < 0.05)} of the {len(rolling)} windows" in elsewhere.windows(results)
    found = {v.subject: v.verdict == "found" for v in results.on_lead("other period")}
    assert found == {"early": verdict == "faded", "late": verdict == "emerged"}
    assert "A, 2010-01 to 2013-12" in text_of(results, "elsewhere")
