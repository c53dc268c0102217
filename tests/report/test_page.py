import html
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml
from planted import fractional_returns, results_of
from studies import NAMES, ROOT, SECTOR, SIZE, returns_by, sheet_of

from covclust.checks import CHECKS, Check
from covclust.report.figures import drivers, matrix, roughness, silhouettes, specifications
from covclust.report.page import answers, caveats, render, simulated
from covclust.report.results import Results

UNRECORDED = {"command": "", "seeds": {}, "versions": {}}
EMPTY = {
    "skipped": ["asset", "dataset", "truth", "reason"],
    "audit": ["asset", "market", "finding", "start", "end", "detail"],
    "misclassified": ["asset", "dataset", "algorithm", "truth", "market", "group", "assigned"],
}


@pytest.fixture(scope="module")
def results():
    return results_of(returns_by(SIZE), algorithms=["offline", "ward"])


def text_of(results, checksums=(), pictures=(), **context):
    markets = pd.DataFrame({"market": NAMES}).assign(
        asset="a", dataset="offline", included=True, observations=71, reason="", first="2010", last="2015"
    )
    tables = {name: pd.DataFrame(columns=columns) for name, columns in EMPTY.items()} | results.tables
    tables |= {"markets": markets, "misclassification": tables["misclassification"].assign(squared_beta=None)}
    files = [{"file": "file", "sha256": checksum} for checksum in checksums]
    provenance = {"config": results.config, "files": files, **UNRECORDED}
    shown = replace(results, tables=tables, context=results.context.model_copy(update=context))
    return html.unescape(re.sub(r"\s+", " ", render.page(shown, list(pictures), provenance)))


def test_a_new_check_appears_with_its_question_figure_and_table(results, monkeypatch):
    monkeypatch.setitem(CHECKS, "skew", Check(["skews"], figures=["skew"]))
    monkeypatch.setattr(render, "question_of", lambda name: (f"What of {name}?", "It matters."))
    skews = pd.DataFrame({"market": ["<M0>"], "skewness": [0.12345]})
    picture = render.Picture("skew", [], "data:skew", 1, 1, "Skews drawn.")
    text = text_of(replace(results, tables=results.tables | {"skews": skews}), pictures=[picture])
    assert re.search(r"What of skew\?.*It matters.*skewness.*<M0>.*0\.123<.*data:skew.*Skews drawn", text)


@pytest.mark.parametrize("check", CHECKS)
def test_every_check_opens_with_a_question(check):
    assert render.question_of(check)[0].endswith("?")


def test_the_page_says_what_was_compared_and_that_rows_were_shuffled(results):
    text = text_of(results, frequencies={"a": "weekly"})
    assert "It was given changes of weekly returns (A)" in text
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
    assert replace(results, config={"assets": {"a": {"kind": kind}}}).inputs("a", measure, series) == words


def test_caveats_come_with_the_files_that_they_are_about(results):
    assets = yaml.safe_load((ROOT / "config/paper.yaml").read_text())["assets"]
    equity, cds = (assets[name]["sources"][0]["sha256"] for name in ("equity", "cds"))
    facts = ["170 tries", "22 of the 47", "CDS history is shorter", "Jensen, Kelly and Pedersen"]
    for checksums, expected in [([equity, cds], facts), ([cds], facts[::2]), (["0" * 64], [])]:
        text = text_of(results, checksums, beside_paper=True)
        assert [fact for fact in facts if fact in text] == expected
    assert 'id="caveats"' not in text_of(results, [equity, cds])


def test_the_caveat_on_the_second_source_agrees_with_its_published_results():
    published = pd.read_csv(ROOT / "reports/published/jkp/tables/evidence.csv", index_col="truth")
    row = published.loc["development"]
    assert not row["supported"]
    assert caveats.CAVEATS[-1][1].endswith(
        f"misclassify {row['rate']:.0%} and beat chance in {row['significant']} of {row['cells']} cells. "
        f"Medoids misclassify {row['medoids_rate']:.0%} there."
    )


def test_the_papers_input_is_explained_only_where_it_misleads():
    results = results_of(fractional_returns([0.5] * 12, months=120), checks=["roughness"])
    assert "differencing twice pulls any H towards 0" in answers.roughness(results)
    assert "most markets show no clear long memory" in answers.roughness(results)
    persistent = results_of(fractional_returns([0.8] * 12, months=120), checks=["roughness"])
    assert "most markets show long memory" in answers.roughness(persistent)
    spreads = replace(results, config={"assets": {"a": {"kind": "spreads"}}})
    for gap, explained in (0.13, True), (0, False):
        spreads.tables["roughness"]["paper_input_hurst"] = spreads["roughness"]["hurst"] + gap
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
    assert not re.search(r"\bnan\b|\bNone\b", text[: text.index('id="provenance"')])
    for module, *subject in [(drivers,), (silhouettes,), (roughness, "a"), (specifications, "a")]:
        assert module.draw(results, *subject).axes


@pytest.mark.parametrize("truths", [["size", "sector"], ["sector", "size"]])
def test_a_perfect_match_draws_as_blocks_whatever_the_sheets_order(results, truths):
    apart = 1.0 * (np.array(SECTOR)[:, None] != np.array(SECTOR))
    context = results.context.model_copy(update={"truths": truths})
    unsorted = Results(context, {"offline_matrix": pd.DataFrame(apart, NAMES, NAMES)}, results.sheet)
    edge, axes, _ = matrix.draw(unsorted, "a", "offline").axes
    np.testing.assert_array_equal(axes.images[0].get_array(), 1 - np.kron(np.eye(3), np.ones((4, 4))))
    assert [label.get_text() for label in edge.get_yticklabels()][:4] == ["M0", "M3", "M6", "M9"]


def test_the_stress_sentence_names_the_best_measure_under_each_condition(results):
    rates = {"clean": {"paper": 0.01, "hurst": 0.1}, "scale": {"paper": 0.6, "hurst": 0.02}}
    rates["stable"] = {"paper": 0.64, "hurst": 0.05}
    rows = [
        (condition, length, measure, algorithm, rate + worse + shorter)
        for condition, by_measure in rates.items()
        for measure, rate in by_measure.items()
        for length, shorter in ((305, 0.1), (1000, 0))
        for algorithm, worse in (("offline", 0.2), ("medoids", 0))
    ]
    stress = pd.DataFrame(rows, columns=["condition", "length", "measure", "algorithm", "rate"])
    sentence = simulated.stress(replace(results, tables={"stress": stress}))
    assert "1,000 values" in sentence
    assert "the paper's measure does best and misclassifies 1% (the next best: 10%)" in sentence
    assert "rescaled or given heavy tails, the hurst measure does best and misclassifies 2 to 5%" in sentence


@pytest.mark.parametrize(("longest", "trend"), [(0.3, "barely help"), (0.1, "keeps falling")])
def test_a_simulation_alone_gets_its_page_even_if_a_measure_lacks_rows(results, longest, trend):
    cell = {"case": "c", "measure": "paper", "row_order": "grouped", "se": 0.01}
    own = [cell | {"dataset": name, "algorithm": name} for name in ("offline", "online")]
    lengths = [row | {"length": n, "rate": rate} for row in own for n, rate in ((305, 0.3), (3000, longest))]
    readings = pd.DataFrame(own).assign(t=1, rate=0.3)
    tables = {"simulation": readings[:1].assign(measure="hurst"), "readings": readings}
    config = {"simulation": {"h": [0, 1], "repetitions": 2, "row_order": "shuffled"}}
    context = results.context.model_copy(update={"labels": {}})
    alone = Results(context, tables | {"lengths": pd.DataFrame(lengths)}, results.sheet)
    text = re.sub(r"\s+", " ", render.page(alone, [], {"config": config, "files": [], **UNRECORDED}))
    assert re.search(f"<li>On long simulated paths[^<]* misplaces {longest:.0%}[^<]*{trend}", text)
    assert "The rows were shuffled before clustering" in text
    assert "misclassifies 30% with the hurst measure" in text
