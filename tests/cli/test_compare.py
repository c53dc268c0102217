"""`covclust compare`, on folders of results that the tests write and on those of earlier releases."""

import json
import shutil
from itertools import permutations
from pathlib import Path

import pandas as pd
import pytest
from browser import opened
from hypothesis import given
from hypothesis import strategies as st
from stored_studies import CELL, CLUSTERS, CONFIG, rows_of, verdict, write_study
from studies import ROOT

from covclust.sources.checksums import sha256_of
from covclust.study.differences import Built, Difference

STORED, OUT = ROOT / "tests/workflow/stored", Path("out")
IN_CELL = list(CELL.values())


@pytest.fixture
def compare(covclust):
    """What the command prints, on one line."""
    return lambda *studies: " ".join(covclust("compare", *studies, "--out", OUT).out.split())


def test_the_three_tables_have_their_columns_and_the_page_goes_beside_them(covclust):
    write_study("a", config={"method": {"series": "increments"}})
    write_study("b", CLUSTERS | {"C": 1}, rate=0.5, config={"method": {"series": "returns"}})
    covclust("compare", "a", "reports/b")
    written = {file.name: file.read_text() for file in Path("reports/comparisons/a-vs-b").iterdir()}
    assert "method.series is returns, and was increments" in written.pop("index.html")
    assert written == {
        "settings.csv": "key,a,b\nmethod.series,increments,returns\n",
        "rates.csv": "study,asset,dataset,algorithm,truth,markets,rate\n"
        "a,equity,offline,offline,size,6,0.25\nb,equity,offline,offline,size,6,0.5\n",
        "moves.csv": "study,asset,dataset,algorithm,truth,market,before,after\n"
        "b,equity,offline,offline,size,C,0,1\n",
    }


def test_a_renumbering_is_no_move_and_nor_is_a_market_that_came_or_went(compare):
    write_study("a")
    write_study("b", {"G": 0, "F": 0, "E": 0, "D": 0, "B": 1, "A": 1})
    said = compare("a", "b")
    assert rows_of(OUT / "moves.csv") == []
    assert "equity: the offline dataset gained G, and lost C." in said
    assert "No market moved, in the 1 cell compared." in said


def with_clusters(labels):
    rows = pd.DataFrame([CELL | {"market": f"M{i}", "cluster": label} for i, label in enumerate(labels)])
    none = pd.DataFrame(columns=["asset", "verdict"])
    return Built("", none, rows, none, none, {}, {}, {}, synthetic=False)


@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=12),
    st.permutations(range(4)),
)
def test_the_moves_are_the_fewest_under_any_numbering_and_do_not_depend_on_it(pairs, numbers):
    before, after = zip(*pairs, strict=True)
    fewest = min(sum(then != order[now] for then, now in pairs) for order in permutations(range(4)))
    moves, renamed = (
        Difference.between(with_clusters(before), with_clusters(labels)).moves
        for labels in (after, [numbers[label] for label in after])
    )
    assert len(moves) == fewest
    assert moves.equals(renamed)
    assert [before[int(market[1:])] for market in moves["market"]] == list(moves["before"])


def test_a_new_cluster_gets_a_number_of_its_own(compare):
    write_study("a")
    write_study("b", {"A": 1, "B": 1, "C": 1, "D": 2, "E": 2, "F": 0})
    assert "The number of clusters differs in 1 cell" in compare("a", "b")
    assert rows_of(OUT / "moves.csv") == [["b", *IN_CELL, "F", "1", "2"]]


def test_flips_come_with_their_figures_and_the_weightiest_first(compare):
    def verdicts(found, p, claim):
        test = {"rate": 0.2, "null_rate": 0.4, "p_value": p, "draws": 999}
        return [
            verdict("driver", found, subject="volatility", **test),
            verdict("is robust", "firm", met=3, tried=3),
            verdict("match", found, **test),
            verdict("the paper's main claim", claim, truth=""),
        ]

    write_study("a", verdicts=[*verdicts("found", 0.001, "holds"), verdict("over time", "faded")])
    write_study("b", verdicts=verdicts("not found", 0.105, "does not hold"))
    assert (
        "3 of 4 verdicts flipped. Only one of the two studies judges 1 further question. "
        "The paper's main claim a holds b does not hold Match by size, all assets "
        "a found: 20% against 40% by chance (p < 0.005) b not found: 20% against 40% by chance (p = 0.10) "
        "The page has the other 1."
    ) in compare("a", "b")
    page = (OUT / "index.html").read_text()
    assert "Driver (volatility) by size" in page
    assert "Is robust" not in page


def test_one_asset_flips_once_and_what_was_not_tested_never(compare):
    for name, found in [("a", "found"), ("b", "not found"), ("c", "not tested")]:
        write_study(name, verdicts=[verdict("match", found), verdict("match", found, asset="equity")])
    assert "1 of 1 verdict flipped." in compare("a", "b")
    assert "No verdict is in both studies" in compare("a", "c")


def test_earlier_releases_give_their_headline(compare):
    test = {"rate": 0.3, "null_rate": 0.45, "p_value": 0.02, "draws": 999}
    write_study("new", verdicts=[verdict("match", "not found", **test | {"p_value": 0.3})])
    write_study("pooled", pooled=[{"asset": "", "truth": "size", "found": True} | test])
    write_study("first", evidence=[{"truth": "size", "supported": True, "rate": 0.3, "chance_rate": 0.44}])
    said = compare("new", "pooled", "first")
    assert "pooled found: 30% against 45% by chance (p = 0.020)" in said
    assert "first found: 30% against 44%" in said
    assert "pooled: no verdicts.csv, so only the headline and any claims are compared, by pooled.csv." in said
    assert "by evidence.csv. Its chance is that of permuted labels" in said


def test_stored_results_differ_only_in_what_their_releases_set_differently(compare):
    said = compare(STORED / "3be1728", STORED / "16407dd")
    assert rows_of(OUT / "settings.csv") == [["checks.block", "12", ""]]
    assert rows_of(OUT / "rates.csv")[1] == [
        "3be1728",
        "file",
        "offline",
        "online",
        "size",
        "12",
        "0.4166666667",
    ]
    assert "No market moved, in the 4 cells compared." in said
    assert "cannot tell whether the config, data or code changed" in said


def test_a_published_study_agrees_with_its_copy_but_for_the_claim_that_was_changed(compare):
    copy = Path(shutil.copytree(ROOT / "reports/published/paper", "reports/paper"))
    claims = pd.read_csv(copy / "tables/claims.csv")
    claims.loc[0, "verdict"] = "another verdict"
    claims.to_csv(copy / "tables/claims.csv", index=False)
    shutil.copytree(ROOT / "reports/published/paper", "reports/published/paper")
    said = compare("published/paper", "paper")
    assert "paper, against published/paper The settings and the data files are the same. 1 of " in said
    assert f"The paper's claim “{claims['claim'][0]}”" in said
    assert "All studies agree in the 16 cells." in said


def test_settings_of_three_studies_stand_side_by_side(compare):
    equity = CONFIG["assets"]["equity"]
    write_study(
        "a", config={"simulation": {"seed": 1, "stress": {"repetitions": 5}}}, files={"r.csv": "a" * 64}
    )
    write_study("b", config={"simulation": {"seed": 2}}, files={"r.csv": "b" * 64})
    write_study("key", config={"assets": {"equity": equity | {"exclude": ["É"]}}}, files={"r.csv": "a" * 64})
    assert "Other contents of: r.csv" in compare("a", "b", "key")
    assert (OUT / "settings.csv").read_text().startswith("key,a,b,key\n")
    rows = {key: values for key, *values in rows_of(OUT / "settings.csv")}
    assert rows["simulation.seed"] == ["1", "2", ""]
    assert rows["assets.equity.exclude"] == ["", "", '["É"]']
    assert rows["sha256.r.csv"] == ["a" * 12, "b" * 12, "a" * 12]
    # A section that is switched off is not recorded, and must not be taken for its default.
    assert json.loads(rows["simulation.stress"][0])["repetitions"] == 5
    assert rows["simulation.stress"][1] == ""


def test_other_assets_share_nothing_and_say_so(compare):
    write_study("a")
    write_study("b", cell={"asset": "cds"}, rate=0.5)
    said = compare("a", "b")
    assert "the clusters cannot be compared" in said
    assert "size 25.0% of 6 – cds offline Algorithm 1 size – 50.0% of 6" in said


@pytest.mark.parametrize("rates", [None, {column: [] for column in [*CELL, "markets", "rate"]}])
def test_a_study_without_truths_is_set_against_as_many_clusters(compare, rates):
    write_study("a")
    for name, clusters in [("b", CLUSTERS | {"A": 1}), ("c", CLUSTERS)]:
        write_study(name, clusters, cell={"truth": ""}, config={"truths": None}, misclassification=rates)
    for base in "ac":
        compare(base, "b")
        assert rows_of(OUT / "moves.csv") == [["b", *IN_CELL[:3], "", "A", "0", "1"]]
    assert rows_of(OUT / "rates.csv") == []


def test_simulations_alone_are_compared_at_their_last_steps(compare):
    run = {"case": "monotonic", "measure": "paper", "dataset": "offline", "algorithm": "offline", "se": 0.01}
    for name, last, rate in [("a", 9, 0.3), ("b", 10, 0.2)]:
        steps = [run | {"t": last, "rate": rate}, run | {"t": 2, "rate": 0.7}]
        folder = write_study(name, misclassification=None, assignments=None, simulation=steps)
    (folder / "provenance.json").unlink()
    said = compare("a", "b")
    assert "(t = 9 in a, 10 in b)" in said
    assert "30.0% ± 1.0 20.0% ± 1.0" in said
    assert "b: no provenance.json, so the settings cannot be compared." in said
    assert rows_of(OUT / "rates.csv") == rows_of(OUT / "moves.csv") == rows_of(OUT / "settings.csv") == []


def test_names_stay_text(compare):
    names = ["NA", "=1+1", "'s-Hertogenbosch", "007", "<b>&", 'a,"b"']
    others = {f"M{i}": i % 2 for i in range(20)}
    write_study("a", others | dict.fromkeys(names, 0), cell={"asset": "-x", "truth": "None"})
    write_study("b", others | dict.fromkeys(names, 1), cell={"asset": "-x", "truth": "None"})
    assert "Most often: NA (in 1), =1+1 (in 1), 's-Hertogenbosch (in 1), 007 (in 1)" in compare("a", "b")
    moves = rows_of(OUT / "moves.csv")
    assert [row[5] for row in moves] == ["NA", "'=1+1", *names[2:]]
    assert moves[0][:5] == ["b", "'-x", "offline", "offline", "None"]
    assert "007, &lt;b&gt;&amp;" in (OUT / "index.html").read_text()


def test_synthetic_results_stay_marked(compare):
    write_study("a")
    write_study("b", cell={"data": "synthetic"})
    assert "b: synthetic data" in compare("a", "b")
    assert [row[-1] for row in rows_of(OUT / "rates.csv")] == ["", "synthetic"]


def test_tables_that_were_set_aside_are_named_and_left_out(compare):
    write_study("a", verdicts=[verdict("match", "found")])
    folder = write_study("b", verdicts=[verdict("match", "not found")])
    (folder / "outdated/tables").mkdir(parents=True)
    (folder / "tables/verdicts.csv").rename(folder / "outdated/tables/verdicts.csv")
    said = compare("a", "b")
    assert said.startswith(
        "Warning: b is out of date: what a run has moved to outdated/ is left out (verdicts.csv)"
    )
    assert "flipped" not in said
    assert "<mark>b is out of date" in (OUT / "index.html").read_text()
    said = compare("a", folder / "outdated")
    assert "b/outdated is out of date" in said
    assert "1 of 1 verdict flipped" in said


def test_a_changed_config_or_data_file_outdates_an_earlier_releases_results(compare):
    shutil.copytree(STORED / "16407dd", "project/reports/s")
    for name in ("study.yaml", "sheet.csv", "returns.csv"):
        shutil.copyfile(STORED / name, f"project/{name}")
    write_study("a")
    config, studies = Path("project/study.yaml"), ("a", "project/reports/s")
    assert "s: cannot tell whether the code changed" in compare(*studies)
    config.write_text(config.read_text() + "method: {series: returns}\n")
    assert "s is out of date: its config now differs at method.series." in compare(*studies)
    config.write_text(config.read_text().replace("study: s", "study: another"))
    assert "s: cannot tell whether the config or code changed" in compare(*studies)
    for name in ("sheet.csv", "returns.csv"):
        Path("project", name).write_text((STORED / name).read_text() + "\n")
    assert "s is out of date: its data have changed (markets sheet, returns.csv)." in compare(*studies)


def test_a_new_match_of_a_glob_outdates_a_study(compare):
    Path("r1.csv").write_text("1")
    equity = {"kind": "prices", "sources": [{"path": "r*.csv"}]}
    write_study("a", config={"assets": {"equity": equity}}, files={"r*.csv": sha256_of(Path("r1.csv"))})
    write_study("b")
    assert "out of date" not in compare("a", "b")
    Path("r2.csv").write_text("2")
    assert "a is out of date: its data have changed (r*.csv)" in compare("a", "b")


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("tables/assignments.csv", ",", ";", "must have one column each for asset"),
        ("tables/assignments.csv", "B,0", "A,1", "has two rows for equity, offline, offline, size, A"),
        ("tables/assignments.csv", "B,0", "B", "does not fit the header"),
        ("tables/assignments.csv", "B,0", "B,", "'' is no value of `cluster`"),
        ("tables/assignments.csv", "B,0", "B,0.5", "'0.5' is no value of `cluster`"),
        ("tables/assignments.csv", "B,0", "B,99999999", "'99999999' is no value of `cluster`"),
        ("tables/misclassification.csv", "0.25", "25", "'25' is no value of `rate`"),
        ("provenance.json", "}", "", "is not the record of a study"),
        ("provenance.json", '"files": []', '"files": [1]', "is not the record of a study"),
    ],
)
def test_a_damaged_file_is_named(covclust, file, old, new, cause):
    write_study("a")
    damaged = write_study("b") / file
    damaged.write_text(damaged.read_text().replace(old, new))
    said = covclust("compare", "a", "b", "--out", OUT, status=1).err
    assert str(damaged) in said
    assert cause in said
    assert not OUT.exists()


def test_a_wrong_study_is_refused(covclust):
    write_study("paper")
    assert "Did you mean 'paper'?" in covclust("compare", "paper", "papre", status=1).err
    assert "are the same folder" in covclust("compare", "paper", "reports/paper/", status=1).err
    assert "STUDY" in covclust("compare", "paper", status=2).err


def test_a_folder_and_a_study_of_one_name_are_told_apart(compare):
    shutil.move(write_study("a", rate=0.5), "a")
    write_study("a")
    compare("a", "./a")
    assert [(row[0], row[-1]) for row in rows_of(OUT / "rates.csv")] == [("a", "0.25"), ("./a", "0.5")]


@pytest.mark.parametrize(
    "out", ["reports/a", "reports/c", "reports/c/tables", "link", "mine", "mine/rates.csv"]
)
def test_nothing_but_an_earlier_comparison_is_written_over(covclust, out):
    for name in "abc":
        write_study(name)
    Path("link").symlink_to("reports/c")
    Path("mine").mkdir()
    Path("mine/rates.csv").write_text("my own")
    before = {file: file.read_bytes() for file in Path().rglob("*") if file.is_file()}
    assert "Give --out" in covclust("compare", "a", "b", "--out", out, status=1).err
    assert {file: file.read_bytes() for file in Path().rglob("*") if file.is_file()} == before


def test_a_write_that_fails_leaves_the_earlier_comparison_whole(covclust, compare, monkeypatch):
    for name in "abc":
        write_study(name)
    compare("a", "b")
    before, write_text = {file: file.read_bytes() for file in OUT.iterdir()}, Path.write_text

    def until_the_page(path, *arguments, **options):
        if path.suffix == ".html":
            raise OSError(28, "No space left on device")
        write_text(path, *arguments, **options)

    monkeypatch.setattr(Path, "write_text", until_the_page)
    assert "No space left" in covclust("compare", "a", "c", "--out", OUT, status=1).err
    assert {file: file.read_bytes() for file in OUT.iterdir()} == before


def test_the_page_fits_a_phone(compare):
    compare(ROOT / "reports/published/paper", ROOT / "reports/published/jkp")
    with opened(OUT.absolute() / "index.html", 360) as page:
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert page.locator("#rates tbody tr").count() == 16
