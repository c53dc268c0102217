"""A tolerance bounds the error, and saves work."""

import numpy as np
import pytest
from core import definitions
from hypothesis import given, settings
from hypothesis import strategies as st

from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.kernels import calendars, precision, workers
from covclust.core.kernels.covariance import covariance_matrix
from covclust.core.kernels.form import Form
from covclust.core.measures import MEASURES, Request

KINDS = ["usual", "nearly alike", "tiny", "heavy-tailed", "rounded", "quiet until late", "unlike only late"]
HOLES = ["none", "starts", "ends", "both ends", "gaps"]
SEEDS = st.integers(0, 2**32)


def series(kind, holes, rows, count, seed=0):
    generator = np.random.default_rng(seed)
    x = generator.standard_normal((rows, count)) * generator.uniform(0.5, 3, count)
    row = np.arange(rows)[:, None]
    match kind:
        case "nearly alike":
            x = x[:, :1] + 10.0 ** -generator.integers(1, 6) * x
        case "tiny":
            x *= 1e-120
        case "heavy-tailed":
            x = generator.standard_cauchy(x.shape) ** 3
        case "rounded":  # Sums of quarters are exact, so those that cancel do so in any order.
            x = np.round(x) / 4
        case "in cents":  # These cancel to 0 or to a rounding, whose log* are far apart.
            x = np.round(x) / 100
        case "quiet until late":
            x[: rows * 3 // 4] *= generator.choice([0, 1e-9], count)
        case "unlike only late":  # The worst case: the rows left out differ by as much as doubles can.
            x = np.where(row < rows // 2, x[:, :1] + 0.01 * x, x * 10.0 ** np.linspace(-130, -1, count))
    cuts = generator.integers(0, rows // 4, count)
    x[(row < cuts) & (holes in ("starts", "both ends"))] = np.nan
    x[(row >= rows - cuts) & (holes in ("ends", "both ends"))] = np.nan
    x[(generator.random(x.shape) < 0.05) & (holes == "gaps")] = np.nan
    return x


def assert_within(tolerance, d, expected):
    assert abs(d - expected).max() <= tolerance * expected.mean()


@pytest.mark.parametrize("kind", KINDS)
@given(SEEDS, st.sampled_from(HOLES), st.sampled_from(["paper", "matlab"]))
@settings(max_examples=3)
def test_the_error_against_the_definition_is_within_the_tolerance(kind, seed, holes, measure):
    x = series(kind, holes, 160, 3, seed)
    expected = definitions.matrix(x, measure)
    for tolerance in (0.5, 1e-2, 1e-4, 1e-5, 1e-7):
        assert_within(tolerance, dissimilarity_matrix(x, measure, tolerance=tolerance), expected)


@pytest.mark.parametrize("holes", HOLES)
def test_windows_are_within_the_tolerance_of_the_definition(holes):
    x = series("usual", holes, 30, 4)
    assert_within(
        1e-4, dissimilarity_matrix(x, window=9, tolerance=1e-4), definitions.matrix(x, "paper", window=9)
    )


@pytest.mark.parametrize("kind", [*KINDS, "in cents"])
@given(
    SEEDS,
    st.sampled_from(HOLES),
    st.sampled_from(["paper", "paper", "matlab"]),
    st.sampled_from([(None, None), (None, None), (2, None), (23, None), (23, 200), (60, 9), (350, 3)]),
    st.sampled_from([0.9, 1e-2, 1e-4, 1e-6]),
)
@settings(max_examples=25)
def test_many_series_are_within_the_tolerance_of_full_precision(
    kind, seed, holes, measure, layout, tolerance
):
    x, options = series(kind, holes, 400, 20, seed), {"window": layout[0], "windows": layout[1]}
    exact = dissimilarity_matrix(x, measure, tolerance=0, **options)
    assert_within(tolerance, dissimilarity_matrix(x, measure, tolerance=tolerance, **options), exact)


@pytest.mark.parametrize("kind", [*KINDS, "in cents"])
@pytest.mark.parametrize("holes", ["starts", "gaps"])
@pytest.mark.parametrize(("exact_steps", "kept"), [(0, 500), (4, 500), (4, 7), (4, 40), (32, 300)])
def test_the_bound_itself_holds(kind, holes, exact_steps, kept):
    x, request = series(kind, holes, 500, 5), Request("abcde")
    exact, _ = covariance_matrix(x, request, Form("paper", None, None, 500))
    d, bound = covariance_matrix(x, request, Form("paper", None, None, exact_steps, kept))
    assert 0 < abs(d - exact).max() <= bound + precision.Tail(x, 500).bound(kept)


@pytest.mark.parametrize("holes", ["none", "gaps"])
@pytest.mark.parametrize("rows", [300, 301, 302, 303])
def test_rows_left_out_leave_the_running_sums_as_they_were(holes, rows, monkeypatch):
    """With weights of 0 in place of leaving rows out, only the order of the last additions differs."""
    x, request = series("in cents", holes, rows, 20), Request(range(20))
    short, _ = covariance_matrix(x, request, Form("paper", None, None, rows, 20))
    weights = Form.weights
    monkeypatch.setattr(Form, "weights", lambda *a: weights(*a) * (np.arange(a[1]) < 20)[:, None])
    assert_within(1e-13, short, covariance_matrix(x, request, Form("paper", None, None, rows))[0])


@pytest.mark.parametrize("holes", ["none", "gaps"])
def test_usual_series_take_one_pass_over_few_rows(holes, monkeypatch):
    forms = []
    monkeypatch.setattr(
        precision, "covariance_matrix", lambda *a: forms.append(a[2]) or covariance_matrix(*a)
    )
    dissimilarity_matrix(series("usual", holes, 2500, 10), tolerance=1e-4)
    (form,) = forms
    assert form.kept_steps < 150


@pytest.mark.parametrize(("holes", "one"), [("ends", True), ("both ends", True), ("gaps", False)])
def test_windows_put_series_that_end_early_in_one_panel(holes, one):
    assert (
        len(list(calendars.parts(np.c_[series("usual", holes, 100, 20), np.ones((100, 20))], range(40), 10)))
        == 1
    ) == one


@pytest.mark.parametrize("holes", HOLES)
@pytest.mark.parametrize("window", [None, 10])
def test_neither_threads_nor_order_change_a_hasty_matrix(holes, window, monkeypatch):
    x, options = series("usual", holes, 300, 40), {"window": window, "tolerance": 1e-4}
    d = dissimilarity_matrix(x, threads=1, **options)
    assert_within(1e-13, dissimilarity_matrix(x[:, ::-1], **options)[::-1, ::-1], d)
    monkeypatch.setattr(workers, "_LEAST_SHARED", 1)
    assert np.array_equal(dissimilarity_matrix(x, threads=3, **options), d)


@pytest.mark.parametrize("measure", [measure for measure in MEASURES if measure not in ("paper", "matlab")])
def test_other_measures_ignore_the_tolerance(measure):
    x = series("usual", "none", 200, 3)
    assert np.array_equal(dissimilarity_matrix(x, measure, tolerance=0.1), dissimilarity_matrix(x, measure))
