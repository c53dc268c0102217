"""What `covclust cluster` says and draws besides the labels."""

import re
import shlex
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from studies import SECTOR, SIZE, returns_by

import covclust as api
from covclust.cli import cluster, describe
from covclust.cli import cluster_picture as picture
from covclust.core.measures import MEASURES, Entry
from covclust.core.typical import members_by_typicality
from covclust.report.figures import style

RETURNS = returns_by(SIZE)


def described(result):
    rows = re.findall(r"^ +(\d+) +([\d,]+) +(\S+) +(\S+) +(\S+)  (.*)$", result.err, re.MULTILINE)
    return pd.DataFrame(rows, columns=["cluster", "size", "volatility", "H", "correlation", "typical"])


def test_the_figures_are_those_of_the_returns_whatever_is_compared(covclust):
    rough, smooth = (np.diff(api.simulate_mbm([h] * 601, 6, seed=1), axis=0) for h in (0.25, 0.7))
    values = np.hstack([rough[:, 1:] + rough[:, :1], smooth[:, 1:]])
    returns = pd.DataFrame(
        values / values.std(axis=0) * np.linspace([1, 6], [1.5, 8], 5).T.ravel()
    ).add_prefix("S")
    returns.to_csv("data.csv", index=False)
    table = described(covclust("cluster", "data.csv", "-k", 2, "--kind", "returns", "--algorithm", "medoids"))
    d = api.pairwise_dissimilarity(returns.diff())
    for row, group, h in zip(
        table.itertuples(), (returns.iloc[:, :5], returns.iloc[:, 5:]), (0.25, 0.7), strict=True
    ):
        assert row.size == "5"
        assert float(row.volatility) == pytest.approx(group.std().median(), abs=0.006)
        assert float(row.H) == pytest.approx(h, abs=0.05)
        assert float(row.correlation) == pytest.approx((np.corrcoef(group.T).sum() - 5) / 20, abs=0.006)
        assert row.typical == ", ".join(d.loc[group.columns, group.columns].sum().nsmallest(3).index)


def test_a_large_cluster_is_described_without_a_second_matrix():
    generator = np.random.default_rng(0)
    values = generator.standard_normal((30, 3000)) + generator.standard_normal((30, 1)) * np.linspace(
        0, 2, 3000
    )
    d = cdist(values.T, values.T)
    tracemalloc.start()
    members = members_by_typicality(d, np.zeros(3000, int))
    (row,) = describe.rows(members, pd.DataFrame(values))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < d.nbytes / 3
    assert float(row.correlation) == pytest.approx(np.corrcoef(values.T).mean(), abs=0.02)


@pytest.mark.parametrize("measure", MEASURES)
def test_it_says_what_the_measure_compares_and_how_to_ask_each_other_question(measure):
    own, _, others = describe.question(measure).partition(". ")
    assert MEASURES[measure].compares in own
    advised = {MEASURES[name].compares for name in re.findall(r"--measure ([\w-]+)", others)}
    assert advised == {entry.compares for entry in MEASURES.values()} - {MEASURES[measure].compares}


@pytest.mark.parametrize("kind", ["returns", "levels"])
def test_the_advice_for_moving_together_correlates_the_moves(covclust, kind):
    (RETURNS.cumsum() if kind == "levels" else RETURNS).to_csv("data.csv")
    command = ["cluster", "data.csv", "-k", 2, "--kind", kind]
    flags = re.search("move together, give (.*?);", covclust(*command).err)[1].split()
    covclust(*command, *flags, "--matrix", "d.csv")
    expected = api.pairwise_dissimilarity(RETURNS[int(kind == "levels") :], "correlation")
    assert pd.read_csv("d.csv", index_col=0).to_numpy() == pytest.approx(expected.to_numpy())


def test_a_new_measure_is_offered_for_its_question(monkeypatch):
    monkeypatch.setitem(MEASURES, "skew", Entry("skew", "their lopsidedness"))
    assert "by their lopsidedness, give --measure skew" in describe.question("paper")


def test_the_remedy_for_a_lone_outlier_works_as_printed(covclust):
    RETURNS.assign(**{"-Bob's cash": RETURNS["M0"] / 1000}).to_csv("data.csv")
    command = ["cluster", "data.csv", "-k", 2, "--kind", "returns", "--measure", "volatility"]
    remedy = re.search("-Bob's cash is a lone outlier.* give (.*), or try", covclust(*command).err)[1]
    result = covclust(*command, *shlex.split(remedy))
    assert "outlier" not in result.err
    assert described(result)["size"].tolist() == ["6", "6"]


def test_auto_keeps_its_pick_and_says_when_there_may_be_no_groups(covclust):
    command = ["cluster", "data.csv", "-k", "auto", "--kind", "returns", "--measure", "volatility"]
    returns_by(["all"] * 12).to_csv("data.csv")
    result = covclust(*command)
    assert "may be no groups at all" in result.err
    assert len(described(result)) == int(re.search(r"Picked k = (\d)", result.err)[1]) > 1
    returns_by(SECTOR, months=300).to_csv("data.csv")
    assert "no groups" not in covclust(*command).err


def test_auto_says_why_count_clusters_finds_more_and_its_advice_gives_them(covclust):
    sizes = np.repeat([1, 1.5, 40], 12)
    pd.DataFrame(np.random.default_rng(0).standard_normal((300, 36)) * sizes).add_prefix("s").to_csv(
        "data.csv", index=False
    )
    command = ["cluster", "data.csv", "--kind", "increments", "--measure", "volatility"]
    said = covclust(*command, "-k", "auto").err
    assert "Picked k = 2" in said
    advice = re.search(r"groups within groups: .* finds 3 .* give (.*)\.", said)[1]
    assert described(covclust(*command, *advice.split()))["size"].tolist() == ["12"] * 3


def test_each_step_is_announced_for_many_series(covclust, monkeypatch):
    RETURNS.to_csv("data.csv")
    command = ["cluster", "data.csv", "-k", 2, "--kind", "returns"]
    assert "Step" not in covclust(*command).err
    monkeypatch.setattr(cluster, "_MANY", 12)
    assert re.findall(r"Step (\d) of 3", covclust(*command).err) == ["1", "2", "3"]


@pytest.mark.parametrize(("k", "panels", "dated"), [(11, 11, True), (30, 2, False)])
def test_the_picture_shows_each_clusters_series_and_its_legend_fits(covclust, monkeypatch, k, panels, dated):
    figures = []
    monkeypatch.setattr(style, "write", lambda figure, path, **_: figures.append(figure))
    monkeypatch.setattr(picture, "_MOST_POINTS", 100)
    monkeypatch.setattr(picture, "_MOST_PANELS", panels)
    returns = returns_by(["all"] * 150, months=30, names=[f"a long name of series {i}" for i in range(150)])
    returns.to_csv("data.csv", index=dated)
    flags = ["-k", k, "--kind", "returns", "--algorithm", "ward", "--plot", "plot.png"]
    first = described(covclust("cluster", "data.csv", *flags)).iloc[0]

    (figure,) = figures
    style.lay_out(figure)
    above, *below = figure.axes
    legend = above.get_legend()
    box = legend.get_window_extent()
    assert 0 < box.x0 < box.x1 <= figure.bbox.x1
    assert len(legend.get_texts()) == len(below) == panels
    if k == panels:
        *lines, typical = below[0].lines
        assert len(lines) == int(first["size"])
        assert typical.get_ydata() == pytest.approx(
            returns[first["typical"].split(", ")[0]].cumsum().to_numpy()
        )
