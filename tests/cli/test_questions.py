"""`--groups`, `--confidence`, `--over-time` and `--report` give the answers of the public functions."""

import html
import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from browser import opened
from scipy.spatial.distance import pdist, squareform

import covclust as api
from covclust.cli import questions
from covclust.cli.groups_file import read_groups
from covclust.cli.page.figures import tree

NAMES = ["007", "=1+1", "<b>A&B</b>", "Nestlé", *"EFGHIJKL"]
SIZES = np.tile([2.0, 5.0], 6)
RETURNS = pd.DataFrame(
    np.random.default_rng(0).standard_normal((100, 12)) * SIZES,
    pd.date_range("2010", periods=100, freq="ME", name="date"),
    NAMES,
)
RETURNS.loc["2015":, "E"] *= 4
PRICES = (1 + RETURNS / 100).cumprod().assign(F=lambda prices: prices["F"][30:])
CHANGES = (100 * PRICES.pct_change()).diff()[2:]
GROUPS = pd.Series(np.where(SIZES > 2, "wild", "NA"), NAMES, name="size").rename_axis("name")
COMMAND = ["cluster", "data.csv", "--algorithm", "medoids"]


@pytest.fixture(autouse=True)
def files(covclust, monkeypatch):
    monkeypatch.setattr(questions, "DRAWS", 39)
    monkeypatch.setattr(questions, "RESAMPLES", 20)
    PRICES.to_csv("data.csv")
    GROUPS[::-1].to_csv("groups.csv")


@pytest.mark.parametrize(
    ("flags", "increments", "measure", "null"),
    [
        ([], (100 * PRICES.pct_change()).diff(), "paper", "changes of Gaussian noise"),
        (["--series", "returns"], 100 * PRICES.pct_change(), "paper", ": Gaussian noise"),
        (["--measure", "correlation"], CHANGES, "correlation", "39 permutations"),
    ],
)
def test_the_match_and_the_confidence_are_those_of_the_functions(covclust, flags, increments, measure, null):
    result = covclust(*COMMAND, *flags, "--groups", "groups.csv", "--confidence")
    match = api.match_groups(increments, GROUPS, measure, draws=39)
    assert f"{match.rate:.0%} of 12 series are misclassified, against {match.chance_rate:.0%}" in result.err
    assert float(re.search(r"by chance \(p = (.*)\)", result.err)[1]) == pytest.approx(
        match.p_value, abs=0.006
    )
    assert ("do not clearly match" in result.err) == (measure == "correlation")
    assert null in result.err
    table, sure = (
        pd.read_csv(io.StringIO(result.out)),
        api.cluster_confidence(increments, 2, measure, resamples=20),
    )
    assert table["cluster"].tolist() == match.labels.tolist()
    assert table["confidence"].tolist() == sure.confidence.tolist()


def test_groups_never_change_the_clusters(covclust):
    GROUPS.drop("L").mask(lambda groups: groups.index == "K", "#N/A").to_csv("groups.csv")
    result = covclust(*COMMAND, "-k", 3, "--groups", "groups.csv")
    assert result.out == covclust(*COMMAND, "-k", 3).out
    assert "of 10 series are misclassified" in result.err
    assert "for want of a group: K, L." in result.err


@pytest.mark.parametrize("span", [None, 30])
def test_over_time_is_that_of_the_function_with_the_numbers_of_the_clusters(covclust, span):
    flags = [
        "-k",
        2,
        "--measure",
        "volatility",
        "--over-time",
        "time.csv",
        *(["--span", span] if span else []),
    ]
    result = covclust("cluster", "data.csv", "--algorithm", "ward", *flags)
    written = pd.read_csv("time.csv", index_col="date").fillna(-1)
    expected = api.cluster_over_time(CHANGES, 2, "volatility", "ward", span=span)[(span or 24) - 1 :]
    assert written.index.tolist() == expected.index.strftime("%Y-%m").tolist()
    assert np.array_equal(written < 0, expected < 0)
    assert api.misclassification_rate(written.to_numpy().ravel(), expected.to_numpy().ravel()) == 0
    assert written.iloc[-1].tolist() == pd.read_csv(io.StringIO(result.out))["cluster"].tolist()
    moved = expected.where(expected >= 0).nunique() > 1
    assert moved["E"]
    assert f"to 2018-04, {moved.sum()} of 12 series changed cluster" in result.err


def test_many_dates_are_thinned_and_undated_rows_numbered(covclust, monkeypatch):
    monkeypatch.setattr(questions, "_MOST_DATES", 10)
    RETURNS.iloc[:, 3:].to_csv("data.csv", index=False)
    result = covclust(*COMMAND, "-k", 2, "--kind", "increments", "--over-time", "time.parquet")
    assert "One date in 10 was clustered" in result.err
    assert np.diff(pd.read_parquet("time.parquet")["step"].astype(int)).tolist() == [10] * 7


@pytest.mark.parametrize(
    "text",
    [
        "a,x\nb,y\nc,x\n",
        "My list\n\nticker;name;sector\nz;Zed;w\nC ;Sea;x\nB;Bee;y\nA;Ay;X\nA;Ay;x\nSource: mine\n",
        ",group,series,year\n0,x,a,2020\n1,y,b,2020\n2,x,c,2020\n",
    ],
)
def test_a_groups_file_may_have_any_columns_in_any_order(text):
    Path("groups.csv").write_text(text)
    assert read_groups(Path("groups.csv"), list("abcd")).of == {"a": "x", "b": "y", "c": "x"}


def test_one_of_several_groupings_must_be_named_and_our_own_labels_will_do(covclust):
    GROUPS.to_frame().assign(Half=np.arange(12) // 6).to_excel("groups.xlsx")
    command = [*COMMAND, "--measure", "volatility", "--groups", "groups.xlsx"]
    assert "Give --group-column with one of: size, Half." in covclust(*command, status=1).err
    assert "do not clearly match" in covclust(*command, "--group-column", "half", "--out", "labels.csv").err
    assert ": 0% of 12 series are misclassified" in covclust(*command[:-1], "labels.csv").err


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("a,x\nb,y\n", [], "groups.csv: no column names the series, which are '007'"),
        ("E,x\nF,x\nG,x\n", [], "no column puts the series in groups"),
        ("E,x\nF,x\nG,y\nE,y\n", [], "rows 1 and 4 give 'E' different groups"),
        ("E,x\nF,x\nG,\n", [], "are in 1 group"),
        ("name,sector\nE,x\nF,x\nG,y\n", ["--group-column", "sektor"], "Did you mean 'sector'"),
        ("", [], "it is empty"),
        (None, ["--out", "groups.csv"], "would be overwritten"),
        (None, ["--report", "page.pdf"], "End its name in .html"),
        (
            None,
            ["--over-time", "time.csv", "--span", 99],
            "--over-time: The span of 99 is more than the 98 rows",
        ),
    ],
)
def test_a_mistake_gets_one_message_and_writes_nothing(covclust, text, flags, cause):
    if text is not None:
        Path("groups.csv").write_text(text)
    result = covclust(*COMMAND, "--groups", "groups.csv", *flags, status=1)
    assert cause in result.err.partition("Error: ")[2]
    assert (result.out, len(list(Path().iterdir()))) == ("", 2)


@pytest.mark.parametrize("flags", [[], ["-k", 2, "--span", 30], ["-k", 2, "--group-column", "size"]])
def test_a_flag_that_needs_another_says_so(covclust, flags):
    assert re.search("error: .* (is required|needs --)", covclust(*COMMAND, *flags, status=2).err)


def test_the_report_holds_all_that_was_said_as_text_and_fits_a_phone(covclust):
    result = covclust(*COMMAND, "--groups", "groups.csv", "--report", "page.html")
    assert result.out == covclust(*COMMAND, "-k", 2).out
    page = Path("page.html").read_text(encoding="utf-8")
    assert "<b>A&B" not in page
    for_the_terminal = r" *(cluster|\d) |Cluster \d holds|The paper measure groups|Wrote"
    said = [line for line in result.err.splitlines() if not re.match(for_the_terminal, line)]
    assert len(said) > 12
    assert [line for line in said if line not in html.unescape(page)] == []
    with opened(Path("page.html").resolve(), 360) as shown:
        assert shown.evaluate("document.documentElement.scrollWidth") == 360
        assert shown.locator("img").count() == 3
        assert sorted(shown.locator("#series td:first-child").all_inner_texts()) == sorted(NAMES)


@pytest.mark.parametrize(
    ("rows", "limit", "cause"), [(20, 1e8, "On no date can"), (100, 10, "On so much data")]
)
def test_a_report_says_which_answers_it_lacks(covclust, monkeypatch, rows, limit, cause):
    monkeypatch.setattr(questions, "_MOST_UNASKED", limit)
    PRICES[:rows].to_csv("data.csv")
    covclust(*COMMAND, "-k", 2, "--report", "page.html")
    page = Path("page.html").read_text(encoding="utf-8")
    assert cause in page
    assert "Have they changed?" not in page


def test_the_tree_keeps_each_cluster_whole_and_joins_them_at_their_mean_dissimilarity():
    d, labels = squareform(pdist(RETURNS.T)), np.arange(12) % 3 // 2
    order, branches = tree(d, labels)
    assert np.count_nonzero(np.diff(labels[order])) == 1
    assert branches[-1, 1, 0] == pytest.approx(d[labels == 0][:, labels == 1].mean())
