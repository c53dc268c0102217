"""The manual's worked example runs, prints what the page shows, and bears out what the page says of it."""

import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

from covclust import misclassification_rate

ROOT = Path(__file__).parents[2]
NUMBER = r"-?\d+\.\d+"


def blocks(language):
    return re.findall(
        rf"```{language}\n(.*?)```", (ROOT / "docs/example.md").read_text(encoding="utf-8"), re.DOTALL
    )


def words_and_numbers(line):
    line = line.partition("(p = ")[0]  # A p-value moves with the random draws.
    return re.sub(NUMBER, "#", line).split(), [float(number) for number in re.findall(NUMBER, line)]


def test_the_worked_example(covclust, real_data):
    shutil.copy(real_data / "msci/usd2.xls", ".")
    shutil.copy(ROOT / "config/markets.tsv", ".")
    tables = []
    for command, shown in zip(blocks("sh"), blocks("text"), strict=True):
        result = covclust(*shlex.split(command)[1:])
        printed = [words_and_numbers(line) for line in result.err.splitlines()]
        for words, numbers in map(words_and_numbers, shown.splitlines()):
            assert (words, pytest.approx(numbers, abs=0.02)) in printed
        tables.append(pd.read_csv("labels.csv", index_col="series"))

    sure, by_date = tables[3], pd.read_csv("by_date.csv", index_col="date")
    assert (by_date[["USA", "SWITZERLAND"]] == 0).all(axis=None)
    assert by_date[["BRAZIL", "TURKEY"]].min().tolist() == [1, 1]
    assert by_date["SPAIN"]["2012-01"] == 0
    assert (by_date["SPAIN"]["2013":] == 1).all()
    assert "Have they changed?" in Path("clusters.html").read_text(encoding="utf-8")

    python = {}
    with pytest.warns(UserWarning, match="Left out 2 series without a group"):
        exec(blocks("python")[0], python)
    developed = python["groups"].rename(str.upper).eq("developed").reindex(sure.index, fill_value=False)
    assert set(sure["confidence"].nsmallest(5).index) == set(sure.index[developed & (sure["cluster"] == 1)])
    assert (python["match"].rate, python["match"].p_value) == pytest.approx((8 / 47, 0.001))
    assert python["sure"].labels.tolist() == sure["cluster"].tolist()
    assert python["sure"].confidence.tolist() == pytest.approx(sure["confidence"].tolist(), abs=0.001)
    latest = python["by_date"].tail(len(by_date)).to_numpy()
    assert misclassification_rate(latest.ravel(), by_date.fillna(-1).to_numpy().ravel()) == 0
