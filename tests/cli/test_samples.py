"""The sample files of tests/inputs/expected.tsv that are for `covclust cluster`, and times of day."""

import io
import re
from pathlib import Path

import pandas as pd
import pytest

from covclust import misclassification_rate, read_series

INPUTS = Path(__file__).parents[1] / "inputs"


def table(result):
    return pd.read_csv(io.StringIO(result.out), index_col=0)


def parts_calm_from_wild(result):
    clusters = table(result)["cluster"]
    return misclassification_rate(clusters, clusters.index.str[:4]) == 0


def test_small_units_get_a_remedy_that_parts_calm_from_wild(covclust):
    command = [
        "cluster",
        INPUTS / "small_units.csv",
        "-k",
        2,
        "--kind",
        "increments",
        "--algorithm",
        "medoids",
    ]
    result = covclust(*command)
    assert not parts_calm_from_wild(result)
    remedy = re.search(r"Warning: .* unit.* Give (\S+ \S+),.* by 100\.", result.err)[1]
    assert parts_calm_from_wild(covclust(*command, *remedy.split()))


def test_levels_given_as_increments_get_the_flag(covclust):
    command = ["cluster", INPUTS / "levels_as_increments.csv", "-k", 2, "--measure", "hurst", "--kind"]
    assert re.search("Warning: .* levels.* --kind levels", covclust(*command, "increments").err)
    assert "Warning" not in covclust(*command, "levels").err


@pytest.mark.parametrize("file", ["class_label_first.tsv", "series_in_rows.ts"])
def test_class_labels_are_set_against_the_clusters(covclust, file):
    command = ["cluster", INPUTS / file, "-k"]
    assert covclust(*command, 2).out == covclust(*command, 2, "--kind", "levels").out
    assert "2 classes, 0 of 8 series are misclassified" in covclust(*command, 2).err
    # Of seven clusters of one series, only two can be matched to a class.
    assert "5 of 7 series are misclassified (71%). One cluster of all would misclassify 43%" in (
        covclust(*command, 7, "--exclude", "row 1").err
    )
    read = table(covclust("read", INPUTS / file))
    assert (read.index.name, read.shape, read.iloc[0, 0]) == ("step", (40, 8), 0.0089)


def test_elapsed_time_is_not_clustered(covclust):
    result = covclust("cluster", INPUTS / "time_in_seconds.csv", "-k", 2, "--kind", "increments")
    assert [name[:6] for name in table(result).index] == ["Rate x", "Rate y", "Rate z"]
    assert "Time (s): Left out" in result.err


@pytest.mark.parametrize("file", ["hourly_panel.csv", "hourly_newest_first_long.csv"])
def test_every_command_keeps_the_times_of_day(covclust, monkeypatch, file):
    result = covclust("cluster", INPUTS / file, "-k", 2)
    assert parts_calm_from_wild(result)
    assert "hourly: 94 rows" in result.err  # 96 prices, differenced twice
    assert table(covclust("hurst", INPUTS / file))["observations"].tolist() == [95] * 4

    monkeypatch.setattr("covclust.cli.files._CELLS_AT_ONCE", 1)  # so that a midnight is written alone
    covclust("read", INPUTS / file, "--out", "out.csv")
    assert Path("out.csv").read_text().count(":00:00,") == 96
    pd.testing.assert_frame_equal(read_series("out.csv"), read_series(INPUTS / file))


@pytest.mark.parametrize("folder", ["bare_ohlc", "closes"])
def test_a_file_for_each_instrument_names_its_series(covclust, folder):
    files = sorted((INPUTS / folder).iterdir())
    assert list(table(covclust("cluster", *files, "-k", 2)).index) == [file.stem for file in files]
