import pandas as pd
import pytest

from covclust.study import paper
from covclust.study.claims import claims
from covclust.study.comparison import CELL


def markets(rate):
    return pd.DataFrame([(*cell, rate(*cell)) for cell in paper.TABLE_2], columns=[*CELL, "rate"])


def simulation(last, lead):
    rows = [
        (case, t, "paper", name, name, rate - (lead[case] if name == "online" else 0))
        for case in lead
        for t, rate in ((1, 0.7), (100, last))
        for name in ("offline", "online")
    ]
    return pd.DataFrame(rows, columns=["case", "t", "measure", "dataset", "algorithm", "rate"])


def test_the_papers_two_tables_agree_with_each_other():
    for asset in paper.MARKETS:
        for name in ("offline", "online"):
            named = sum(len(paper.TABLE_3[asset, name, group]) for group in ("emerging", "developed"))
            assert named == paper.TABLE_2[asset, name, name, "development"]


def test_results_as_the_paper_describes_them_bear_out_every_claim():
    rates = markets(
        lambda _, dataset, algorithm, truth: 0.6 if truth == "region" else 0.3 - 0.1 * (dataset == algorithm)
    )
    verdicts = claims(rates, simulation(0.04, {"monotonic": 0.03, "periodic": -0.005}))["verdict"]
    assert list(verdicts) == ["holds"] * 6


def test_opposite_results_bear_out_none():
    rates = markets(
        lambda _, dataset, algorithm, truth: 0.1 if truth == "region" else 0.3 + 0.1 * (dataset == algorithm)
    )
    verdicts = claims(rates, simulation(0.4, {"monotonic": -0.07, "periodic": 0.07}))["verdict"]
    assert list(verdicts) == ["does not hold"] * 6


def test_the_papers_own_table_meets_its_claims_only_in_part():
    table = claims(markets(paper.printed_rate), None)
    assert list(table["verdict"]) == ["holds", "holds in part", "holds in part"]
    assert list(table["ours"]) == list(table["paper"])


@pytest.mark.parametrize("rows", ["truth == 'region'", "algorithm == 'medoids'"])
def test_claims_that_cannot_be_tested_are_left_out(rows):
    assert claims(markets(paper.printed_rate).query(rows), None).empty
