from dataclasses import replace

import numpy as np
import pytest
from planted import fractional_returns, results_of
from studies import SECTOR, SIZE, returns_by

from covclust.report.page.answers import grouping
from covclust.report.page.finding import finding, headline

ASKED = ["chance", "row_order", "resampling", "specifications", "drivers"]
LARGE = np.array(SIZE) == "large"
VOLATILITY = "the grouping is one of volatility, not of self-similarity"
SELF_SIMILARITY = "the grouping is one of self-similarity, not of volatility"


@pytest.fixture(scope="module")
def by_size():
    return results_of(returns_by(SIZE, months=120), checks=ASKED)


def with_table(results, **tables):
    return replace(results, tables=results.tables | tables)


def test_the_first_screen_is_three_plain_sentences(by_size):
    assert headline(by_size) == "The clusters follow size rather than sector"
    against_chance, firmness, driver = finding(by_size)
    assert against_chance.startswith("By size, the method puts 0% of the markets in the wrong group")
    assert against_chance.endswith("by sector it does not clearly beat chance.")
    assert firmness.startswith("The match is firm")
    assert driver.startswith(f"On these data, {VOLATILITY}")
    assert sum(word[0].isdigit() for word in " ".join(finding(by_size)).split()) == 2


def test_swapped_data_give_the_opposite_sentences():
    results = results_of(returns_by(SECTOR, months=120), checks=ASKED)
    assert headline(results) == "The clusters follow sector rather than size"
    assert finding(results)[0].startswith("By sector, the method puts 0%")


def test_noise_is_not_called_a_finding_although_two_groups_have_the_lower_rate():
    results = results_of(returns_by(["same"] * 12, months=120), checks=ASKED)
    rates = results["evidence"].set_index("truth")["rate"]
    assert rates["size"] < rates["sector"]
    assert headline(results).startswith("The clusters do not clearly follow")
    assert finding(results)[0].startswith("No match is clearly better than luck")
    assert "neither volatility nor self-similarity finds the groups" in finding(results)[-1]


@pytest.mark.parametrize(
    ("proof", "named", "unnamed"),
    [("order_proof", "another order", "resampled"), ("sample_proof", "months are resampled", "order")],
)
def test_a_fragile_match_says_what_undoes_it(by_size, proof, named, unnamed):
    sentence = finding(with_table(by_size, evidence=by_size["evidence"].assign(**{proof: 0})))[1]
    assert sentence.startswith("The match is fragile")
    assert named in sentence
    assert unnamed not in sentence


def test_a_match_that_could_not_be_resampled_is_neither_firm_nor_fragile():
    sentences = finding(results_of(returns_by(SIZE, months=18), checks=ASKED, algorithms=["medoids"]))
    assert sentences[1].endswith("the months are too few to resample.")
    assert sentences[2].endswith("alone finds the groups, and self-similarity could not be estimated.")


def test_without_checks_the_headline_claims_no_more_than_the_rates():
    results = results_of(returns_by(SECTOR), checks=[])
    assert headline(results) == "The rate is lowest by sector; it was not tested against chance"
    assert finding(results) == []


def test_assets_that_disagree_are_told_apart_and_no_match_is_called_firm():
    text = " ".join(finding(results_of(returns_by(SIZE), returns_by(SECTOR), checks=ASKED)))
    assert "the clusters do follow size for A and sector for B" in text
    assert "The match" not in text


@pytest.mark.parametrize(
    ("hursts", "volatilities", "verdict"),
    [
        ((0.5, 0.5), 1 + 2 * LARGE, VOLATILITY),
        # The rough markets' changes of returns are the larger, though their returns are not.
        ((0.25, 0.75), 1, SELF_SIMILARITY),
        ((0.25, 0.75), np.tile([1, 3, 9, 27, 81, 243], 2), SELF_SIMILARITY),
        ((0.25, 0.75), 1 + 4 * LARGE, "the groups differ in both volatility and self-similarity"),
        ((0.5, 0.5), np.tile([1, 3, 9, 27, 81, 243], 2), "neither volatility nor self-similarity"),
    ],
)
def test_the_page_names_the_driver_that_was_planted(hursts, volatilities, verdict):
    results = results_of(fractional_returns(np.repeat(hursts, 6), volatilities), checks=["drivers"])
    assert grouping(results, "size").startswith(f"By size, {verdict}")


def test_the_first_screen_names_self_similarity_although_the_studys_measure_misses_it():
    returns = fractional_returns(np.repeat([0.25, 0.75], 6), np.tile([1, 3, 9, 27, 81, 243], 2), months=180)
    sheet = results_of(returns, checks=[]).sheet
    sheet.groups["sector"] = dict(zip(returns, ["a", "b", "b", "a", "a", "b"] * 2, strict=True))
    results = results_of(returns, checks=ASKED, sheet=sheet)
    assert "size" not in results["evidence"].query("supported")["truth"].tolist()
    assert finding(results)[-1].startswith(f"By size, {SELF_SIMILARITY}")


def test_each_asset_gets_its_own_driver():
    assets = fractional_returns([0.5] * 12, 1 + 2 * LARGE), fractional_returns(np.repeat([0.25, 0.75], 6))
    sentence = grouping(results_of(*assets, checks=["drivers"]), "size")
    assert sentence == f"By size, for A {VOLATILITY}; for B {SELF_SIMILARITY}."


def test_a_match_that_outlives_volatility_is_not_put_down_to_it_alone(by_size):
    drivers = by_size["drivers"]
    p_values = drivers["p_value"].mask(drivers["driver"] == "volatility removed", 0.001)
    sentence = grouping(with_table(by_size, drivers=drivers.assign(p_value=p_values)), "size")
    assert "there is more to them" in sentence


def test_medoids_are_mentioned_if_only_they_find_the_groups(by_size):
    unsupported = {
        "evidence": by_size["evidence"].assign(supported=False),
        "checks": by_size["checks"].assign(p_value=1.0),
    }
    assert "Medoids, a steadier algorithm, do find size" in finding(with_table(by_size, **unsupported))[1]


@pytest.mark.parametrize(("frequencies", "noun"), [(["weekly"], "weeks"), (["daily", "monthly"], "periods")])
def test_the_finding_speaks_of_the_assets_own_periods(by_size, frequencies, noun):
    named = dict(zip("ab", frequencies, strict=False))
    context = by_size.context.model_copy(update={"frequencies": named, "labels": named})
    assert f"the {noun} are resampled" in finding(replace(by_size, context=context))[1]
