from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from covclust.core import comparable
from covclust.core.comparable import comparable_series
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.errors import InputError
from covclust.core.measures import MEASURES


def compare(x, measure="paper"):
    return comparable_series(
        x, measure, window=None, windows=None, names=[f"S{i}" for i in range(x.shape[1])]
    )


def histories(rows, spans):
    starts, stops = np.transpose(spans)
    time = np.arange(rows)[:, None]
    noise = np.random.default_rng(0).standard_normal((rows, len(spans)))
    return np.where((starts <= time) & (time < stops), noise, np.nan)


def defined(x, measure):
    try:
        dissimilarity_matrix(x, measure)
    except InputError:
        return False
    return True


@given(st.integers(0, 10**6), st.sampled_from(["paper", "correlation"]))
def test_no_larger_set_of_series_can_be_compared(seed, measure):
    generator = np.random.default_rng(seed)
    x = np.where(generator.random((10, 8)) < 0.55, generator.integers(0, 4, (10, 8)), np.nan)
    d, kept, left_out = compare(x, measure)
    assert np.array_equal(d, dissimilarity_matrix(x[:, kept], measure))
    assert not any(defined(x[:, columns], measure) for columns in combinations(range(8), len(kept) + 1))
    assert all(f"S{column}" in " ".join(left_out) for column in set(range(8)) - set(kept))


def test_the_series_with_most_conflicts_is_not_always_the_one_to_go():
    # Each pair has two rows of its own, except along a spider with three legs of two: 0 is its body.
    conflicts = {(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 6)}
    pairs = [pair for pair in combinations(range(7), 2) if pair not in conflicts]
    observed = np.repeat([[column in pair for column in range(7)] for pair in pairs], 2, axis=0)
    assert compare(np.where(observed, 1.0, np.nan)).kept.tolist() == [0, 4, 5, 6]


@pytest.mark.parametrize("measure", MEASURES)
def test_of_two_series_that_never_meet_the_shorter_goes_under_any_measure(measure):
    for spans, kept in ([(0, 60), (80, 200)], [0, 2]), ([(0, 120), (140, 200)], [0, 1]):
        found = compare(histories(200, [(0, 200), *spans]), measure)
        assert found.kept.tolist() == kept
        assert "shares fewer than 2 rows" in found.left_out[0]


def test_thousands_of_conflicts_between_unbroken_histories_still_cost_the_fewest():
    starts = np.random.default_rng(1).integers(0, 300, 600)
    x = histories(400, np.column_stack([starts, starts + np.random.default_rng(2).integers(2, 150, 600)]))
    found = compare(x, "volatility")
    assert len(found.kept) == np.isfinite(x[1:] + x[:-1]).sum(axis=1).max()
    assert len(found.left_out) == 1


@pytest.mark.parametrize("retries", [1, 3])
def test_a_series_that_is_pegged_while_others_live_goes_alone(monkeypatch, retries):
    monkeypatch.setattr(comparable, "_MOST_RETRIES", retries)
    x = histories(100, [(0, 100), (0, 100), (60, 100), (70, 100)])
    x[50:, 1] = 0
    found = compare(x, "correlation")
    assert found.kept.tolist() == [0, 2, 3]
    assert "constant on the rows they share" in found.left_out[0]
    assert found.left_out[0].endswith("(S1 with S2, S3).")
