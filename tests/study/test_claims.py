from itertools import product

import pandas as pd
import pytest

from covclust.study import paper
from covclust.study.claims import claims
from covclust.study.comparison import CELL
from covclust.study.readings import claims_by_reading

READINGS = list(product(["paper", "matlab"], ["shuffled", "grouped"]))
AS_CLAIMED = {"monotonic": 0.07, "periodic": -0.005}
OPPOSITE = {"monotonic": -0.07, "periodic": 0.07}
FALLING = {305: 0.34, 1000: 0.2, 3000: 0.12}
PLATEAU = {305: 0.34, 1000: 0.29, 3000: 0.31}
NO_SIMULATION = claims_by_reading(None, None)


def markets(rate):
    return pd.DataFrame([(*cell, rate(*cell)) for cell in paper.TABLE_2], columns=[*CELL, "rate"])


def simulation(lead, levels, odd_one=None, last=0.4, se=0.01):
    """Every reading has online's `lead` and the `levels` by length, but the last, which has `odd_one`."""
    by_step, by_length = [], []
    for reading in READINGS:
        leads, rates = odd_one if odd_one and reading == READINGS[-1] else (lead, levels)
        for case, name in product(leads, ("offline", "online")):
            ahead = leads[case] * (name == "online")
            by_step += [(case, t, *reading, name, name, r - ahead) for t, r in ((1, 0.7), (100, last))]
            by_length += [(case, n, *reading, name, name, r) for n, r in rates.items()]
            by_length += [(case, n, *reading, name, "medoids", 0) for n in rates]
    columns = ["measure", "row_order", "dataset", "algorithm", "rate"]
    return claims_by_reading(
        pd.DataFrame(by_step, columns=["case", "t", *columns]),
        pd.DataFrame(by_length, columns=["case", "length", *columns]).assign(se=se),
    )


def simulated_verdicts(by_reading):
    return list(claims(markets(paper.printed_rate), by_reading)["verdict"])[3:]


def test_the_papers_two_tables_agree_with_each_other():
    for asset in paper.MARKETS:
        for name in ("offline", "online"):
            named = sum(len(paper.TABLE_3[asset, name, group]) for group in ("emerging", "developed"))
            assert named == paper.TABLE_2[asset, name, name, "development"]


def test_results_as_the_paper_describes_them_bear_out_every_claim():
    rates = markets(
        lambda _, dataset, algorithm, truth: 0.6 if truth == "region" else 0.3 - 0.1 * (dataset == algorithm)
    )
    verdicts = claims(rates, simulation(AS_CLAIMED, FALLING))["verdict"]
    assert list(verdicts) == ["holds"] * 6


def test_opposite_results_bear_out_none():
    rates = markets(
        lambda _, dataset, algorithm, truth: 0.1 if truth == "region" else 0.3 + 0.1 * (dataset == algorithm)
    )
    verdicts = claims(rates, simulation(OPPOSITE, PLATEAU))["verdict"]
    assert list(verdicts) == ["does not hold"] * 6


def test_the_papers_own_table_meets_its_claims():
    table = claims(markets(paper.printed_rate), NO_SIMULATION)
    assert list(table["verdict"]) == ["holds"] * 3
    assert list(table["ours"]) == list(table["paper"])
    assert "by 32 to 36 points (4 of 4 cells in range)" in table["paper"][1]


def test_one_reading_that_bears_a_claim_out_saves_it_from_refutation():
    by_reading = simulation(OPPOSITE, PLATEAU, odd_one=(AS_CLAIMED, FALLING))
    assert list(by_reading["verdict"]) == (["does not hold"] * 3 + ["holds"]) * 3
    assert list(zip(by_reading["measure"], by_reading["row_order"], strict=True)) == READINGS * 3
    table = claims(markets(paper.printed_rate), by_reading)
    assert list(table["verdict"])[3:] == ["holds in part"] * 3
    assert "the authors' code and grouped rows, online is 7.0 points better" in table["ours"][4]


def test_one_reading_that_fails_keeps_a_claim_from_holding_outright():
    assert simulated_verdicts(simulation(AS_CLAIMED, FALLING, (OPPOSITE, PLATEAU))) == ["holds in part"] * 3


@pytest.mark.parametrize(
    ("levels", "last", "expected"),
    [
        (PLATEAU, 0.4, "does not hold"),
        (FALLING, 0.4, "holds"),  # far from 0 at every length, but on its way
        ({305: 0.6, 1000: 0.2, 3000: 0.2}, 0.4, "does not hold"),  # it fell, and then stopped
        ({305: 0.02, 3000: 0.02}, 0.02, "holds"),
        ({305: 0.34}, 0.4, "not tested"),
        ({305: 0.34, 400: 0.34}, 0.4, "not tested"),
        ({}, 0.02, "holds"),
    ],
)
def test_only_a_plateau_on_longer_paths_refutes_the_limit(levels, last, expected):
    assert simulated_verdicts(simulation(AS_CLAIMED, levels, last=last))[0] == expected


def test_a_gap_too_small_to_print_bears_out_neither_lead():
    by_reading = simulation({"monotonic": 0.0002, "periodic": -0.0002}, FALLING)
    leads = by_reading[by_reading["claim"].str.contains("online")]
    assert set(leads["verdict"]) == {"does not hold"}
    assert leads["ours"].str.contains("level with offline").all()


def test_a_fall_within_the_noise_is_not_taken_for_convergence():
    assert simulated_verdicts(simulation(AS_CLAIMED, FALLING, se=0.05))[0] != "holds"


@pytest.mark.parametrize("rows", ["truth == 'region'", "algorithm == 'medoids'"])
def test_claims_that_cannot_be_tested_are_left_out(rows):
    assert claims(markets(paper.printed_rate).query(rows), NO_SIMULATION).empty
