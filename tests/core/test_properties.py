"""What must hold of a dissimilarity matrix, whatever the data."""

from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.measures import Measure

each_measure = pytest.mark.parametrize(
    "measure", [measure for measure in get_args(Measure) if measure not in ("hurst", "scaling")]
)


@st.composite
def increments(draw, holes=True):
    rows, columns = draw(st.integers(4, 140)), draw(st.integers(2, 36))
    generator = np.random.default_rng(draw(st.integers(0, 2**32)))
    x = generator.standard_t(draw(st.sampled_from([3, 30])), (rows, columns))
    x *= generator.lognormal(size=columns)
    if holes:
        missing = np.arange(rows)[:, None] < generator.integers(0, rows, columns)
        missing |= generator.random(x.shape) < draw(st.sampled_from([0, 0.01, 0.3]))
        missing[generator.choice(rows, 4, replace=False)] = False
        x[missing] = np.nan
    return x


@each_measure
@given(increments())
def test_the_matrix_is_symmetric_and_zero_on_the_diagonal_only(measure, x):
    d = dissimilarity_matrix(x, measure)
    assert np.array_equal(d, d.T)
    assert np.array_equal(d > 0, ~np.eye(len(d), dtype=bool))
    assert not d.diagonal().any()


@each_measure
@given(increments(holes=False))
def test_the_triangle_inequality_holds_on_complete_panels(measure, x):
    d = dissimilarity_matrix(x, measure)
    assert (d <= (d[:, None] + d).min(axis=2) + 1e-9 * d.mean()).all()


@each_measure
@given(increments(), st.randoms())
def test_permuting_the_series_permutes_the_matrix(measure, x, random):
    order = random.sample(range(x.shape[1]), x.shape[1])
    expected = dissimilarity_matrix(x, measure)[np.ix_(order, order)]
    assert np.array_equal(dissimilarity_matrix(x[:, order], measure), expected)


@pytest.mark.parametrize("measure", ["matlab", "log-euclidean", "volatility", "correlation"])
@given(increments(), st.sampled_from([1e-50, 0.01, 100, 1e50]))
def test_the_unit_does_not_matter(measure, x, unit):
    d = dissimilarity_matrix(x, measure)
    assert abs(dissimilarity_matrix(x * unit, measure) - d).max() < 1e-8 * d.mean()


def test_the_unit_matters_to_the_papers_measure():
    x = np.random.default_rng(0).standard_normal((100, 10))
    d = dissimilarity_matrix(x)
    assert abs(dissimilarity_matrix(x / 100) - d).max() > 0.1 * d.mean()
