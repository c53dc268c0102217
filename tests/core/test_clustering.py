import numpy as np
import pytest
from core import definitions
from hypothesis import given, settings
from hypothesis import strategies as st

from covclust.core.algorithms.offline import algorithm_1
from covclust.core.algorithms.online import arrival_order, distances_to_clusters, step_weights
from covclust.core.clustering import cluster
from covclust.core.kernels import farthest_first


@st.composite
def problems(draw):
    """A matrix of whole numbers, so that sums are exact, and a k. A small range makes many ties."""
    count = draw(st.integers(2, 14))
    generator = np.random.default_rng(draw(st.integers(0, 2**32)))
    upper = np.triu(generator.integers(0, draw(st.sampled_from([2, 4, 10**6])), (count, count)), 1)
    return (upper + upper.T).astype(float), draw(st.integers(2, count))


@settings(max_examples=300)
@given(problems())
def test_offline_is_algorithm_1(problem):
    assert cluster(*problem, "offline").tolist() == algorithm_1(*problem).tolist()


@settings(max_examples=300)
@given(
    problems(),
    st.sampled_from(["unsquared", "squared", "equal"]),
    st.sampled_from(["paper", "matlab"]),
    st.randoms(),
)
def test_online_is_algorithm_2(problem, beta, variant, random):
    d, k = problem
    lengths = np.array(random.choices([10, 20, 30], k=len(d)), dtype=np.uint8)
    labels = cluster(d, k, "online", lengths=lengths, beta=beta, variant=variant)
    scores = distances_to_clusters(d, k, lengths, beta, variant)
    assert scores[np.arange(len(d)), labels] == pytest.approx(scores.min(axis=1), rel=1e-12)


@settings(max_examples=300)
@given(problems())
def test_medoids_is_pam(problem):
    assert cluster(*problem, "medoids").tolist() == definitions.pam(*problem)


def test_offline_joins_the_nearest_series_not_the_nearest_centre():
    places = np.array([0, 10, 3, 6])
    assert cluster(abs(places[:, None] - places), 2, "offline").tolist() == [0, 1, 0, 0]


def test_paths_arrive_longest_first_and_steps_are_weighted_as_named():
    assert arrival_order(np.array([10, 30, 10, 30], dtype=np.uint8), 4).tolist() == [1, 3, 0, 2]
    assert step_weights("unsquared", 3) == pytest.approx([1 / 2, 1 / 6, 1 / 12])
    assert step_weights("squared", 3) == pytest.approx([1 / 4, 1 / 36, 1 / 144])
    assert step_weights("equal", 3).tolist() == [1, 1, 1]


def test_all_zero_distances():
    d = np.zeros((6, 6))
    assert cluster(d, 3, "offline").tolist() == [0, 1, 2, 0, 0, 0]
    assert cluster(d, 3, "medoids").tolist() == [0, 1, 2, 0, 0, 0]
    assert cluster(d, 3, "online").tolist() == [0] * 6


@pytest.mark.parametrize("algorithm", ["offline", "online", "medoids"])
@pytest.mark.parametrize("unit", [2.0**-900, 2.0**900])
def test_labels_do_not_depend_on_the_unit(algorithm, unit):
    places = np.random.default_rng(0).random(41)
    d = abs(places[:, None] - places)
    assert np.array_equal(cluster(d * unit, 3, algorithm), cluster(d, 3, algorithm))


def test_online_gives_the_same_labels_in_short_calls(monkeypatch):
    places = np.random.default_rng(0).random(60)
    d = abs(places[:, None] - places)
    labels = cluster(d, 4, "online")
    monkeypatch.setattr(farthest_first, "_MOST_READS", 1000)
    assert np.array_equal(cluster(d, 4, "online"), labels)
