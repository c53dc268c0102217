"""Matrices and labels from an independent implementation and from the authors' own code."""

import json

import numpy as np
import pytest
from core import definitions

from covclust.core.algorithms.offline import algorithm_1
from covclust.core.algorithms.online import algorithm_2
from covclust.core.clustering import cluster, variant_for
from covclust.core.dissimilarity import dissimilarity_matrix


@pytest.fixture(scope="module")
def case(reference):
    return json.loads((reference / "small_case.json").read_text())


def panel(case, shape):
    increments = np.array(case["increments"])
    if shape == "ragged":
        increments[np.arange(len(increments))[:, None] < case["first_row_when_ragged"]] = np.nan
    return increments


both_forms = pytest.mark.parametrize(
    "matrix", [dissimilarity_matrix, definitions.matrix], ids=["fast", "plain"]
)


@both_forms
@pytest.mark.parametrize("shape", ["complete", "ragged"])
@pytest.mark.parametrize("measure", ["paper", "plain", "matlab", "log-euclidean"])
def test_matrix(case, matrix, shape, measure):
    some = slice(None, None, 1 if matrix is dissimilarity_matrix else 4)  # The plain form is slow.
    expected = np.array(case[shape][measure]["matrix"])[some, some]
    assert abs(matrix(panel(case, shape)[:, some], measure) - expected).max() < 1e-9 * expected.mean()


@both_forms
def test_localized_matrix(case, matrix):
    some = slice(None if matrix is dissimilarity_matrix else 2)
    expected = np.array(case["complete"]["paper_window_20_windows_41"]["matrix"])[some, some]
    d = matrix(panel(case, "complete")[:, some], "paper", window=20, windows=41)
    assert abs(d - expected).max() < 1e-9 * expected.mean()


@pytest.mark.parametrize("shape", ["complete", "ragged"])
@pytest.mark.parametrize("measure", ["paper", "matlab"])
def test_labels(case, shape, measure):
    increments, variant = panel(case, shape), variant_for(measure)
    d = dissimilarity_matrix(increments, measure)
    lengths = np.isfinite(increments).sum(axis=0)
    for k, expected in case[shape][measure]["offline"].items():
        assert cluster(d, int(k), "offline").tolist() == algorithm_1(d, int(k)).tolist() == expected
    for k, expected in case[shape][measure]["online"].items():
        assert cluster(d, int(k), "online", lengths=lengths, variant=variant).tolist() == expected
        assert algorithm_2(d, int(k), lengths, "unsquared", variant).tolist() == expected
