import numpy as np
import pandas as pd
import pytest
from studies import walk

from covclust import InputError, read_series
from covclust.config.method import Method
from covclust.series import preprocessing
from covclust.series.own_series import prepare
from covclust.series.periods import MONTH


def compared_and_notes(table, kind, differenced=True, **options):
    prepared = prepare(table, kind, Method(series="increments" if differenced else "returns"), **options)
    return prepared.compared, prepared.notes


def notes_on(table, start, kind="prices", **options):
    return [note for note in prepare(table, kind, Method(), **options).notes if note.startswith(start)]


def growing(dates, rate=0.01):
    """Prices that gain 1% from each date to the next."""
    return pd.DataFrame({"A": (1 + rate) ** np.arange(len(dates))}, pd.DatetimeIndex(dates))


@pytest.mark.parametrize("step", ["B", "W-FRI", "2W", "ME", "BMS", "QE", "6ME", "YE"])
def test_the_files_own_frequency_is_kept_and_a_hole_makes_no_longer_return(step):
    dates = pd.date_range("1960-01-01", periods=60, freq=step)
    hole = dates[20:45] if step == "B" else dates[20:21]
    returns, notes = compared_and_notes(growing(dates).drop(hole), "prices", differenced=False)
    np.testing.assert_allclose(returns["A"], 1)
    assert len(returns) == 58 - len(hole)
    assert any(note.startswith("Gaps (A)") for note in notes)


def test_market_histories_dated_on_different_days_share_their_rows():
    ends, starts = (growing(pd.date_range("2020", periods=9, freq=step)) for step in ("ME", "MS"))
    returns, _ = compared_and_notes(pd.concat([ends, starts.add_prefix("B")], axis=1, sort=True), "prices")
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
    months, notes = compared_and_notes(days, kind, frequency="monthly", differenced=False)
    assert str(months.index[-1]) == "2020-02"
    assert months["A"].iloc[-1] == pytest.approx(february)
    assert any(note.startswith("Partial month (A, from 2020-03-01)") for note in notes)


def test_percent_signs_beat_the_unit_and_a_zero_price_is_missing():
    table = pd.DataFrame({"A": [1.0, 2.0, 0.0, 4.0, 5.0], "B": 0.01})
    returns, _ = compared_and_notes(table, "returns", unit="fraction", percent={"A"}, differenced=False)
    assert list(returns.iloc[0]) == [1, 1]
    returns, notes = compared_and_notes(table, "prices", differenced=False)
    assert list(returns["A"].dropna()) == [100, 25]
    assert notes[0].startswith("Zero or negative (A, from 2)")


def test_a_holiday_of_all_series_is_no_gap():
    days = pd.bdate_range("2020-01-01", periods=10)
    returns, _ = compared_and_notes(growing(days.delete(4)).reindex(days), "prices", differenced=False)
    np.testing.assert_allclose(returns["A"], [1] * 8)


@pytest.mark.parametrize("step", ["B", "MS", "ME", "QS"])
@pytest.mark.parametrize(("end", "last"), [("2018-02-05", "2017"), ("2018-12-31", "2018")])
def test_a_stub_is_not_taken_for_a_year(step, end, last):
    table = growing(pd.date_range("2014-07-01", end, freq=step), rate=0)
    years, _ = compared_and_notes(table, "returns", frequency="yearly", differenced=False)
    assert (str(years.index[0]), str(years.index[-1])) == ("2015", last)


@pytest.mark.parametrize("frequency", [None, "monthly"])
@pytest.mark.parametrize("factor", [1 / 100, 1 / 2, 2 / 3, 2, 10])
def test_a_split_is_named_with_its_date_and_both_quotes(factor, frequency):
    prices = walk(pd.bdate_range("2020-01-01", periods=120))
    assert not notes_on(prices, "Warning", frequency=frequency)
    prices.loc["2020-03-11":, "B"] *= factor * 1.005
    before, after = prices.loc["2020-03-10":"2020-03-11", "B"]
    (note,) = notes_on(prices, "Warning", frequency=frequency)
    assert f"jump in B on 2020-03-11 ({before:g} to {after:g})." in note


def test_a_crash_among_large_moves_is_only_an_extreme_return():
    prices = walk(pd.date_range("2000", periods=120, freq="ME"))
    prices.iloc[60:, 0] *= np.r_[0.8, 1.2, 0.4, 0.75, 1.3, np.ones(55)].cumprod()
    assert not notes_on(prices, "Warning")
    assert notes_on(prices, "Extreme return (A, from 2005-03): a move of -6")


def test_jumps_in_returns_and_in_rows_without_dates():
    returns = 100 * walk(pd.bdate_range("2020-01-01", periods=60)).pct_change()
    returns.loc["2020-02-03", "A"] = -50
    assert notes_on(returns, "Warning: suspect jump in A on 2020-02-03 (-50%)", "returns")
    assert notes_on(
        pd.DataFrame({"A": [5, 5.1, 5, 500, 510]}), "Warning: suspect jump in A at row 3 (5 to 500)"
    )


def test_the_real_stocks_raise_few_alarms(real_data):
    prices = read_series(real_data / "panels/us_stocks_monthly.csv")
    assert 0 < notes_on(prices, "Warning")[0].count(" on 20") < 10


def test_a_note_counts_every_run_and_is_given_once_for_many_series():
    spreads = walk(pd.bdate_range("2020-01-01", periods=60), [f"S{n}" for n in range(30)])
    spreads.iloc[[5, 6, *range(15, 25)]] = 0
    (note,) = notes_on(spreads, "Zero", "spreads")
    assert "(S0, from 2020-01-08): 12 quote(s)" in note
    assert note.endswith("and 21 more. In all 360.")


def test_weekly_is_suggested_for_differing_calendars_but_not_for_late_starts_or_long_gaps():
    prices = walk(pd.bdate_range("2020-01-01", periods=402))
    # A missing price costs three changes of returns, so these cost 15% of the 400 rows.
    holidays = prices.assign(A=prices["A"].mask(np.arange(402) % 20 == 10))
    (note,) = notes_on(holidays, "The series' calendars")
    assert "15%" in note
    assert "--frequency weekly" in note
    assert not notes_on(holidays, "The series' calendars", frequency="weekly")
    prices.iloc[[*range(100), *range(200, 300), 350], 0] = np.nan
    assert not notes_on(prices, "The series' calendars")


@pytest.mark.parametrize("series", ["increments", "returns"])
@pytest.mark.parametrize("kind", ["prices", "spreads", "levels"])
def test_hurst_takes_the_increments_of_the_path_and_says_so(kind, series):
    quotes = walk(pd.bdate_range("2020-01-01", "2020-12-31"))
    last = quotes.resample("ME").last()
    prepared = prepare(quotes, kind, Method(measure="hurst", series=series), frequency="monthly")
    np.testing.assert_allclose(
        prepared.compared, (100 * last.pct_change() if kind == "prices" else last.diff())[1:]
    )
    assert any(note.startswith("The hurst measure takes") for note in prepared.notes)
    pd.testing.assert_frame_equal(
        prepare(quotes, kind, Method(), frequency="monthly").path, prepared.compared
    )


@pytest.mark.parametrize("kind", ["prices", "returns", "spreads"])
def test_a_series_is_screened_alike_alone_and_in_a_table(kind, monkeypatch):
    quotes, draw = walk(pd.bdate_range("2020-01-20", periods=300), "ABCD"), np.random.default_rng(1)
    quotes.iloc[50:90, 0], quotes.iloc[120:150, 1], quotes.iloc[200:203, 2] = 100, np.nan, 0
    quotes.iloc[230:260, 3] *= 10
    quotes = quotes.mask(draw.random(quotes.shape) < 0.2)
    monkeypatch.setattr(preprocessing, "_VALUES_AT_ONCE", 900)
    together = preprocessing.screened(quotes, kind, MONTH, drop=True)
    for name in quotes:
        alone = preprocessing.screened(quotes[[name]].dropna(), kind, MONTH, drop=True)
        pd.testing.assert_series_equal(
            alone.values[name].dropna(), together.values[name].dropna(), check_exact=True
        )
        assert alone.findings == [line for line in together.findings if line.market == name] != []


def test_a_table_with_every_series_excluded_is_refused():
    with pytest.raises(InputError, match="no series left"):
        prepare(walk(pd.bdate_range("2020", periods=9))[[]], "prices", Method())


def test_the_path_of_a_lone_series_keeps_its_gaps():
    moves = pd.DataFrame({"A": [np.nan, 1, np.nan, 2, 3, np.nan]})
    np.testing.assert_array_equal(prepare(moves, "increments", None).path["A"], [1, np.nan, 2, 3])
