import numpy as np
import pandas as pd
import pytest
from studies import NAMES, SIZE, histories_of, returns_by, sheet_of

from covclust import InputError, pairwise_dissimilarity, read_series
from covclust.config.assets import Span
from covclust.config.method import Method
from covclust.jobs.home import MARKETS
from covclust.names.sheet import read_sheet
from covclust.study import truths
from covclust.study.clusters import assignments, dissimilarities
from covclust.study.comparison import compared
from covclust.study.datasets import dataset_increments, membership


def cut(returns, dataset, span=None, **method):
    table = histories_of(returns).table()
    return dataset_increments(table, dataset, Span(**span or {}), "returns", Method(**method))


@pytest.fixture
def ragged():
    returns = returns_by(SIZE)
    returns.loc[:"2013-11", "M0"] = np.nan  # 24 increments remain
    returns.loc[:"2013-12", "M1"] = np.nan
    returns.loc["2015-07":, "M2"] = np.nan
    return returns


def test_increments_are_differences_within_the_window():
    returns = returns_by(SIZE)
    increments, _ = cut(returns, "offline", {"start": "2011-01", "end": "2012-12"})
    np.testing.assert_allclose(increments, np.diff(returns["2011":"2012"], axis=0))


def test_returns_can_be_compared_themselves_and_as_fractions():
    returns = returns_by(SIZE)
    compared_series, _ = cut(returns, "offline", series="returns", unit={"returns": "fraction"})
    np.testing.assert_allclose(compared_series, returns / 100)


def test_offline_markets_have_the_first_and_last_month(ragged):
    increments, left_out = cut(ragged, "offline", {"start": "2011-01", "end": "2015-12"})
    assert list(increments) == NAMES[3:]
    assert left_out["M0"] == "no value in 2011-01, the dataset's first month"
    assert left_out["M2"] == "no value in 2015-12, the dataset's last month"


def test_the_offline_window_defaults_to_the_months_all_share(ragged):
    increments, left_out = cut(ragged, "offline")
    assert (str(increments.index[0]), str(increments.index[-1]), left_out) == ("2014-02", "2015-06", {})


def test_online_markets_have_24_increments(ragged):
    increments, left_out = cut(ragged, "online")
    assert left_out == {"M1": "23 increments, and the dataset needs 24"}
    listed = membership(histories_of(ragged).table(), increments, left_out, NAMES).set_index("market")
    assert listed.loc["M0", ["included", "observations"]].tolist() == [True, 24]
    assert listed.loc["M1", "source"] == "file1.csv: M1 (2014-01 to 2015-12)"
    assert not listed.loc["M1", "included"]


def test_a_market_with_an_undefined_measure_is_left_out():
    increments, left_out = cut(returns_by(SIZE).assign(M4=1.0), "offline", measure="volatility")
    assert list(left_out) == ["M4"]
    assert "M4" not in increments


def test_windows_that_hold_nothing_say_what_the_data_cover(ragged):
    with pytest.raises(InputError, match="data run from 2010-01 to 2015-12"):
        cut(ragged, "offline", {"start": "2001-01", "end": "2003-01"})
    ragged.loc["2012":, "M2"] = np.nan
    with pytest.raises(InputError, match=r"M1 starts last \(2014-01\) and M2 ends first \(2011-12\)"):
        cut(ragged, "offline")


def test_aligning_at_the_starts_compares_each_series_first_values(ragged):
    increments, _ = cut(ragged, "online")
    first_values = increments.apply(lambda series: series.dropna().reset_index(drop=True))
    expected = pairwise_dissimilarity(first_values)
    np.testing.assert_allclose(dissimilarities(increments, Method(align="starts")), expected)


def test_kappa_counts_the_groups_present_and_one_group_is_skipped():
    testable, skipped = truths.testable_truths(sheet_of(), ["M1", "M3", "M4"])
    assert [(truth.name, truth.groups, list(truth.codes)) for truth in testable] == [
        ("sector", ["food", "steel"], [1, 0, 1])
    ]
    assert skipped == {"size": "all of its markets are in one group, small"}


def test_the_comparison_names_strays_and_counts_empty_clusters():
    cell = {"asset": "a", "dataset": "offline", "algorithm": "online", "truth": "sector"}
    clusters = pd.DataFrame({**cell, "market": NAMES[:6], "cluster": [2, 0, 0, 2, 0, 2]})
    counts, strays = compared(clusters, sheet_of())
    assert counts.iloc[0, 4:].tolist() == [3, 6, 2, 2 / 6, 1]
    assert strays.iloc[:, 4:].to_numpy().tolist() == [["M2", "banks", "steel"], ["M5", "banks", "food"]]


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ({"unit": {"returns": "fraction"}}, [22, 20, 24, 16, 21, 23, 24, 13]),
        ({"series": "returns"}, [30, 13, 30, 14, 25, 21, 26, 5]),
        ({"align": "starts"}, [30, 10, 27, 20, 25, 22, 29, 8]),
    ],
)
def test_each_open_choice_gives_the_independent_implementations_counts(real_data, choice, expected):
    sheet, method = read_sheet(MARKETS, ["region", "development"]), Method(**choice)
    table = histories_of(read_series(real_data / "msci/usd2.xls"), sheet=sheet, kind="prices").table()
    counts = []
    for dataset, start in (("offline", "2005-06"), ("online", "1989-01")):
        increments, _ = dataset_increments(table, dataset, Span(start=start, end="2019-11"), "prices", method)
        present, _ = truths.testable_truths(sheet, list(increments))
        kappas = {truth.name: truth.kappa for truth in present}
        clusters = assignments(dissimilarities(increments, method), increments.count(), kappas, method)
        counts += list(compared(clusters.assign(asset="equity", dataset=dataset), sheet)[0]["misclassified"])
    assert counts == expected
