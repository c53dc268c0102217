from dataclasses import replace

import numpy as np
import pytest
from planted import cell
from studies import SIZE, case_of, returns_by, sheet_of

import covclust
from covclust.checks import periods
from covclust.config.assets import Period
from covclust.config.loading import checked_study
from covclust.core.errors import InputError

BY_SIZE = sheet_of(size=SIZE)


def table_of(returns, **spans):
    case = case_of(returns, "online", sheet=BY_SIZE, checks={"draws": 20})
    named = {name: Period(start=start, end=end) for name, (start, end) in spans.items()}
    return periods.run(replace(case, dataset="offline", spans={"online": case.span}, periods=named))[0]


def test_a_period_is_a_study_of_the_markets_that_span_it():
    returns = returns_by(["same"] * 12) * np.linspace(1, 2, 12)
    returns.loc[:"2011-06", "M11"] = np.nan
    table = table_of(returns, first=("2011-01", "2013-12"))
    known = returns["2011":"2013"].dropna(axis=1)
    d = covclust.pairwise_dissimilarity(known.diff()[1:])
    labels = {
        "offline": covclust.cluster_offline,
        "online": covclust.cluster_online,
        "medoids": covclust.cluster_medoids,
    }
    rates = {name: covclust.misclassification_rate(run(d, 2), SIZE[:11]) for name, run in labels.items()}
    rates["together"] = (rates["offline"] + rates["online"]) / 2
    assert table.set_index("algorithm")["rate"].drop("shuffled").to_dict() == pytest.approx(rates)
    row = cell(table, algorithm="shuffled")
    assert (row.period, row.markets, row.draws) == ("first", 11, 20)
    assert row.volatility_ratio == pytest.approx(known.std()[6:].median() / known.std()[:6].median())


def test_windows_are_whole_calendar_years_and_there_are_at_least_two():
    returns = returns_by(SIZE, months=12 * 13)["2010-03":"2022-11"]
    windows = table_of(returns).query("algorithm == 'medoids'")
    assert windows[["start", "end"]].to_numpy().tolist() == [["2011-01", "2020-12"], ["2012-01", "2021-12"]]
    assert table_of(returns[:"2021-11"]).empty


def test_a_window_that_few_markets_span_is_left_out_with_its_reason():
    returns = returns_by(SIZE, months=12 * 11)
    returns.iloc[:6, 2:10] = np.nan
    first, second = table_of(returns).query("algorithm == 'medoids'").itertuples()
    assert (first.markets, np.isnan(first.rate), second.rate) == (4, True, 0)
    assert "under half the markets" in first.reason


def test_a_period_outside_the_data_gets_a_line():
    (row,) = table_of(returns_by(SIZE), then=("1990-01", "1995-12")).itertuples()
    assert "The data run from 2010-01 to 2015-12" in row.reason


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"then": {"start": "2001-01"}}, "periods.then.end: this key is required"),
        ({"then": {"start": "2001-01", "end": "2000-01"}}, "must come before"),
        ({"rolling": {"start": "2001-01", "end": "2002-01"}}, "Choose another name"),
    ],
)
def test_a_faulty_period_is_refused(given, message):
    asset = {"kind": "prices", "sources": [{"synthetic": True}], "periods": given}
    with pytest.raises(InputError, match=message):
        checked_study({"assets": {"a": asset}}, "s.yaml")
