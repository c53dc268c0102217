import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from covclust.core.scores import adjusted_rand_index, matched_groups, misclassified_count, silhouette_widths

labelled = st.lists(st.tuples(st.integers(0, 3), st.integers(0, 4)), min_size=2, max_size=14).map(
    np.transpose
)


@settings(max_examples=150)
@given(labelled)
def test_the_match_is_the_first_best_of_all_permutations(pairs):
    labels, groups = pairs
    present = sorted(set(groups))
    matches = itertools.permutations(present + [-1] * (4 - len(present)), 4)
    best = np.array(max(matches, key=lambda match: (np.array(match)[labels] == groups).sum()))
    assert matched_groups(labels, groups, 4).tolist() == best.tolist()
    assert misclassified_count(labels, groups) == (best[labels] != groups).sum()


def test_thirty_clusters_are_matched():
    names = np.random.default_rng(0).permutation(30)
    labels = np.arange(90) % 30
    assert np.array_equal(matched_groups(labels, names[labels], 30), names)


@given(labelled)
def test_adjusted_rand_index_agrees_with_counting_pairs(pairs):
    labels, groups = pairs
    together = np.array([(a[0] == b[0], a[1] == b[1]) for a, b in itertools.combinations(pairs.T, 2)])
    by_chance, most = together.mean(axis=0).prod(), together.mean()
    expected = (together.all(axis=1).mean() - by_chance) / (most - by_chance) if most > by_chance else 1
    assert adjusted_rand_index(labels, groups) == pytest.approx(expected, abs=1e-12)


def test_silhouette_widths_by_hand():
    places = np.array([0.0, 1, 4, 6, 20])
    d = abs(places[:, None] - places)
    widths = silhouette_widths(d, np.array([0, 0, 2, 2, 5]))
    assert widths == pytest.approx([1 - 1 / 5, 1 - 1 / 4, 1 - 2 / 3.5, 1 - 2 / 5.5, 0])


def test_silhouette_widths_are_zero_when_nothing_separates():
    assert not silhouette_widths(1 - np.eye(3), np.zeros(3, int)).any()
    assert not silhouette_widths(np.zeros((4, 4)), np.array([0, 0, 1, 1])).any()
