import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from covclust import (
    InputError,
    cluster_medoids,
    cluster_offline,
    cluster_online,
    cluster_ward,
    count_clusters,
    local_hurst,
    misclassification_rate,
    pairwise_dissimilarity,
)

each_algorithm = pytest.mark.parametrize(
    "algorithm", [cluster_offline, cluster_online, cluster_medoids, cluster_ward]
)


@pytest.fixture
def increments():
    values = np.random.default_rng(0).standard_normal((60, 6)) * [1, 30, 1, 30, 1, 30]
    values[:20, 0] = np.nan
    return pd.DataFrame(values, pd.date_range("2020", periods=60), list("fedcba"))


@pytest.fixture
def d(increments):
    return pairwise_dissimilarity(increments)


@each_algorithm
def test_labels_carry_through(increments, d, algorithm):
    assert list(d.index) == list(d.columns) == list(increments.columns)
    labels = algorithm(d, 2)
    assert labels.index.equals(increments.columns)
    plain = algorithm(pairwise_dissimilarity(increments.to_numpy()), np.int32(2))
    assert isinstance(plain, np.ndarray)
    assert plain.tolist() == labels.tolist()
    assert misclassification_rate(labels, ["calm", "wild"] * 3) == 0


@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame.astype("Float64"),
        lambda frame: frame.astype("float64[pyarrow]"),
        lambda frame: frame.astype("Float64").astype(object),
        pl.from_pandas,
        lambda frame: np.asfortranarray(frame),
        lambda frame: np.repeat(frame.to_numpy(), 2, axis=1)[:, ::2],
        lambda frame: np.ma.array(frame.fillna(7).to_numpy(), mask=frame.isna().to_numpy()),
        lambda frame: frame.astype(object).where(frame.notna(), None).to_numpy().tolist(),
    ],
)
def test_any_table_of_numbers_will_do(increments, d, convert):
    assert np.array_equal(pairwise_dissimilarity(convert(increments)), d)


def test_small_integers_do_not_overflow():
    values = np.random.default_rng(0).integers(-100, 100, (30, 3), dtype=np.int8)
    assert np.array_equal(pairwise_dissimilarity(values), pairwise_dissimilarity(values.astype(float)))


@pytest.mark.parametrize("measure", ["paper", "plain", "log-euclidean", "correlation", "hurst"])
def test_inputs_are_never_written_to(increments, measure):
    values = np.array(increments, order="C")
    d = pairwise_dissimilarity(values, measure)
    d[0, 1] *= 1 + 1e-12  # Rounding, which is accepted and must not be repaired in place.
    before = d.copy()
    for algorithm in (cluster_offline, cluster_online, cluster_medoids, cluster_ward):
        algorithm(d, 2)
    assert np.array_equal(values, increments, equal_nan=True)
    assert np.array_equal(d, before)


def test_one_series_gives_a_single_zero():
    assert pairwise_dissimilarity([[1], [2]]).tolist() == [[0]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"measure": "logeuclidean"}, "Did you mean 'log-euclidean'"),
        ({"windows": 3}, "Give `window` too"),
        ({"window": 1}, "window must be a whole number of at least 2"),
        ({"window": 5.5}, "window must be a whole number"),
        ({"window": 5, "windows": 0}, "windows must be a whole number of at least 1"),
        ({"threads": 0}, "threads must be a whole number of at least 1"),
        ({"tolerance": -1}, "such as 1e-4, not -1"),
    ],
)
def test_bad_options_are_refused(increments, options, message):
    with pytest.raises(InputError, match=message):
        pairwise_dissimilarity(increments, **options)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda frame: frame.reset_index(names="date"), "Column 'date' of increments must hold real numbers"),
        (lambda frame: pl.from_pandas(frame).with_columns(date=pl.date(2020, 1, 31)), "Column 'date' of"),
        (lambda frame: pa.table(frame.reset_index(names="date")), "Column 'date' of"),
        (lambda frame: frame.to_numpy().T[:, :, None], r"with increments\[:, :, 0\]\.T"),
        (lambda frame: frame.assign(name="x"), "Column 'name' of increments must hold real numbers"),
        (lambda frame: frame.assign(c=np.inf), "Series 'c' has an infinite value"),
        (lambda frame: frame["a"], "one column a series"),
        (lambda frame: frame.iloc[:0], "one column a series"),
        (lambda frame: frame.to_numpy() * 1j, "real numbers"),
        (lambda frame: [[1, 2], [3]], "rows of equal length"),
    ],
)
def test_bad_increments_are_refused(increments, damage, message):
    with pytest.raises(InputError, match=message):
        pairwise_dissimilarity(damage(increments))
    if not isinstance(damage(increments), pd.Series):  # which is one series, to local_hurst
        with pytest.raises(InputError, match=message):
            local_hurst(damage(increments))


def test_local_hurst_keeps_the_shape_and_the_labels(increments):
    curves = local_hurst(increments)
    pd.testing.assert_frame_equal(curves.isna(), increments.isna())
    assert np.array_equal(local_hurst(increments.to_numpy()), curves, equal_nan=True)
    pd.testing.assert_series_equal(local_hurst(increments["f"]), curves["f"], atol=1e-4)
    assert local_hurst(increments["a"].tolist()) == pytest.approx(curves["a"].to_numpy(), abs=1e-4)
    assert local_hurst(increments, bandwidth=1e4).std().max() < curves.std().min()


def test_local_hurst_says_which_series_it_leaves_out(increments):
    with pytest.warns(UserWarning, match="H is NaN for series 'zero' .*zero"):
        curves = local_hurst(increments.assign(zero=0.0))
    assert curves["zero"].isna().all()
    pd.testing.assert_frame_equal(curves.drop(columns="zero"), local_hurst(increments))
    with pytest.raises(InputError, match=r"H cannot be estimated for series 0 .*fewer than"):
        local_hurst([1, -2, 3])


@pytest.mark.parametrize("bandwidth", [0, -1, np.nan, np.inf, "wide", True])
def test_a_bad_bandwidth_is_refused(increments, bandwidth):
    with pytest.raises(InputError, match="bandwidth must be a positive number"):
        local_hurst(increments, bandwidth=bandwidth)


def test_count_clusters_takes_a_labelled_matrix_and_checks_its_arguments():
    values = np.random.default_rng(0).standard_normal((100, 20)) * np.repeat([1, 9], 10)
    d = pairwise_dissimilarity(pd.DataFrame(values), "volatility")
    count = count_clusters(d, most=4)
    assert (count.k, list(count.silhouettes)) == (2, [2, 3, 4])
    assert count_clusters(d.iloc[:2, :2]).k == count_clusters(np.zeros((5, 5))).k == 1
    for options in {"d": d.iloc[:3]}, {"d": [[0]]}, {"d": d, "most": 1}, {"d": d, "seed": -1}:
        with pytest.raises(InputError):
            count_clusters(**options)


@each_algorithm
@pytest.mark.parametrize(
    ("matrix", "k", "message"),
    [
        ([[0, 1], [1, 0]], 3, "only 2 series"),
        ([[0, 1], [1, 0]], 1, "at least 2"),
        ([[0, 1], [1, 0]], 2.5, "whole number"),
        ([[0, 1, 2], [1, 0, 2]], 2, "square"),
        ([[0, 1], [2, 0]], 2, r"symmetric.*d\[0, 1\] is 1"),
        ([[0, np.nan], [np.nan, 0]], 2, "finite"),
        ([[0, np.inf], [np.inf, 0]], 2, "finite"),
        ([[0, -1], [-1, 0]], 2, "negative"),
        ([[1, 0.5], [0.5, 1]], 2, "diagonal"),
    ],
)
def test_bad_matrices_and_k_are_refused(algorithm, matrix, k, message):
    with pytest.raises(InputError, match=message):
        algorithm(matrix, k)


def test_a_matrix_is_aligned_with_itself_by_label(d):
    assert cluster_offline(d.sort_index(axis=1), 3).equals(cluster_offline(d, 3))
    with pytest.raises(InputError, match="lacks labels that d's index has: a"):
        cluster_offline(d.rename(columns={"a": "z"}), 3)


def test_lengths_are_aligned_by_label(increments, d):
    lengths = increments.count()
    expected = cluster_online(d, 2, lengths.to_numpy())
    assert not expected.equals(cluster_online(d, 2, lengths.sort_index().to_numpy()))
    assert cluster_online(d, 2, lengths.sort_index()).equals(expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lengths": [1, 2]}, "one entry for each of 6 series"),
        ({"lengths": [1, 2, 3, 4, 5, np.nan]}, "none missing"),
        ({"lengths": pd.Series(range(6))}, "lacks labels that d has"),
        ({"beta": "square"}, "Did you mean 'squared'"),
        ({"variant": "octave"}, "Choose from: paper, matlab"),
    ],
)
def test_bad_online_options_are_refused(d, options, message):
    with pytest.raises(InputError, match=message):
        cluster_online(d, 2, **options)


@pytest.mark.parametrize(
    "truth",
    [["x", "x", "y", "z"], [1, 1, "1", 2.5], pd.Categorical(list("xxyz")), [(0, 1), (0, 1), (1, 0), (1, 1)]],
)
def test_groups_may_have_any_labels(truth):
    assert misclassification_rate([7, 7, -1, -1], truth) == 0.25


def test_truth_is_aligned_by_label():
    labels = pd.Series({"a": 0, "b": 0, "c": 1, "d": 1})
    assert misclassification_rate(labels, pd.Series({"a": "x", "c": "y", "b": "x", "d": "y", "e": "y"})) == 0


@pytest.mark.parametrize(
    ("labels", "truth", "message"),
    [
        ([0, 1], [0, 1, 1], "2 entries and truth has 3"),
        ([], [], "empty"),
        ([0, 1], ["x", None], "truth is missing for series 1"),
        (np.eye(2), [0, 1], "flat sequence"),
        (pd.Series({"a": 0, "b": 1}), pd.Series([0, 1]), "truth lacks labels that labels has: a, b"),
        (pd.Series([0, 1, 1], list("aab")), pd.Series([0, 1, 1], list("aba")), "labels repeat"),
    ],
)
def test_bad_labels_are_refused(labels, truth, message):
    with pytest.raises(InputError, match=message):
        misclassification_rate(labels, truth)
