import pickle
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils.estimator_checks import check_estimator

import covclust
from covclust import InputError, SeriesClustering, misclassification_rate, pairwise_dissimilarity
from covclust.core.measures import MEASURES

GROUPS = np.arange(18) % 3
X = np.random.default_rng(0).standard_normal((18, 120)) * 4.0 ** GROUPS[:, None]
PADDED = np.where(np.arange(120) < 120 - 4 * np.arange(18)[::-1, None], X, np.nan)


def test_it_passes_scikit_learns_checks():
    results = check_estimator(SeriesClustering(), on_fail=None, on_skip=None)
    assert {r["check_name"]: r["exception"] for r in results if r["status"] == "failed"} == {}
    assert len(results) > 30


@pytest.mark.parametrize("algorithm", ["offline", "online", "medoids", "ward"])
@pytest.mark.parametrize("measure", ["paper", "matlab", "hurst"])
def test_a_padded_tslearn_array_gives_the_functions_labels(measure, algorithm):
    variant = "matlab" if measure == "matlab" else "paper"
    options = (
        {"lengths": np.isfinite(PADDED).sum(axis=1), "variant": variant} if algorithm == "online" else {}
    )
    expected = getattr(covclust, f"cluster_{algorithm}")(
        pairwise_dissimilarity(PADDED.T, measure), 4, **options
    )
    fitted = SeriesClustering(4, measure, algorithm).fit(PADDED[:, :, None])
    assert fitted.labels_.tolist() == expected.tolist()
    assert (fitted.n_clusters_, fitted.n_features_in_) == (4, 120)


@pytest.mark.parametrize(
    "convert",
    [
        lambda x: pd.DataFrame(x, columns=pd.date_range("2020", periods=120)).astype("Float64"),
        lambda x: pl.DataFrame(x).fill_nan(None),
        lambda x: np.ma.array(np.nan_to_num(x, nan=1e9), mask=np.isnan(x)),
        lambda x: x[:, :, None].tolist(),
    ],
)
def test_any_table_will_do(convert):
    assert misclassification_rate(SeriesClustering(3, "volatility").fit_predict(convert(PADDED)), GROUPS) == 0


RAGGED = [row[~np.isnan(row)] for row in PADDED]


@pytest.mark.parametrize(
    "given",
    [
        PADDED[:, None, :],
        RAGGED,
        np.array(RAGGED, dtype=object),
        [row[None, :] for row in RAGGED],
        tuple(row[:, None] for row in RAGGED),
        [row.tolist() for row in RAGGED],
        [pd.Series(row, pd.date_range("2020", periods=len(row))) for row in RAGGED],
    ],
)
@pytest.mark.filterwarnings("error")
def test_aeons_arrays_and_lists_of_unequal_length_give_the_matrix_of_the_padded_table(given):
    fitted = SeriesClustering(3).fit(given)
    assert np.array_equal(fitted.dissimilarity_, pairwise_dissimilarity(PADDED.T))
    assert fitted.n_features_in_ == 120


@pytest.mark.parametrize(
    ("given", "library"),
    [
        (np.stack([X, -X[::-1]], axis=1), "aeon"),
        (np.stack([X, -X[::-1]], axis=2), "tslearn"),
        ([np.stack([row, row**2]) for row in RAGGED], "aeon"),
    ],
)
def test_the_remedy_for_several_channels_works(given, library):
    with pytest.raises(InputError, match="only series with one channel") as error:
        SeriesClustering(3).fit(given)
    remedy = re.search(rf".*(?:channel:|, or) (.*) of {library}'s", str(error.value))[1]
    labels = SeriesClustering(3, "volatility").fit_predict(eval(remedy, {"X": given}))
    assert misclassification_rate(labels, GROUPS) == 0


def test_a_list_of_series_that_start_on_different_dates_gets_a_remedy():
    given = [pd.Series(row, pd.date_range(end="2020", periods=len(row))) for row in RAGGED]
    with pytest.warns(UserWarning, match="compared by position") as caught:
        SeriesClustering().fit(given)
    by_date = eval(str(caught[0].message).partition("pass ")[2][:-1], {"X": given, "pd": pd})
    assert by_date.iloc[:, -1].tolist() == [row[-1] for row in RAGGED]


@pytest.mark.parametrize("algorithm", ["offline", "online", "medoids", "ward"])
def test_medoids_and_the_matrix_count_the_rows_of_x_with_those_left_out(algorithm):
    with pytest.warns(UserWarning, match="no cluster"):
        fitted = SeriesClustering(3, "volatility", algorithm).fit(np.vstack([np.ones(120), X]))
    d = fitted.dissimilarity_
    assert np.isnan([d[0], d[:, 0]]).all()
    assert np.array_equal(d[1:, 1:], pairwise_dissimilarity(X.T, "volatility"))
    for label, medoid in enumerate(fitted.medoid_indices_):
        members = np.flatnonzero(fitted.labels_ == label)
        assert medoid in members
        assert d[medoid, members].sum() == pytest.approx(min(d[row, members].sum() for row in members))


def test_auto_finds_the_groups_or_that_there_are_none():
    model = SeriesClustering("auto", "volatility")
    assert misclassification_rate(model.fit_predict(X), GROUPS) == 0
    assert model.n_clusters_ == 3
    assert model.fit_predict(X / 4.0 ** GROUPS[:, None]).tolist() == [0] * 18
    assert model.n_clusters_ == 1


def test_it_works_in_a_pipeline_and_survives_clone_and_pickle():
    pipeline = make_pipeline(
        FunctionTransformer(np.diff), SeriesClustering(measure="log-euclidean", window=30)
    )
    labels = clone(pipeline).set_params(seriesclustering__n_clusters=3).fit_predict(X.cumsum(axis=1))
    assert misclassification_rate(labels, GROUPS) == 0
    fitted = pipeline.fit(X)
    assert pickle.loads(pickle.dumps(fitted))[-1].labels_.tolist() == fitted[-1].labels_.tolist()


def test_a_series_that_cannot_be_compared_gets_minus_one_and_a_warning():
    with pytest.warns(UserWarning, match="Series 0 gets no cluster: it has fewer than 2 increments"):
        labels = SeriesClustering(3).fit_predict(np.vstack([np.full(120, np.nan), X]))
    assert labels.tolist() == [-1, *SeriesClustering(3).fit_predict(X)]


def test_a_frame_with_time_down_the_rows_gets_a_warning():
    with pytest.warns(UserWarning, match=r"Pass X\.T"):
        SeriesClustering().fit(pd.DataFrame(X.T, pd.date_range("2020", periods=120)))


@pytest.mark.parametrize(
    ("options", "data", "message"),
    [
        ({"n_clusters": 19}, X, "n_samples=18"),
        ({"n_clusters": "many"}, X, 'unless "auto", must be a whole number'),
        ({"algorithm": "wards"}, X, "Did you mean 'ward'"),
        ({"window": 2.5}, X, "window must be a whole number"),
        ({}, np.dstack([X, X]), r"X\[:, :, 0\]"),
        (
            {},
            pl.from_pandas(pd.DataFrame({"day": pd.date_range("2020", periods=3), "a": 1.0})),
            "Column 'day'",
        ),
        ({"measure": "volatility"}, pd.DataFrame([[1, 2, 4], [3, 3, 3]], ["a", "flat"]), "flat gets no"),
    ],
)
def test_mistakes_are_named(options, data, message):
    with pytest.raises(InputError, match=message):
        SeriesClustering(**options).fit(data)


def test_without_scikit_learn_all_else_works_and_the_error_names_the_extra():
    script = """
import importlib, pkgutil, pydoc, sys
sys.modules["sklearn"] = None
import covclust
from covclust import *
assert "cluster_ward" in dir(covclust) and "count_clusters" in pydoc.render_doc(covclust)
for stage in pkgutil.iter_modules(importlib.import_module("covclust.stages").__path__):
    if stage.name != "__main__":
        importlib.import_module(f"covclust.stages.{stage.name}")
print("all else works")
covclust.SeriesClustering
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "all else works\n", run.stderr
    assert run.stderr.splitlines()[-1].endswith("pip install 'covclust[sklearn]'")


@pytest.mark.parametrize("measure", MEASURES)
def test_transform_gives_the_columns_of_the_whole_matrix_and_predict_the_labels(measure, monkeypatch):
    monkeypatch.setattr("covclust.core.references._AT_ONCE", 5)
    x = np.hstack([X, X[::-1] / 4.0 ** (GROUPS[::-1] - GROUPS)[:, None], PADDED[:, ::-1]])
    fitted = SeriesClustering(3, measure).fit(x[:11])
    whole = pairwise_dissimilarity(x.T, measure)
    assert fitted.transform(x) == pytest.approx(whole[:, fitted.medoid_indices_], abs=1e-6 * whole.mean())
    assert fitted.predict(x[:11]).tolist() == fitted.labels_.tolist()


def test_new_series_of_any_length_go_to_their_groups_and_change_nothing():
    fitted = SeriesClustering(3, "volatility").fit(RAGGED[6:12])
    before = pickle.dumps(fitted)
    assert fitted.predict(RAGGED).tolist() == fitted.labels_[GROUPS].tolist()
    assert fitted.predict(RAGGED[:3]).tolist() == fitted.labels_[:3].tolist()
    assert pickle.dumps(fitted) == before
    with pytest.raises(ValueError, match="120 features"):
        fitted.predict(X)


def test_one_new_series_never_stops_the_others():
    fitted = SeriesClustering(3).fit(X)
    early, late = np.where(np.arange(120) < 60, X[1], np.nan), np.where(np.arange(120) < 60, np.nan, X[2])
    new = pd.DataFrame([early, late, X[0] * np.nan, X[0] * 1e200], ["early", "late", "empty", "huge"])
    with pytest.warns(UserWarning, match="empty, huge can be compared with no medoid"):
        labels = fitted.predict(new)
    assert labels.tolist() == [fitted.predict([early])[0], fitted.predict([late])[0], -1, -1]
    assert fitted.score(new) == pytest.approx(fitted.score([early, late]) / 2)


def test_the_score_is_the_medoid_silhouette():
    fitted = SeriesClustering(3).fit(X[:9])
    widths = [1 - sorted(row)[0] / sorted(row)[1] for row in fitted.transform(X[9:])]
    assert fitted.score(X[9:]) == pytest.approx(np.mean(widths))
    assert SeriesClustering(1).fit(X).score(X) == 0


@pytest.mark.parametrize("scoring", [None, "adjusted_rand_score"])
@pytest.mark.parametrize("given", [X, RAGGED], ids=["table", "list"])
def test_a_grid_search_finds_the_number_of_groups(given, scoring):
    model, grid = SeriesClustering(measure="volatility"), {"n_clusters": [2, 3, 6]}
    search = GridSearchCV(model, grid, scoring=scoring, cv=2, error_score="raise")
    assert search.fit(given, GROUPS if scoring else None).best_params_ == {"n_clusters": 3}
