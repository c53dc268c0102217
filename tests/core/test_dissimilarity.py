from typing import get_args
from unittest.mock import patch

import numpy as np
import pytest
from core import definitions
from hypothesis import given, settings
from hypothesis import strategies as st

from covclust import InputError
from covclust.core.dissimilarity import dissimilarity_matrix, undefined_series
from covclust.core.kernels import calendars, covariance_batches, workers
from covclust.core.kernels.covariance import covariance_matrix
from covclust.core.kernels.form import Form
from covclust.core.measures import Measure, Request

# hurst and scaling estimate each series on its own history, and have tests of their own.
MEASURES = [measure for measure in get_args(Measure) if measure not in ("hurst", "scaling")]
COVARIANCE_MEASURES = ["paper", "plain", "matlab", "log-euclidean"]


def noise(rows, columns, seed=0):
    generator = np.random.default_rng(seed)
    return generator.standard_normal((rows, columns)) * generator.uniform(0.5, 3, columns)


def with_holes(x, holes):
    generator, row = np.random.default_rng(1), np.arange(len(x))[:, None]
    if "starts" in holes:
        x[row < generator.integers(0, 4, x.shape[1]) * len(x) // 5] = np.nan
    if "ends" in holes:
        x[row >= len(x) - generator.integers(0, 3, x.shape[1]) * len(x) // 10] = np.nan
    if "gaps" in holes:
        x[:, ::2][generator.random(x[:, ::2].shape) < 0.05] = np.nan
    return x


def assert_as_defined(x, measure, **windows):
    expected = definitions.matrix(x, measure, **windows)
    assert abs(dissimilarity_matrix(x, measure, **windows) - expected).max() <= 1e-9 * expected.mean()


def test_two_increments_by_hand():
    # m = 1 only. nu is 5 and 9 for one series, and 2 and 4 for the other, under weights 1/16 and 1/144.
    x = np.array([[1, 0], [3, 2]])
    assert dissimilarity_matrix(x, "plain")[0, 1] == pytest.approx(3 / 16 + 5 / 144)
    assert dissimilarity_matrix(x, "paper")[0, 1] == pytest.approx(np.log(5 / 2) / 16 + np.log(9 / 4) / 144)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("holes", ["none", "starts", "ends", "starts ends gaps"])
def test_each_measure_is_as_defined(measure, holes):
    assert_as_defined(with_holes(noise(75, 5), holes), measure)


@pytest.mark.parametrize("measure", COVARIANCE_MEASURES)
@pytest.mark.parametrize(("window", "windows"), [(2, None), (8, None), (70, 2), (30, 1), (10**30, 10**30)])
@pytest.mark.parametrize("gap", [0, 4])
def test_localized_form_is_as_defined(measure, window, windows, gap):
    x = noise(75, 4)
    x[:20, 0] = x[:69, 1] = x[40 : 40 + gap, 2] = np.nan  # Some pairs are shorter than the window.
    assert_as_defined(x, measure, window=window, windows=windows)


AWKWARD = [
    *(
        "huge",
        "tiny",
        "heavy tails",
        "near duplicates",
        "quiet until late",
        "frozen stretches",
        "exact zeros",
    ),
    *("late outlier", "early outlier", "mixed scales", "subnormal tail"),
]


def awkward(kind, rows=100):
    x = noise(rows, 3)
    generator = np.random.default_rng(2)
    match kind:
        case "huge" | "tiny":
            x *= 1e120 if kind == "huge" else 1e-120
        case "heavy tails":
            x = generator.standard_cauchy(x.shape) ** 3
        case "near duplicates":
            x = x[:, :1] + 1e-5 * x
        case "frozen stretches":
            x[:40, 0] = x[50:, 1] = x[30:70, 2] = 0
        case "exact zeros":
            x = generator.integers(-1, 2, x.shape) * 0.25
        case "quiet until late":
            x[: rows * 3 // 4] *= 1e-9
        case "late outlier":
            x[-3, 0] = 1e4
        case "early outlier":
            x[0, 0] = 1e12
        case "mixed scales":
            x *= [1e-30, 1, 1e30]
        case "subnormal tail":
            x[50:, 0] *= 1e-155
    return x


@pytest.mark.parametrize("measure", COVARIANCE_MEASURES)
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_data_keep_the_promised_accuracy(measure, kind):
    assert_as_defined(awkward(kind), measure)
    assert_as_defined(with_own_rows(awkward(kind)), measure)


def with_own_rows(x):
    """The series stay in line, so that near duplicates are still that."""
    x[np.arange(x.shape[1]) * 3 + 5, np.arange(x.shape[1])] = np.nan
    return x


@pytest.mark.parametrize("kind", AWKWARD)
@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("exact_steps", [1, 32])
def test_the_bound_holds_where_digits_and_rows_are_dropped(kind, gaps, exact_steps, monkeypatch):
    if exact_steps == 1:  # So early, the crude logarithm is the main error.
        monkeypatch.setattr(covariance_batches, "_CRUDE_FACTOR", 2)
    x = awkward(kind, 9000)
    x, request = with_own_rows(x) if gaps else x, Request("abc")
    exact, no_error = covariance_matrix(x, request, Form("paper", None, None, len(x)))
    d, bound = covariance_matrix(x, request, Form("paper", None, None, exact_steps))
    assert no_error == 0 < abs(d - exact).max() <= bound
    assert abs(dissimilarity_matrix(x) - exact).max() <= 1e-9 * exact.mean()


@pytest.mark.parametrize("gaps", [False, True])
def test_single_precision_is_dropped_when_it_would_show(gaps):
    x = with_own_rows(awkward("near duplicates")) if gaps else awkward("near duplicates")
    careful = dissimilarity_matrix(x)
    hasty, _ = covariance_matrix(x, Request("abc"), Form("paper", None, None, 32))
    assert abs(hasty - careful).max() > 1e-9 * careful.mean()


@pytest.mark.parametrize("tolerance", [-1e-4, 1, np.nan, np.inf, "1e-4", None, True])
def test_a_tolerance_that_is_no_share_is_refused(tolerance):
    with pytest.raises(InputError, match="`tolerance` is a share of the mean"):
        dissimilarity_matrix(noise(30, 3), "volatility", tolerance=tolerance)


def test_long_series_are_as_defined():
    assert_as_defined(noise(1100, 2), "paper")  # Seven orders.
    assert_as_defined(with_own_rows(noise(1200, 2)), "paper")


@pytest.mark.parametrize("measure", COVARIANCE_MEASURES)
@given(st.integers(0, 2**32), st.sampled_from([None, 3, 23, 40]), st.sampled_from([None, 1, 50]))
@settings(max_examples=8)
def test_any_mix_of_calendars_gives_what_each_pair_does_alone(measure, seed, window, windows):
    generator = np.random.default_rng(seed)
    x = noise(160, 70, seed)  # Pairs fall on both sides of 149 rows, where the order becomes 5.
    holidays = generator.random((160, 8)) < generator.choice([0, 0.03], 8)
    x[holidays[:, generator.choice(8, 70, p=generator.dirichlet(np.full(8, 0.5)))]] = np.nan
    x[np.arange(160)[:, None] < generator.choice([0, 0, 7, 130], 70)] = np.nan
    options = {"window": window, "windows": window and windows}
    d = dissimilarity_matrix(x, measure, **options)
    assert np.array_equal(d > 0, ~np.eye(70, dtype=bool))
    if measure != "log-euclidean":  # Its floor comes from the whole series.
        for pair in generator.permutation(70).reshape(-1, 2):
            shared = x[:, pair][~np.isnan(x[:, pair]).any(axis=1)]
            alone = dissimilarity_matrix(shared, measure, **options)[0, 1]
            assert abs(d[tuple(pair)] - alone) <= 1e-9 * d.mean()
    with patch.object(calendars, "_meetings", return_value=[]):
        assert abs(dissimilarity_matrix(x, measure, **options) - d).max() <= 1e-9 * d.mean()


def test_only_calendars_that_many_series_share_get_panels():
    x = noise(50, 43)
    x[5, :20] = x[6, 20:40] = x[7, 40] = x[8, 41] = x[9, 42] = np.nan
    *panels, batches = calendars.parts(x, range(43))
    assert sorted(panel.pairs for panel in panels) == [190, 190, 400]
    assert np.count_nonzero(batches.lengths) == 40 + 41 + 42


@pytest.mark.parametrize("measure", ["paper", "matlab"])
def test_windows_may_be_taken_in_several_calls(measure, monkeypatch):
    monkeypatch.setattr(covariance_batches, "_MOST_STEPS", 30)
    assert_as_defined(with_own_rows(noise(30, 3)), measure, window=8)


@pytest.mark.parametrize("measure", MEASURES)
def test_a_pair_does_not_depend_on_the_other_series(measure, monkeypatch):
    x = with_holes(noise(150, 70), "starts ends gaps")
    d = dissimilarity_matrix(x, measure)
    for pair in np.random.default_rng(0).permutation(70).reshape(-1, 2):
        assert dissimilarity_matrix(x[:, pair], measure)[0, 1] == pytest.approx(d[tuple(pair)], rel=1e-10)
    monkeypatch.setattr(calendars, "_LARGEST_LOT", 40)
    assert np.array_equal(dissimilarity_matrix(x, measure), d)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("holes", ["starts ends", "gaps"])
def test_threads_change_no_bit(measure, holes, monkeypatch):
    x = with_holes(noise(150, 90), holes)
    d = dissimilarity_matrix(x, measure, threads=1)
    monkeypatch.setattr(workers, "_LEAST_SHARED", 1)
    monkeypatch.setattr(workers, "_LONGEST_PIECE", 100_000)
    for threads in (1, 2, 5):
        assert np.array_equal(dissimilarity_matrix(x, measure, threads=threads), d)


def test_correlation_resolves_near_duplicates():
    t = np.linspace(0, 2 * np.pi, 100, endpoint=False)
    x = np.column_stack([np.sin(t), np.sin(t + 1e-9), -np.sin(t)])
    assert dissimilarity_matrix(x, "correlation")[0] == pytest.approx([0, 1e-9, 2], rel=1e-6, abs=0)


@pytest.mark.parametrize("measure", MEASURES)
def test_duplicates_are_at_distance_zero(measure):
    assert not dissimilarity_matrix(np.tile(noise(80, 1), 3), measure).any()


@pytest.mark.parametrize(
    ("measure", "columns"), [("paper", [3, 4]), ("log-euclidean", [1, 3, 4]), ("volatility", [1, 2, 3, 4])]
)
def test_undefined_series_are_listed_and_refused(measure, columns):
    x = noise(30, 5)
    x[:, 1], x[:, 2], x[1:, 3], x[:, 4] = 0, 0.1, np.nan, np.nan
    assert list(undefined_series(x, measure)) == columns
    with pytest.raises(InputError, match=f"Series '{'abcde'[columns[0]]}' cannot be compared"):
        dissimilarity_matrix(x, measure, names="abcde")
    assert np.isfinite(dissimilarity_matrix(np.delete(x, columns, axis=1), measure)).all()


@pytest.mark.parametrize("shared", [0, 1])
@pytest.mark.parametrize("measure", ["paper", "correlation"])
@pytest.mark.parametrize("copies", [1, 20])
def test_too_little_overlap_names_both_series(shared, measure, copies):
    x = noise(30, 3)
    x[10 + shared :, 0] = x[:10, 2] = np.nan
    with pytest.raises(InputError, match=f"'a' and 'c' overlap too little: they share {shared}"):
        dissimilarity_matrix(np.tile(x, copies), measure, names="abc" * copies)


@pytest.mark.parametrize("measure", ["volatility", "correlation"])
def test_a_series_constant_on_the_shared_rows_is_named(measure):
    x = noise(30, 2)
    x[:10, 0], x[10:, 1] = np.nan, 0.1
    with pytest.raises(InputError, match="'b' is constant on the 20 rows that it shares with 'a'"):
        dissimilarity_matrix(x, measure, names="ab")


@pytest.mark.parametrize(
    ("value", "message"), [(-np.inf, "infinite value in row 7"), (1e200, "Change the unit")]
)
def test_values_that_cannot_be_squared_are_refused(value, message):
    x = noise(30, 3)
    x[7, 1] = value
    with pytest.raises(InputError, match=message):
        dissimilarity_matrix(x)


def test_the_log_euclidean_floor_comes_from_the_whole_series():
    # On the shared rows the first series is frozen, and the second has nu(2, 1) = I / 2.
    x = np.array([[6, np.nan], [0, 1], [0, 0], [0, 1]])
    expected = np.sqrt(2) * np.log(0.5 / (1e-12 * 9))
    assert dissimilarity_matrix(x, "log-euclidean")[0, 1] == pytest.approx(expected)


def test_a_measure_with_only_its_definition_has_a_localized_form(monkeypatch):
    x = noise(12, 3)
    expected = dissimilarity_matrix(x, "matlab", window=8, windows=2)
    monkeypatch.delattr("covclust.core.measures.matlab.matrix")
    assert dissimilarity_matrix(x, "matlab", window=8, windows=2) == pytest.approx(expected)
