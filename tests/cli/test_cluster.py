import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from studies import NAMES, SECTOR, SIZE, returns_by

import covclust as api

RETURNS = returns_by(SIZE)
PRICES = (1 + RETURNS / 100).cumprod()


def labels(result):
    return pd.read_csv(io.StringIO(result.out), index_col="series")["cluster"]


@pytest.mark.parametrize(
    ("table", "flags", "increments"),
    [
        (PRICES, [], (100 * PRICES.pct_change()).diff()),
        (PRICES, ["--series", "returns"], 100 * PRICES.pct_change()),
        (RETURNS, ["--kind", "returns"], RETURNS.diff()),
        (RETURNS / 100, ["--kind", "Returns", "--unit", "fraction"], RETURNS.diff()),
        (PRICES, ["--kind", "spreads", "--unit", "percent"], 100 * PRICES.diff()),
        (RETURNS.cumsum(), ["--kind", "levels"], RETURNS[1:]),
        (RETURNS, ["--kind", "increments"], RETURNS),
    ],
)
def test_each_kind_gives_the_clusters_of_the_public_functions(covclust, table, flags, increments):
    table.to_csv("data.csv")
    expected = api.cluster_offline(api.pairwise_dissimilarity(increments), 5)
    assert labels(covclust("cluster", "data.csv", "-k", 5, *flags)).to_dict() == expected.to_dict()


def test_the_measure_and_the_algorithm_are_passed_on(covclust):
    ragged = RETURNS.mask(np.arange(72)[:, None] < 36 - 3 * np.arange(12))
    ragged.to_csv("data.csv")
    flags = ["--kind", "increments", "--measure", "matlab", "--window", 9, "--algorithm", "online"]
    d = api.pairwise_dissimilarity(ragged, "matlab", window=9)
    expected = api.cluster_online(d, 4, ragged.count(), variant="matlab")
    assert labels(covclust("cluster", "data.csv", "-k", 4, *flags)).to_dict() == expected.to_dict()


def test_it_says_what_it_assumed_and_picked_and_writes_the_files(covclust):
    (1 + returns_by(SECTOR, months=300) / 100).cumprod().to_csv("data.csv")
    flags = ["-k", "auto", "--measure", "volatility", "--out", "out.csv", "--plot", "plot.png"]
    result = covclust("cluster", "data.csv", *flags)
    assert result.out == ""
    assert "Assumed that the values are prices" in result.err
    assert "Picked k = 3" in result.err
    assert api.misclassification_rate(pd.read_csv("out.csv")["cluster"], SECTOR) == 0
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")


def test_a_table_with_no_dates_is_taken_in_row_order(covclust):
    RETURNS.to_csv("dated.csv")
    RETURNS.to_csv("undated.csv", index=False)
    dated, undated = (
        covclust("cluster", f"{n}.csv", "-k", 4, "--kind", "returns") for n in ("dated", "undated")
    )
    assert dated.out == undated.out
    assert "in row order" in undated.err


def test_every_series_is_listed_as_text_and_one_that_is_too_short_gets_no_cluster(covclust):
    PRICES.assign(**{"=1+1": PRICES["M0"][-2:]}).to_csv("data.csv")
    result = covclust("cluster", "data.csv", "-k", 2, "--exclude", "M1")
    assert list(labels(result).index) == ["M0", *NAMES[2:], "'=1+1"]
    assert result.out.endswith("'=1+1,\n")
    assert "=1+1 gets no cluster: it has fewer than 2 increments" in result.err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["-k", 13], "12 series can be compared, too few for 13 clusters"),
        (["--kind", "prices"], "negative, which prices cannot be. Give --kind"),
        (["--frequency", "daily"], "its data are monthly, and cannot be made daily"),
        (["--kind", "levels", "--unit", "bp"], "--unit is for returns and spreads"),
        (["--exclude", "m1"], "Did you mean 'M1'?"),
        (["--windows", 3], "give `window` too"),
        (["--out", "./data.csv"], "would be overwritten"),
        (["--out", "nowhere/out.csv"], "a folder that exists"),
        (["--plot", "plot.txt"], ".png"),
        (["--sheet", "A"], "Leave out the option --sheet"),
    ],
)
def test_a_mistake_gets_one_message_and_changes_nothing(covclust, flags, cause):
    RETURNS.to_csv("data.csv")
    result = covclust("cluster", "data.csv", "-k", 2, "--kind", "returns", *flags, status=1)
    assert cause in result.err.partition("Error: ")[2]
    assert result.out == ""
    assert Path("data.csv").read_text() == RETURNS.to_csv()
