"""Counting groups, and the classical scaling that it rests on."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from covclust.core.counting import count_clusters
from covclust.core.scaling import classical_scaling


def blobs(*sizes, seed=0, metric="euclidean"):
    points = np.random.default_rng(seed).standard_normal((sum(sizes), 2))
    points[:, 0] += 10 * np.repeat(range(len(sizes)), sizes)
    return cdist(points, points, metric)


@pytest.mark.parametrize("sizes", [(40,), (40, 4), (15, 15, 15), (6, 10, 15, 8, 20), (200, 200)])
def test_groups_are_counted(sizes):
    count = count_clusters(blobs(*sizes))
    assert count.k == len(sizes)
    assert (count.p_value < 0.05) == (len(sizes) > 1)
    assert list(count.silhouettes) == list(range(2, 9))


def test_a_small_group_is_found_though_the_silhouette_overlooks_it():
    count = count_clusters(blobs(40, 6, 40))
    assert (max(count.silhouettes, key=count.silhouettes.get), count.k) == (2, 3)


def test_long_clouds_are_not_taken_for_groups():
    clouds = np.random.default_rng(1).standard_normal((20, 25, 2)) * [10, 1]
    assert sum(count_clusters(cdist(cloud, cloud), 3).k == 1 for cloud in clouds) >= 18


def test_the_answer_is_never_above_the_most():
    assert count_clusters(blobs(10, 10, 10, 10, 10, 10), most=3).k <= 3


def test_the_seed_fixes_the_answer_and_the_unit_does_not_matter():
    d = blobs(20)
    first, *same, other = (
        count_clusters(d * unit, 3, seed).p_value for unit, seed in [(1, 0), (1e200, 0), (1e-200, 0), (1, 1)]
    )
    assert same == [first, first]
    assert other != first


@pytest.mark.parametrize(
    "d", [np.zeros((1, 1)), np.zeros((9, 9)), 1 - np.eye(2), 1 - np.eye(3), 1 - np.eye(12)], ids=len
)
def test_a_matrix_without_structure_has_no_groups(d):
    assert count_clusters(d)[:2] == (1, 1.0)


@pytest.mark.parametrize("rounding", [0, 1e-16])
def test_duplicates_are_one_group_each(rounding):
    points = np.repeat([0.0, 1, 2], 8)[:, None] * [1, 0] + np.tile([0, rounding], 12)[:, None] * [0, 1]
    assert count_clusters(cdist(points, points)).k == 3


def test_the_matrix_need_not_be_euclidean():
    for seed in range(3):
        assert count_clusters(blobs(15, 15, 15, metric="cityblock"), seed=seed).k == 3
        squared = count_clusters(blobs(15, 15, 15) ** 2, seed=seed)  # Squares may split a group further.
        assert (max(squared.silhouettes, key=squared.silhouettes.get), squared.p_value) == (3, 0.01)
    random = np.triu(np.random.default_rng(0).uniform(1, 2, (30, 30)), 1)
    assert count_clusters(random + random.T).k == 1


def test_scaling_recovers_points_and_their_spread():
    points = np.random.default_rng(0).standard_normal((20, 2)) * [3, 1]
    found, shares = classical_scaling(cdist(points, points), 3)
    np.testing.assert_allclose(cdist(found, found), cdist(points, points), atol=1e-12)
    variances = np.linalg.eigvalsh(np.cov(points.T))[::-1]
    np.testing.assert_allclose(shares, [*variances / variances.sum(), 0])
