import io
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist
from studies import NAMES, SECTOR, SIZE, returns_by

import covclust as api

INPUTS = Path(__file__).parents[1] / "inputs"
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


@pytest.mark.parametrize("k", [2, 5, 9])
def test_ward_on_correlations_gives_scipys_labels(covclust, k):
    PRICES.to_csv("data.csv")
    flags = ["--measure", "correlation", "--series", "returns", "--algorithm", "ward"]
    tree = linkage(np.sqrt(2 * pdist(RETURNS[1:].T, "correlation")), "ward")
    assert (labels(covclust("cluster", "data.csv", "-k", k, *flags)) + 1).tolist() == list(
        fcluster(tree, k, "maxclust")
    )


@pytest.mark.parametrize("kind", ["prices", "returns", "spreads", "levels"])
def test_hurst_takes_the_paths_increments_and_leaves_out_short_and_stale_series(covclust, kind):
    moves = np.hstack([np.diff(api.simulate_mbm([h] * 401, 4, seed=0), axis=0) for h in (0.2, 0.8)])
    moves = pd.DataFrame(
        moves / moves.std(axis=0), pd.bdate_range("2020", periods=400, name="date"), NAMES[:8]
    )
    moves = moves.assign(short=moves["M0"][-10:], stale=moves["M1"].where(np.arange(400) % 9 == 0, 0))
    table = {"prices": (1 + moves / 100).cumprod(), "returns": moves}.get(kind, 900 + moves.cumsum())
    table.to_csv("data.csv")
    result = covclust("cluster", "data.csv", "-k", 2, "--kind", kind, "--measure", "HURST")
    assert api.misclassification_rate(labels(result)[:8], np.arange(8) // 4) == 0
    assert labels(result)[8:].isna().tolist() == [True, True]
    assert "short gets no cluster: it has fewer than" in result.err
    assert re.search("stale gets no cluster: .*zero", result.err)


def test_it_says_what_it_assumed_and_picked_and_writes_the_files(covclust):
    (1 + returns_by(SECTOR, months=300) / 100).cumprod().to_csv("data.csv")
    flags = ["-k", "auto", "--measure", "volatility", "--out", "out.csv", "--plot", "plot.png"]
    result = covclust("cluster", "data.csv", *flags)
    assert result.out == ""
    assert "Assumed that the values are prices" in result.err
    assert "Picked k = 3" in result.err
    assert api.misclassification_rate(pd.read_csv("out.csv")["cluster"], SECTOR) == 0
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("command", [["cluster", "-k", 2], ["read"]])
def test_several_files_give_what_their_glob_gives_and_are_never_overwritten(covclust, command):
    files = [f"{name}.csv" for name in NAMES]
    for name, file in zip(NAMES, files, strict=True):
        PRICES[name].rename("Close").to_csv(file)
    result = covclust(*command, *files)
    assert result.out == covclust(*command, "M*.csv").out
    assert set(re.findall(r"M\d+", result.out)) == set(NAMES)
    assert "would be overwritten" in covclust(*command, *files, "--out", files[-1], status=1).err


def test_the_matrix_is_that_of_the_series_with_a_cluster_to_the_last_digit(covclust, monkeypatch):
    monkeypatch.setattr("covclust.cli.files._CELLS_AT_ONCE", 50)
    table = RETURNS.round(3).rename(columns={"M0": "series", "M1": "=1+1"})
    table.assign(empty=np.nan).to_csv("data.csv")
    covclust("cluster", "data.csv", "-k", 2, "--kind", "increments", "--matrix", "d.csv")
    written = pd.read_csv("d.csv", index_col=0, dtype=str).map(float)
    assert list(written.index) == ["series", "'=1+1", *NAMES[2:]]
    assert list(written.columns[1:]) == list(written.index[1:])
    assert np.array_equal(written, api.pairwise_dissimilarity(table))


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


def test_a_reason_that_applies_to_many_series_is_given_once(covclust):
    PRICES.join(pd.DataFrame({f"new{i}": PRICES["M0"][-2:] for i in range(50)})).to_csv("data.csv")
    result = covclust("cluster", "data.csv", "-k", 2)
    assert labels(result).isna().sum() == 50
    assert result.err.count("no cluster") == 1
    assert "50 series get no cluster: new0, new1" in result.err


@pytest.mark.parametrize(
    ("file", "without", "reason"),
    [
        ("delisted_and_new.csv", "NEW", "(NEW with GONE1, GONE2, GONE3)"),
        ("empty_column.csv", "DEAD", "DEAD gets no cluster: it has fewer than 2 increments"),
    ],
)
def test_one_series_does_not_stop_the_rest(covclust, file, without, reason):
    result = covclust("cluster", INPUTS / file, "-k", 2)
    found = labels(result)
    assert list(found.index) == list(pd.read_csv(INPUTS / file).columns[1:])
    assert list(found.index[found.isna()]) == [without]
    assert reason in result.err
    assert (
        found.dropna().to_dict()
        == labels(covclust("cluster", INPUTS / file, "-k", 2, "--exclude", without)).to_dict()
    )


@pytest.mark.parametrize(
    ("file", "control", "facts"),
    [
        ("jump_pence_daily.csv", "control_no_jump.csv", ["CALM1", "2022-01-31", "48.44", "0.48"]),
        ("jump_reverse_split_monthly.csv", "control_no_split.csv", ["CALM1", "2020-04", "47.72", "471.4"]),
    ],
)
def test_a_jump_that_would_decide_the_clusters_gets_a_warning(covclust, file, control, facts):
    (warning,) = re.findall("Warning.*", covclust("cluster", INPUTS / file, "-k", 2).err)
    assert [fact for fact in facts if fact not in warning] == []
    assert not re.search(
        "warning|jump|outlier", covclust("cluster", INPUTS / control, "-k", 2).err, re.IGNORECASE
    )


def test_the_count_of_quotes_taken_as_missing_covers_every_run(covclust):
    flags = ["-k", 2, "--kind", "spreads", "--unit", "percent"]
    assert re.search(r"\b12 .*missing", covclust("cluster", INPUTS / "negative_two_runs.csv", *flags).err)


@pytest.mark.parametrize("flags", [["--missing", "-999|-1"], ["--missing=-999|-1"]])
def test_a_flags_value_may_start_with_a_dash(covclust, flags):
    PRICES.to_csv("clean.csv")
    pd.concat(
        [PRICES, PRICES[-1:].shift(freq="ME").assign(**dict.fromkeys(NAMES, -999)).assign(M0=-1)]
    ).to_csv("coded.csv")
    result = covclust("cluster", "coded.csv", *flags, "-k2")
    assert result.out == covclust("cluster", "clean.csv", "-k", 2).out
    assert "code for no value" in result.err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["-k", 13], "12 series can be compared, too few for 13 clusters"),
        (["--kind", "prices"], "negative, which prices cannot be. Give --kind"),
        (["--frequency", "daily"], "its data are monthly, and cannot be made daily"),
        (["--kind", "levels", "--unit", "bp"], "--unit is for returns and spreads"),
        (["--exclude", "m1"], "Did you mean 'M1'?"),
        ([f"--exclude={name}" for name in NAMES], "--exclude leaves no series"),
        (["--windows", 3], "give `window` too"),
        (["--out", "./data.csv"], "would be overwritten"),
        (["--out", "nowhere/out.csv"], "a folder that exists"),
        (["--out", "a.csv", "--matrix", "b.csv", "--plot", "./b.csv"], "b.csv is named for two outputs"),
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


def test_the_command_and_the_functions_need_no_posix(covclust):
    script = """
import os, sys
sys.modules.update(dict.fromkeys(["resource", "fcntl", "pwd", "grp", "termios", "sklearn"]))
for name in "fork", "sched_getaffinity":
    vars(os).pop(name, None)
from covclust import *
from covclust.cli import main
sys.exit(main(["cluster", "data.xlsx", "-k", "auto", "--plot", "plot.png"]))
"""
    PRICES.to_excel("data.xlsx")
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert run.stdout == covclust("cluster", "data.xlsx", "-k", "auto").out


@pytest.mark.parametrize("measure", ["paper", "correlation"])
@pytest.mark.parametrize("factors", [[1, 1, 1, 1, 1], [1, 2, 3, 5, 7]])
def test_copies_of_one_series_are_not_called_outliers(covclust, measure, factors):
    pd.DataFrame({name: PRICES["M0"] * by for name, by in zip("ABCDE", factors, strict=True)}).to_csv("a.csv")
    said = covclust("cluster", "a.csv", "-k", 3, "--measure", measure).err
    assert "outlier" not in said
    assert re.search("cannot tell [A-E] from [A-E]", said)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["prices", "levels", "increments"])
def test_one_huge_cell_costs_only_its_own_series(covclust, kind):
    PRICES.assign(M3=PRICES["M3"].mask(np.arange(72) == 30, 1e300)).to_csv("data.csv")
    command = ["cluster", "data.csv", "-k", 2, "--kind", kind]
    result = covclust(*command)
    assert "M3 gets no cluster: its largest increment is of size 1e+30" in result.err
    assert labels(result).dropna().to_dict() == labels(covclust(*command, "--exclude", "M3")).to_dict()


def test_a_tolerance_reaches_the_matrix_and_bounds_its_error(covclust):
    long = returns_by(SIZE, months=1500).reset_index(drop=True)
    long.to_csv("data.csv", index=False)
    command = ["cluster", "data.csv", "-k", 2, "--kind", "increments", "--tolerance"]
    covclust(*command, "1e-3", "--matrix", "d.parquet")
    exact, rough = api.pairwise_dissimilarity(long), api.pairwise_dissimilarity(long, tolerance=1e-3)
    assert pd.read_parquet("d.parquet").to_numpy() == pytest.approx(rough.to_numpy(), rel=1e-11)
    assert 1e-9 < abs(rough - exact).max(axis=None) / exact.mean(axis=None) <= 1e-3
    assert "such as 1e-4" in covclust(*command, "nan", status=2).err
