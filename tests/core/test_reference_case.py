"""Matrices and labels from an independent implementation and from the authors' own code."""

import json

import numpy as np
import pytest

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


@pytest.mark.parametrize("shape", ["complete", "ragged"])
@pytest.mark.parametrize("measure", ["paper", "plain", "matlab", "log-euclidean"])
def test_matrix(case, shape, measure):
    expected = np.array(case[shape][measure]["matrix"])
    assert abs(dissimilarity_matrix(panel(case, shape), measure) - expected).max() < 1e-9 * expected.mean()


def test_localized_matrix(case):
    expected = np.array(case["complete"]["paper_window_20_windows_41"]["matrix"])
    d = dissimilarity_matrix(panel(case, "complete"), window=20, windows=41)
    assert abs(d - expected).max() < 1e-9 * expected.mean()


@pytest.mark.parametrize("shape", ["complete", "ragged"])
@pytest.mark.parametrize("measure", ["paper", "matlab"])
@pytest.mark.parametrize("algorithm", ["offline", "online"])
def test_labels(case, shape, measure, algorithm):
    increments = panel(case, shape)
    d = dissimilarity_matrix(increments, measure)
    lengths = np.isfinite(increments).sum(axis=0)
    for k, expected in case[shape][measure][algorithm].items():
        assert (
            cluster(d, int(k), algorithm, lengths=lengths, variant=variant_for(measure)).tolist() == expected
        )
