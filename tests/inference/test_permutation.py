from itertools import permutations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from covclust.inference import permutation


@given(st.integers(1, 6), st.integers(1, 6), st.integers(1, 15), st.integers(0, 99))
def test_many_rates_at_once_are_those_of_the_best_match(clusters, groups, series, seed):
    generator = np.random.default_rng(seed)
    labels, codes = generator.integers(clusters, size=series), generator.integers(groups, size=(3, series))
    matches = np.array(list(permutations(range(max(clusters, groups)))))
    expected = [(matches[:, labels] != row).mean(axis=1).min() for row in codes]
    assert list(permutation.rates(labels, codes)) == expected


def test_the_permutations_do_not_depend_on_how_many_are_drawn_at_once(monkeypatch):
    labels, codes = np.arange(12) % 3, np.arange(12) // 4
    generator = np.random.default_rng(0)
    one_by_one = np.array([permutation.rates(labels, generator.permutation(codes))[0] for _ in range(50)])
    monkeypatch.setattr(permutation, "_LABELS_AT_ONCE", 7 * 12)
    rate, chance_rate, p_value = permutation.permutation_test(labels, codes, 50, np.random.default_rng(0))
    assert (rate, chance_rate, p_value) == (0.5, one_by_one.mean(), (1 + sum(one_by_one <= 0.5)) / 51)
