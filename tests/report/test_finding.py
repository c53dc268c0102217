import pandas as pd
import pytest
from studies import SECTOR, SIZE, case_of, returns_by

from covclust.checks import baselines, chance, resampling, row_order, specifications
from covclust.config.context import Context
from covclust.report.page.finding import finding, headline
from covclust.report.results import Results
from covclust.study import evidence as summary
from covclust.study.clusters import assignments
from covclust.study.comparison import compared


def results_of(groups):
    case = case_of(returns_by(groups, months=120))
    answers = {
        "chance": chance.run(case)[0],
        "row_order": row_order.run(case)[0],
        "bootstrap": resampling.run(case)[0],
        "specifications": specifications.run(case)[0],
        "baselines": baselines.run(case)[0],
        "assignments": assignments(case.d, case.increments.count(), case.truths, case.method),
    }
    tables = {name: table.assign(asset="a", dataset="offline") for name, table in answers.items()}
    tables["misclassification"] = compared(tables["assignments"], case.sheet)[0]
    tables["checks"] = summary.checks_table(tables)
    tables["evidence"] = summary.evidence(tables["checks"], tables["specifications"])
    context = Context(
        study="s",
        synthetic=False,
        beside_paper=False,
        labels={"a": "A", "b": "B"},
        truths=["sector", "size"],
        measure="paper",
    )
    return Results(context, tables, case.sheet)


@pytest.mark.parametrize(("groups", "found", "other"), [(SIZE, "size", "sector"), (SECTOR, "sector", "size")])
def test_swapped_data_give_the_opposite_sentences(groups, found, other):
    results = results_of(groups)
    assert headline(results) == f"The clusters follow {found} rather than {other}"
    text = " ".join(finding(results))
    assert f"is 0% by {found}" in text
    assert f"2 of 2 cells by {found} and 0 of 2 cells by {other}" in text
    assert f"The match by {found} is firm" in text
    assert "mostly compares volatility" in text


def test_noise_is_not_called_a_finding_although_two_groups_have_the_lower_rate():
    results = results_of(["same"] * 12)
    rates = results["evidence"].set_index("truth")["rate"]
    assert rates["size"] < rates["sector"]
    assert headline(results).startswith("The clusters do not clearly follow")


def test_a_match_that_shuffling_undoes_is_called_fragile():
    results = results_of(SIZE)
    results.tables["evidence"] = results["evidence"].assign(order_proof=0)
    assert "The match by size is fragile" in " ".join(finding(results))


def test_without_checks_the_headline_claims_no_more_than_the_rates():
    results = results_of(SECTOR)
    results.tables["evidence"] = pd.DataFrame()
    assert headline(results) == "The rate is lowest by sector; it was not tested against chance"


def test_assets_that_disagree_are_told_apart_and_no_match_is_called_firm():
    results = results_of(SIZE)
    checks = pd.concat([results["checks"], results_of(SECTOR)["checks"].assign(asset="b")], ignore_index=True)
    results.tables.update(checks=checks, evidence=summary.evidence(checks, results["specifications"]))
    text = " ".join(finding(results))
    assert "the match is size in A and sector in B" in text
    assert "The match" not in text
