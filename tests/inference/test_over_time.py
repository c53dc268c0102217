import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from covclust.inference.over_time import renumbered, steadied


def test_clusters_keep_their_numbers_while_series_come_and_go():
    labels = np.array([[0, 0, 1, 2], [2, 2, 1, 0], [-1, -1, -1, -1], [1, 1, 0, -1]])
    assert steadied(labels, 3).tolist() == [[0, 0, 1, 2], [0, 0, 1, 2], [-1] * 4, [0, 0, 1, -1]]


def test_a_series_that_moves_is_the_only_change():
    labels = np.array([[0, 0, 0, 1, 1, 1], [1, 1, 0, 0, 0, 0], [0, 1, 1, 1, 1, 1]])
    assert (np.diff(steadied(labels, 2), axis=0) != 0).sum(axis=1).tolist() == [1, 1]


@given(st.integers(1, 5), st.integers(0, 999))
def test_renumbering_keeps_the_partition_and_undoes_a_permutation(k, seed):
    generator = np.random.default_rng(seed)
    labels, other = generator.integers(-1, k, size=(2, 12))
    found = renumbered(labels, other, k)
    assert ((found[:, None] == found) == (labels[:, None] == labels)).all()
    assert ((found == -1) == (labels == -1)).all()
    permuted = np.where(labels < 0, -1, generator.permutation(k)[labels])
    assert (renumbered(permuted, labels, k) == labels).all()
