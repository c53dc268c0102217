"""The manual's worked example runs, prints what the page shows, and finds the groups that it invented."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from covclust import misclassification_rate

DOCS = Path(__file__).parents[2] / "docs"
NUMBER = r"-?\d+\.\d+"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def words_and_numbers(line):
    line = line.partition("(p = ")[0]  # A p-value moves with the random draws.
    return re.sub(NUMBER, "#", line).split(), [float(number) for number in re.findall(NUMBER, line)]


def test_the_worked_example(covclust):
    exec(blocks("example.md", "python")[0], {})
    found = []
    for command, shown in zip(blocks("example.md", "sh"), blocks("example.md", "text"), strict=True):
        result = covclust(*shlex.split(command)[1:])
        printed = [words_and_numbers(line) for line in (result.out + result.err).splitlines()]
        for words, numbers in map(words_and_numbers, shown.splitlines()):
            assert (words, pytest.approx(numbers, abs=0.02)) in printed
        found.append(pd.read_csv("labels.csv", index_col="series")["cluster"])

    first, by_size, by_sector, *_ = found
    assert misclassification_rate(first, first.index == "cash") == 0
    assert misclassification_rate(by_size, by_size.index.str.contains("wild")) == 0
    assert misclassification_rate(by_sector, by_sector.index.str[:4]) == 0

    names = {}
    exec(blocks("commands.md", "python")[0], names)
    assert misclassification_rate(names["labels"][1:], by_sector.to_numpy()) == 0
