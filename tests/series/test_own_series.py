import numpy as np
import pandas as pd
import pytest

from covclust.series.own_series import own_increments


def growing(dates, rate=0.01):
    """Prices that gain 1% from each date to the next."""
    return pd.DataFrame({"A": (1 + rate) ** np.arange(len(dates))}, pd.DatetimeIndex(dates))


@pytest.mark.parametrize("step", ["B", "W-FRI", "2W", "ME", "BMS", "QE", "6ME", "YE"])
def test_the_files_own_frequency_is_kept_and_a_hole_makes_no_longer_return(step):
    dates = pd.date_range("1960-01-01", periods=60, freq=step)
    hole = dates[20:45] if step == "B" else dates[20:21]
    returns, notes = own_increments(growing(dates).drop(hole), "prices", differenced=False)
    np.testing.assert_allclose(returns["A"], 1)
    assert len(returns) == 58 - len(hole)
    assert any(note.startswith("Gaps (A)") for note in notes)


def test_monthly_series_dated_on_different_days_share_their_rows():
    ends, starts = (growing(pd.date_range("2020", periods=9, freq=step)) for step in ("ME", "MS"))
    returns, _ = own_increments(pd.concat([ends, starts.add_prefix("B")], axis=1, sort=True), "prices")
    assert returns.shape == returns.dropna().shape == (7, 2)


@pytest.mark.parametrize(
    ("kind", "february"),
    [
        ("prices", 100 * (60 / 31 - 1)),
        ("returns", 100 * (np.prod(1 + np.arange(32, 61) / 100) - 1)),
        ("spreads", 46),
        ("levels", 60),
        ("increments", 46 * 29),
    ],
)
def test_each_kind_has_its_own_way_to_a_month_and_a_partial_one_is_left_out(kind, february):
    days = pd.DataFrame({"A": np.arange(1.0, 71)}, pd.date_range("2020-01-01", periods=70))
    months, notes = own_increments(days, kind, frequency="monthly", differenced=False)
    assert str(months.index[-1]) == "2020-02"
    assert months["A"].iloc[-1] == pytest.approx(february)
    assert any(note.startswith("Partial month (A, from 2020-03-01)") for note in notes)


def test_percent_signs_beat_the_unit_and_a_zero_price_is_missing():
    table = pd.DataFrame({"A": [1.0, 2.0, 0.0, 4.0, 5.0], "B": 0.01})
    returns, _ = own_increments(table, "returns", unit="fraction", percent={"A"}, differenced=False)
    assert list(returns.iloc[0]) == [1, 1]
    returns, notes = own_increments(table, "prices", differenced=False)
    assert list(returns["A"].dropna()) == [100, 25]
    assert notes[0].startswith("Zero or negative (A, from 2)")


def test_a_holiday_of_all_series_is_no_gap():
    days = pd.bdate_range("2020-01-01", periods=10)
    returns, _ = own_increments(growing(days.delete(4)).reindex(days), "prices", differenced=False)
    np.testing.assert_allclose(returns["A"], [1] * 8)


@pytest.mark.parametrize("step", ["B", "MS", "ME", "QS"])
@pytest.mark.parametrize(("end", "last"), [("2018-02-05", "2017"), ("2018-12-31", "2018")])
def test_a_stub_is_not_taken_for_a_year(step, end, last):
    table = growing(pd.date_range("2014-07-01", end, freq=step), rate=0)
    years, _ = own_increments(table, "returns", frequency="yearly", differenced=False)
    assert (str(years.index[0]), str(years.index[-1])) == ("2015", last)
