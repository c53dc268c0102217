import re

import numpy as np
import pandas as pd
import pytest
from pages import changed, source_of, text_of
from planted import asset_of, fractional_returns, results_of
from studies import NAMES, SECTOR, SIZE, returns_by, sheet_of

from covclust.checks import CHECKS, ROBUSTNESS_CHECKS, Check
from covclust.report.figures import (
    drivers,
    hurst_groups,
    matrix,
    robust,
    roughness,
    silhouettes,
    specifications,
)
from covclust.report.page import answers, appendix, lookup, render, report_tables
from covclust.report.results import Results

SCRIPT = "<script>alert(1)</script> & {{ 7 * 7 }}"


@pytest.fixture(scope="module")
def results():
    return results_of(returns_by(SIZE), algorithms=["offline", "ward"])


def test_a_new_check_appears_with_its_question_figure_and_table(results, monkeypatch):
    monkeypatch.setitem(CHECKS, "skew", Check(["skews"], figures=["skew"]))
    monkeypatch.setattr(appendix, "question_of", lambda name: (f"What of {name}?", "It matters."))
    skews = pd.DataFrame({"market": ["<M0>"], "skewness": [0.12345]})
    source = source_of(
        changed(results, skews=skews), [render.Picture("skew", [], "data:skew", 1, 1, "Skews drawn.")]
    )
    expected = (
        r"What of skew\?.*tables/skews.csv.*It matters.*Skewness.*&lt;M0&gt;.*0\.123<.*Skews drawn.*data:skew"
    )
    assert re.search(expected, source, re.DOTALL)


@pytest.mark.parametrize("check", CHECKS | ROBUSTNESS_CHECKS)
def test_every_check_opens_with_a_question(check):
    assert appendix.question_of(check)[0].endswith("?")


def test_exhibits_are_numbered_in_order_and_each_is_cited_before_it_stands(results):
    kinds = ["robust", "hurst_groups", "drivers", "matrix", "matrix"]
    source = source_of(results, [render.Picture(kind, [], "data:,", 1, 1, "Drawn.") for kind in kinds])
    shown = re.findall(r'<figure id="(\w+-\w)(\d+)"', source)
    for series in "table-r", "figure-r", "table-a", "figure-a":
        numbers = [int(number) for name, number in shown if name == series]
        assert numbers == list(range(1, len(numbers) + 1)) != []
    for name in map("".join, shown):
        assert source.index(f'href="#{name}"') < source.index(f'id="{name}"')
    assert source.count("<img") == len(kinds)
    assert set(re.findall(r'href="#([^"]+)"', source)) <= set(re.findall(r' id="([^"]+)"', source))


def test_the_page_says_what_was_compared_and_that_rows_were_shuffled(results):
    text = text_of(changed(results, {"frequencies": {"a": "weekly"}}))
    assert "Its input is changes of weekly returns." in text
    assert "The rows were shuffled 30 times" in text
    assert "in blocks of 26 weeks" in text


@pytest.mark.parametrize(
    ("kind", "measure", "series", "words"),
    [
        ("prices", "paper", "returns", "monthly returns"),
        ("prices", "hurst", "increments", "monthly returns"),
        ("spreads", "paper", "increments", "changes of monthly mean spreads"),
        ("spreads", "hurst", "returns", "changes of each month's last quote"),
    ],
)
def test_each_input_has_its_name(results, kind, measure, series, words):
    assert changed(results, config={"assets": {"a": asset_of(kind)}}).inputs("a", measure, series) == words


def test_credits_and_caveats_are_printed_as_the_authors_text(results):
    assets = {
        "a": {
            "kind": "prices",
            "sources": [{"path": "a.csv", "credit": f"Vendor {SCRIPT}"}, {"path": "b.csv"}],
        }
    }
    own = changed(results, {"labels": {"a": SCRIPT}}, {"assets": assets, "caveats": [f"Beware {SCRIPT}"]})
    text = text_of(own, "data")
    assert f"Vendor {SCRIPT} b.csv" in text
    assert f"The author of this study adds these caveats: Beware {SCRIPT}" in text
    assert "<script>alert" not in source_of(own)
    assert "caveats" not in text_of(results, "data")


def test_the_look_up_has_all_that_is_known_of_a_market(results):
    cell = {"asset": "a", "dataset": "offline", "algorithm": "offline", "truth": "size", "market": "M1"}
    line = {
        "asset": "a",
        "market": "M1",
        "finding": "gap",
        "start": "2011-01",
        "end": "2011-03",
        "detail": "kept",
    }
    known = changed(
        results,
        misclassified=pd.DataFrame([cell | {"assigned": "large"}]),
        bootstrap_markets=pd.DataFrame([cell | {"in_same_group": 0.25}]),
        audit=pd.DataFrame([line]),
        markets=pd.DataFrame([cell | {"dataset": "online", "included": False, "reason": "too short"}]),
    )
    (market,) = (market for market in lookup.markets(known) if market.name == "M1")
    cluster = results["assignments"].set_index(list(cell)).loc[tuple(cell.values()), "cluster"]
    assert market.groups == "sector: steel, size: small"
    assert market.cells["A, offline dataset, Algorithm 1"]["size"] == f"{cluster}: large (wrong), 25%"
    assert market.notes == [
        "Left out of A, online dataset: too short.",
        "Audit of A: gap, 2011-01 to 2011-03, kept.",
    ]


def test_the_claims_are_counted_by_verdict(results):
    verdicts = ["holds", "holds in part", "holds in part", "does not hold", "not tested"]
    claims = pd.DataFrame({"claim": "It is so", "ours": "it is", "verdict": verdicts, "paper": ""})
    table = report_tables.claims(changed(results, claims=claims), str)
    assert (
        report_tables.tally(table)
        == "Of 5 claims, 1 holds, 2 hold in part, 1 does not hold and 1 is not tested."
    )


def test_the_papers_input_is_explained_only_where_it_misleads():
    results = results_of(fractional_returns([0.5] * 12, months=120), checks=["roughness", "silhouettes"])
    assert "differencing twice pulls any H towards 0" in answers.roughness(results)
    assert "most markets show no clear long memory" in answers.roughness(results)
    persistent = results_of(fractional_returns([0.8] * 12, months=120), checks=["roughness", "silhouettes"])
    assert "most markets show long memory" in answers.roughness(persistent)
    for gap, explained in (0.13, True), (0, False):
        roughness = results["roughness"].assign(paper_input_hurst=results["roughness"]["hurst"] + gap)
        spreads = changed(results, config={"assets": {"a": asset_of("spreads")}}, roughness=roughness)
        assert (
            "averaging makes even a random walk look persistent" in answers.roughness(spreads)
        ) == explained


@pytest.mark.parametrize(
    ("returns", "options"),
    [
        (returns_by(SIZE, months=8), {"algorithms": ["ward"]}),
        (returns_by(SIZE).assign(M3=0.0), {"measure": "hurst", "sheet": sheet_of(size=SIZE)}),
        (returns_by(SIZE[5:7], names=NAMES[:2]), {"sheet": sheet_of(NAMES[:2], size=SIZE[5:7])}),
    ],
    ids=["short", "hurst", "two markets"],
)
def test_awkward_studies_get_their_page_and_figures(returns, options):
    results = results_of(returns, **options)
    text = text_of(results)
    assert "What drives the grouping?" in text
    assert not re.search(r"\bnan\b|\bNone\b", text[: text.index("The config, with its defaults")])
    for module, *subject in [
        (drivers,),
        (robust,),
        (hurst_groups,),
        (silhouettes,),
        (roughness, "a"),
        (specifications, "a"),
    ]:
        assert module.draw(results, *subject).axes


@pytest.mark.parametrize("truths", [["size", "sector"], ["sector", "size"]])
def test_a_perfect_match_draws_as_blocks_whatever_the_sheets_order(results, truths):
    apart = 1.0 * (np.array(SECTOR)[:, None] != np.array(SECTOR))
    context = results.context.model_copy(update={"truths": truths})
    unsorted = Results(context, {"offline_matrix": pd.DataFrame(apart, NAMES, NAMES)}, results.sheet)
    edge, axes, _ = matrix.draw(unsorted, "a", "offline").axes
    np.testing.assert_array_equal(axes.images[0].get_array(), 1 - np.kron(np.eye(3), np.ones((4, 4))))
    assert [label.get_text() for label in edge.get_yticklabels()][:4] == ["M0", "M3", "M6", "M9"]
