import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from covclust.inference.surrogates import GaussianSurrogates, pairwise_moments


@given(st.integers(0, 999), st.floats(0, 0.9))
def test_moments_are_those_of_each_pairs_shared_rows(seed, missing):
    generator = np.random.default_rng(seed)
    x = generator.normal(size=(30, 5)) * [1, 1e-6, 1e6, 1, 0] + [0, 0, 0, 1000, 0.1]
    x[generator.random(x.shape) < missing] = np.nan
    correlation, deviations = pairwise_moments(x)
    np.testing.assert_allclose(correlation[:4, :4], pd.DataFrame(x[:, :4]).corr().fillna(0), atol=1e-6)
    np.testing.assert_allclose(deviations[:4], pd.DataFrame(x[:, :4]).std().fillna(0))
    assert deviations[4] == 0
    assert not correlation[4].any()


def test_all_surrogates_have_the_median_deviation_although_the_correlations_contradict_each_other():
    x = np.full((300, 3), np.nan)
    noise = np.random.default_rng(0).normal(size=100)
    x[:100, :2], x[100:200, 1:], x[200:, ::2] = np.c_[noise, noise], np.c_[noise, noise], np.c_[noise, -noise]
    x *= [1, 2, 10]
    surrogates, generator = GaussianSurrogates(x), np.random.default_rng(1)
    draws = np.vstack([surrogates.draw(generator) for _ in range(50)])
    np.testing.assert_allclose(draws.std(axis=0), np.nanstd(x[:, 1]), rtol=0.03)
