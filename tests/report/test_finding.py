"""Each verdict of the report, on planted data that make it come out each way."""

import re

import numpy as np
import pandas as pd
import pytest
from pages import changed, text_of
from planted import fractional_returns, moving_together, results_of
from studies import NAMES, SECTOR, SIZE, returns_by, sheet_of

from covclust.report.page import finding, measured, robust

ASKED = ["permutation", "hurst_groups"]
LARGE = np.array(SIZE) == "large"
UNEVEN = np.tile([1, 3, 9, 27, 81, 243], 2)


@pytest.fixture(scope="module")
def by_size():
    further = [returns_by(SIZE, months=120, seed=1), returns_by(SECTOR, months=120)]
    return results_of(returns_by(SIZE, months=120), checks=ASKED, further=further)


@pytest.fixture(scope="module")
def noise():
    return results_of(returns_by(["same"] * 12, months=120), checks=ASKED)


def with_checks(results, **columns):
    return changed(results, checks=results["checks"].assign(**columns))


def test_the_summary_states_the_planted_match_against_chance(by_size):
    summary = text_of(by_size, "summary")
    assert summary.startswith("The clusters follow size rather than sector This study clusters 12 markets")
    chance = by_size.pooled().iloc[0]["null_rate"]
    against = f"against {chance:.0%} by chance (0 of 59 draws did as well)"
    assert f"By size, 0% of markets land in the wrong group, {against}" in summary
    assert "The match shows, on average over row orders, in one of the two other datasets: X." in summary
    assert "Volatility alone is enough to tell the groups apart." in summary


def test_swapped_data_give_the_opposite_headline():
    results = results_of(returns_by(SECTOR, months=120), checks=ASKED)
    assert finding.headline(results) == "The clusters follow sector rather than size"
    assert finding.rates(results).startswith("By sector, 0% of markets")


def test_noise_is_no_finding_and_gets_the_range_of_chance(noise):
    rates = noise["evidence"].set_index("truth")["rate"]
    assert rates["size"] < rates["sector"]
    assert finding.headline(noise).startswith("The clusters do not clearly follow")
    assert robust.firmness(noise) == "No match is clear enough to be called robust."
    assert text_of(noise, "rates").count("chance alone gives") == 2
    assert "That does not show that the groups are alike" in text_of(noise, "conclusion")


def test_no_verdict_rests_on_permuted_labels(by_size, noise):
    for results, p_value in (by_size, 1.0), (noise, 0.0):
        assert text_of(with_checks(results, p_value=p_value), "summary") == text_of(results, "summary")


def test_without_checks_the_page_claims_no_more_than_the_rates():
    results = results_of(returns_by(SECTOR), checks=[])
    assert finding.headline(results) == "The clusters were not tested against chance"
    text = text_of(results)
    assert "By sector, 0% of markets land in the wrong group; by size" in text
    assert "The checks are off" in text
    assert "Is it robust?" not in text


@pytest.mark.parametrize(
    ("development", "region", "verdict", "words"),
    [
        (SIZE, SECTOR, "holds", "replicates."),
        (SIZE, SIZE, "holds in part", "replicates in part."),
        (SECTOR, SIZE, "does not hold", "does not replicate."),
    ],
)
def test_the_papers_main_claim_comes_out_each_way(development, region, verdict, words):
    sheet = sheet_of(region=region, development=development)
    own = results_of(returns_by(SIZE, months=60), checks=ASKED, sheet=sheet)
    assert finding.replicates(own) == ""
    beside = changed(with_checks(own, paper_in_band=None), context={"beside_paper": True})
    assert finding.replicates(beside) == verdict
    assert f"On stand-in data, that result {words}" in text_of(beside, "summary")


@pytest.mark.parametrize(("favours", "hinted"), [("returns", True), ("", False), ("increments", False)])
def test_the_papers_counts_are_placed_in_our_band_and_the_names_are_only_a_hint(by_size, favours, hinted):
    names = pd.DataFrame({"asset": "a", "dataset": ["offline", "online"], "favours": [favours, ""]})
    banded = with_checks(by_size, paper_in_band=[True, True, False, None])
    results = changed(banded, context={"beside_paper": True}, names=names)
    text = finding.why_ours_differ(results)
    assert "could explain 2 of the 3 rates for A:" in text
    assert ("one of the two lists" in text and "only a hint" in text) == hinted


def test_a_short_study_says_what_it_could_not_try():
    text = text_of(results_of(returns_by(SIZE, months=18), checks=ASKED, algorithms=["medoids"]))
    assert "The months are too few to resample." in text
    assert "The series are too short to compare the groups' self-similarity." in text
    assert "months resampled" not in text


def test_what_the_pooled_test_hides_is_said(by_size):
    pooled = by_size["pooled"]
    alone = changed(by_size, pooled=pooled.assign(p_value=pooled["p_value"].mask(pooled["asset"] == "", 0.5)))
    assert robust.firmness(alone) == "Taken one asset at a time, the clusters do follow size for A."
    only_medoids = changed(by_size, pooled=pooled.assign(p_value=0.5))
    assert robust.firmness(only_medoids).startswith("Another algorithm does find size: 0% against")


def driven(*assets):
    return results_of(*assets, checks=["permutation"], sheet=sheet_of(size=SIZE), algorithms=["offline"])


@pytest.mark.parametrize(
    ("hursts", "volatilities", "verdict"),
    [
        # The rough markets' changes of returns are the larger, though their returns are not.
        ((0.25, 0.75), 1, "Self-similarity tells the groups apart, and volatility does not clearly do so."),
        (
            (0.25, 0.75),
            1 + 4 * LARGE,
            "Volatility and self-similarity are each enough to tell the groups apart.",
        ),
        ((0.5, 0.5), UNEVEN, "Neither volatility nor self-similarity clearly tells the groups apart."),
    ],
)
def test_the_page_names_the_driver_that_was_planted(hursts, volatilities, verdict):
    assert (
        measured.driver(driven(fractional_returns(np.repeat(hursts, 6), volatilities, months=180))) == verdict
    )


def test_volatility_is_not_called_all_that_separates_groups_which_also_move_together():
    blocks = [size * moving_together(SIZE, 0.4, seed=size).iloc[:, :6] for size in (1, 3)]
    results = driven(pd.concat(blocks, axis=1).set_axis(NAMES, axis=1))
    drivers = results["pooled_drivers"]
    assert measured.drivers(results)["correlation"] != "not found"
    alike = changed(results, pooled_drivers=drivers.assign(rate=0.1))
    assert measured.driver(alike).endswith("apart, though correlation does so too.")
    survives = changed(results, pooled_drivers=drivers.assign(found=drivers["driver"] != "hurst"))
    assert measured.driver(survives).endswith("though the match survives without it.")


def test_an_asset_with_another_driver_is_named():
    results = driven(
        fractional_returns([0.5] * 12, 1 + 2 * LARGE, 180),
        fractional_returns(np.repeat([0.25, 0.75], 6), 1, 180),
    )
    text = " ".join(measured.unlike_the_rest(results))
    assert "For A, volatility alone is enough" in text
    assert measured.driver(results, "b").startswith("Self-similarity tells the groups apart")


def test_the_report_looks_into_a_truth_that_only_a_driver_finds():
    sheet = sheet_of(sector=["a", "b", "b", "a", "a", "b"] * 2, size=SIZE)
    returns = fractional_returns(np.repeat([0.25, 0.75], 6), UNEVEN, months=180)
    results = results_of(returns, checks=ASKED, sheet=sheet)
    assert finding.followed(results) == []
    assert results.lead_truth == "size"
    summary = text_of(results, "summary")
    assert "Self-similarity tells the groups by size apart" in summary
    assert float(
        re.search(r"Monthly data show a gap of ([\d.]+) \(0\.\d+ to 0\.\d+\) in", summary)[1]
    ) == pytest.approx(0.5, abs=0.1)


def test_a_truth_that_only_correlation_finds_is_not_called_unimportant(by_size):
    drivers = by_size["pooled_drivers"]
    found = drivers["found"] | ((drivers["driver"] == "correlation") & (drivers["truth"] == "sector"))
    assert "sector is unimportant" not in text_of(by_size)
    text = text_of(changed(by_size, pooled_drivers=drivers.assign(found=found)))
    assert "Correlation carries a signal of sector" in text
    assert "does not show that sector is unimportant" in text


@pytest.mark.parametrize(
    ("verdicts", "sentence"),
    [
        ("???", "Monthly data and daily data cannot tell whether"),
        ("==+", "Monthly data put the groups' Hurst indices within 0.02 of each other; daily data show"),
        ("?+?", "The data on A and daily data cannot tell whether the groups differ in self-similarity (the"),
    ],
)
def test_no_gap_in_h_is_called_small_unless_its_interval_says_so(by_size, verdicts, sentence):
    words = {"?": "the data cannot tell", "=": "about the same", "+": "higher"}
    rows = by_size["hurst_groups"].assign(gap=0.03)
    rows["verdict"] = rows["asset"].map(dict(zip("axy", map(words.get, verdicts), strict=True)))
    frequencies = {"frequencies": {"a": "monthly", "x": "monthly", "y": "daily"}}
    assert measured.self_similarity(changed(by_size, frequencies, hurst_groups=rows)).startswith(sentence)


@pytest.mark.parametrize(("rate", "enough"), [(0.46, True), (0.76, False)])
def test_a_trait_is_enough_only_if_it_is_about_as_good_as_the_measure(by_size, rate, enough):
    drivers = by_size["pooled_drivers"]
    rates = drivers["driver"].map({"as is": 0.42, "volatility only": rate}).fillna(drivers["rate"])
    sentence = measured.driver(changed(by_size, pooled_drivers=drivers.assign(rate=rates)))
    assert sentence.startswith("Volatility alone is enough") == enough
    assert enough or sentence.endswith(
        "is not enough to tell the groups apart: it misplaces 76%, and the measure 42%."
    )
