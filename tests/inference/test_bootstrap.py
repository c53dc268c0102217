import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from covclust.core.errors import InputError
from covclust.inference import bootstrap


@given(st.integers(2, 100), st.integers(1, 30), st.integers(0, 99))
def test_bootstrap_rows_come_in_whole_blocks(months, block, seed):
    rows = bootstrap.block_rows(months, block, np.random.default_rng(seed))
    assert len(rows) == months
    assert all(rows[i] == (rows[i - 1] + 1) % months for i in range(months) if i % block)


def test_every_period_is_equally_likely():
    generator = np.random.default_rng(0)
    counts = np.bincount(np.concatenate([bootstrap.block_rows(20, 5, generator) for _ in range(4000)]))
    np.testing.assert_allclose(counts, 4000, rtol=0.06)


def test_a_band_runs_from_the_5th_percentile_to_the_95th():
    assert bootstrap.band(np.arange(101.0) ** 2) == pytest.approx((25, 2500, 9025, 3350))


def test_a_resample_without_a_statistic_is_passed_over():
    def first(x):
        if x[0] % 2:
            raise InputError("odd")
        return x[0]

    kept = list(bootstrap.resampled(first, np.arange(10), 2, range(200), np.random.default_rng(0)))
    assert set(kept) == {0, 2, 4, 6, 8}
    assert 80 < len(kept) < 120


def test_the_interval_of_a_mean_of_few_blocks_is_students():
    x = np.random.default_rng(0).normal(size=6)
    by_bootstrap = x.std() / np.sqrt(len(x))
    expected = stats.ttest_1samp(x, 0).confidence_interval(0.95)
    assert bootstrap.interval(x.mean(), by_bootstrap, len(x)) == pytest.approx(tuple(expected))
