"""The warning that the unit decides the clusters, in the command and in Python, and its remedies."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from studies import SIZE, returns_by

import covclust as api

PERCENT = returns_by(SIZE, months=120)


def wrong(result):
    return api.misclassification_rate(pd.read_csv(io.StringIO(result.out))["cluster"], SIZE)


@pytest.mark.parametrize(
    ("kind", "table", "remedies"),
    [
        ("increments", PERCENT / 100, 2),
        ("increments", PERCENT * 1e5, 2),
        ("levels", PERCENT.cumsum() / 1e7, 2),
        ("returns", PERCENT / 100, 2),
        ("prices", (1 + PERCENT / 1e4).cumprod(), 1),
    ],
)
def test_each_remedy_of_the_command_ends_the_warning_and_finds_the_groups(covclust, kind, table, remedies):
    series = "increments" if kind == "levels" else "returns"
    command = ["cluster", "data.csv", "-k", 2, "--kind", kind, "--series", series, "--algorithm", "medoids"]
    table.to_csv("data.csv")
    result = covclust(*command)
    assert wrong(result) > 0.1
    (warning,) = re.findall("Warning: The paper measure depends on the unit.*", result.err)

    results = [covclust(*command, *flag) for flag in re.findall(r"(--\w+) ([\w-]+)", warning)]
    for factor in re.findall(r"multiply the values by (\S+)\.", warning):
        (table * float(factor)).to_csv("data.csv")
        results.append(covclust(*command))
    assert [(wrong(result), "on the unit" in result.err) for result in results] == [(0, False)] * remedies


def by_function(x, **options):
    return api.cluster_medoids(api.pairwise_dissimilarity(x, **options), 2)


def by_estimator(x, **options):
    with pytest.warns(UserWarning, match="no cluster"):
        return api.SeriesClustering(**options).fit_predict(x.reindex(columns=["empty", *x]).T)[1:]


@pytest.mark.parametrize("window", [None, 60])
@pytest.mark.parametrize("clusters", [by_function, by_estimator])
def test_python_logs_one_warning_whose_remedies_work(caplog, clusters, window):
    clusters(PERCENT / 100, window=window)
    (record,) = caplog.records
    assert (record.name, record.levelname) == ("covclust", "WARNING")
    factor, measure = re.search(r'by (\S+), or pass measure="(.*)"', record.getMessage()).groups()
    caplog.clear()
    assert api.misclassification_rate(clusters(PERCENT / 100 * float(factor), window=window), SIZE) == 0
    assert api.misclassification_rate(clusters(PERCENT / 100, measure=measure, window=window), SIZE) == 0
    assert not caplog.records


@pytest.mark.parametrize(
    ("increments", "measure"),
    [
        (PERCENT, "paper"),
        (returns_by(SIZE, months=2500) / 6, "paper"),  # like currencies' daily percent returns
        (PERCENT * 20, "paper"),  # like basis points
        ((PERCENT + 30) / 1e4, "paper"),  # every covariance is positive, so the unit cancels
        (PERCENT * 0, "paper"),
        (PERCENT * np.repeat([1e-130, 1e130], [11, 1]), "paper"),  # no unit suits them all
        (PERCENT / 100, "matlab"),
    ],
)
def test_it_is_silent_on_ordinary_units_and_where_no_unit_would_help(caplog, increments, measure):
    api.pairwise_dissimilarity(increments, measure)
    assert not caplog.records
