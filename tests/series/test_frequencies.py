from datetime import timedelta
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from studies import histories_of, walk

from covclust import InputError
from covclust.config.assets import Asset, Span
from covclust.config.method import Method
from covclust.series.findings import label
from covclust.series.histories import panel
from covclust.sources.synthetic import synthetic_series
from covclust.study.datasets import dataset_increments

DAYS = pd.bdate_range("2020-01-06", "2020-12-25")
SUNDAY_TO_THURSDAY = pd.bdate_range("2020-01-05", "2020-12-24", freq="C", weekmask="Sun Mon Tue Wed Thu")


def dataset(quotes, frequency, kind="prices", name="offline", span=None, asset=None, **method):
    table = histories_of(quotes, kind=kind, frequency=frequency, **asset or {}).table()
    return dataset_increments(table, name, Span(**span or {}), kind, Method(**method))


def by_label(series):
    return {label(period): value for period, value in series.dropna().items()}


def lines(histories, finding):
    return [line for line in histories.findings if line.finding == finding]


@pytest.fixture
def three_calendars():
    """A and B have holidays of their own, and C trades from Sunday to Thursday."""
    a, b = walk(DAYS.delete([0, 30, 31, 100]), "A"), walk(DAYS.delete([30, 70]), "B", seed=1)
    return pd.concat([a, b, walk(SUNDAY_TO_THURSDAY, "C", seed=2)], axis=1, sort=True)


def test_daily_changes_follow_each_markets_own_trading_days(three_calendars):
    increments, left_out = dataset(three_calendars, "daily", name="online")
    assert not left_out
    for market, prices in three_calendars.items():
        returns = [(day, 100 * (new / old - 1)) for (_, old), (day, new) in pairwise(prices.dropna().items())]
        expected = {f"{day:%F}": new - old for (_, old), (day, new) in pairwise(returns)}
        assert by_label(increments[market]) == pytest.approx(expected)
    assert increments.notna().any(axis=1).all()


def test_the_audit_says_what_the_calendars_cost(three_calendars):
    days = {market: prices.dropna().index[1:] for market, prices in three_calendars.items()}
    met = [
        day in days[b]
        for a in days
        for b in days
        if a != b
        for day in days[a]
        if days[b][0] <= day <= days[b][-1]
    ]
    (line,) = histories_of(three_calendars, kind="prices", frequency="daily").findings
    assert line.finding == "calendars differ"
    assert f"leaves out {1 - np.mean(met):.1%} of" in line.detail
    assert "most for C (2" in line.detail
    assert not histories_of(three_calendars, kind="prices", frequency="weekly").findings


def test_a_week_ends_on_friday_and_a_sunday_starts_the_next(three_calendars):
    returns, _ = dataset(three_calendars, "weekly", series="returns")
    prices = three_calendars["C"].dropna()
    thursdays = prices[prices.index.day_of_week == 3].items()
    expected = {
        f"{day + timedelta(1):%F}": 100 * (new / old - 1) for (_, old), (day, new) in pairwise(thursdays)
    }
    assert by_label(returns["C"]) == pytest.approx(expected)
    assert returns.notna().all(axis=None)


@pytest.mark.parametrize(
    ("frequency", "start", "end"), [("daily", "02-29", "03-23"), ("weekly", "03-06", "03-27")]
)
def test_three_weeks_without_a_price_are_a_gap_and_make_no_longer_return(frequency, start, end):
    prices = walk(DAYS)
    prices.loc["2020-03-01":"2020-03-22", "A"] = np.nan
    (gap,) = lines(histories_of(prices, kind="prices", frequency=frequency), "gap")
    assert gap[:4] == ("A", "gap", f"2020-{start}", f"2020-{end}")
    returns, _ = dataset(prices, frequency, series="returns")
    assert [f"2020-{end}" in by_label(returns[market]) for market in "AB"] == [False, True]


@pytest.mark.parametrize(
    ("frequency", "span", "ends"),
    [
        ("weekly", {"start": "2020-02", "end": "2020-06"}, ["2020-02-07", "2020-06-26"]),
        ("weekly", {"start": "2020-05", "end": "2020-07"}, ["2020-05-01", "2020-07-31"]),
        ("daily", {"start": "2020-02", "end": "2020-05"}, ["2020-02-03", "2020-05-29"]),
        ("daily", {"start": "2020-02-12", "end": "2020-05-14"}, ["2020-02-12", "2020-05-14"]),
    ],
)
def test_windows_are_months_or_days_and_no_increment_reaches_before_them(frequency, span, ends):
    prices = walk(DAYS, "ABC")
    prices.loc[ends[0], "B"] = prices.loc[:"2020-06-15", "C"] = np.nan
    returns, left_out = dataset(prices, frequency, span=span, series="returns")
    assert [label(period) for period in returns.index[[0, -1]]] == ends
    assert list(left_out) == ["C"]
    np.testing.assert_allclose(dataset(prices, frequency, span=span)[0]["A"], np.diff(returns["A"]))


def test_a_monthly_study_takes_a_day_for_its_month():
    asset = Asset(kind="prices", sources={"path": "x"}, offline={"start": "2005-06-15", "end": "2019-11-15"})
    assert asset.offline == Span(start="2005-06", end="2019-11")


@pytest.mark.parametrize(("frequency", "first", "reason"), [("weekly", "07-01", 24), ("daily", "10-01", 60)])
def test_the_online_dataset_needs_half_a_year_of_weeks_or_a_quarter_of_days(frequency, first, reason):
    prices = walk(DAYS, "ABC")
    prices.loc[prices.index < f"2020-{first}", "C"] = np.nan
    needed = {"weekly": 26, "daily": 63}[frequency]
    assert dataset(prices, frequency, name="online")[1] == {
        "C": f"{reason} increments, and the dataset needs {needed}"
    }


def test_partial_weeks_are_left_out():
    histories = histories_of(100 * walk(DAYS).pct_change()[2:-2], frequency="weekly")
    assert {line[2:4] for line in lines(histories, "partial week")} == {
        ("2020-01-08", "2020-01-10"),
        ("2020-12-21", "2020-12-23"),
    }
    assert len(panel(histories.table(), "value")) == 49


@pytest.mark.parametrize(
    ("step", "frequency", "words"),
    [
        (
            "ME",
            "weekly",
            "monthly, and the study compares weeks.*daily or weekly data, or .* `frequency: monthly`",
        ),
        ("2W", "weekly", "fortnightly.*`frequency: monthly`"),
        ("W", "daily", "weekly, and the study compares days.*Export daily data, or .* `frequency: weekly`"),
    ],
)
def test_a_coarser_source_is_refused(step, frequency, words):
    with pytest.raises(InputError, match=f"file1.csv: the data are {words}"):
        histories_of(walk(pd.date_range("2000", periods=40, freq=step)), kind="prices", frequency=frequency)


@pytest.mark.parametrize(
    ("step", "frequency", "kind"),
    [("ME", "daily", "returns"), ("ME", "weekly", "returns"), ("W-MON", "daily", "spreads")],
)
def test_a_coarser_start_of_a_history_is_left_out(step, frequency, kind):
    quotes = walk(pd.date_range(end="2019-12-01", periods=11, freq=step).append(DAYS))
    histories = histories_of(quotes / 100 if kind == "returns" else quotes, kind=kind, frequency=frequency)
    assert histories.table()["month"].min().end_time.year == 2020
    assert lines(histories, "coarser data")[0].detail.startswith("11 quotes")


def test_limits_are_scaled_to_the_day():
    prices = walk(DAYS)
    prices.loc["2020-06-10":, "A"] *= 0.53
    (split,) = histories_of(prices, kind="prices", frequency="daily").findings
    assert split[:3] == ("A", "extreme return", "2020-06-10")
    assert "in one day" in split.detail
    quiet = 20 * walk(DAYS).pct_change()  # would be too small for a month
    assert not histories_of(quiet, frequency="daily").findings
    assert "median daily move" in histories_of(quiet / 100, frequency="daily").findings[0].detail


@pytest.mark.parametrize("frequency", ["daily", "weekly", "monthly"])
def test_hurst_is_given_the_changes_of_last_quotes_without_the_dropped_ones(frequency):
    spreads = walk(pd.bdate_range("2018-01-01", "2020-12-31"))
    spreads.loc["2019-03-15":"2019-05-20", "A"] = 100
    moves, _ = dataset(spreads, frequency, "spreads", asset={"suspect": "drop"}, measure="hurst")
    last = spreads["B"].groupby(spreads.index.to_period(moves.index.freq)).last()
    np.testing.assert_allclose(moves["B"], last.diff()[1:])
    assert moves.loc["2019-04-05":"2019-04-25", "A"].isna().all()
    assert not (moves["A"] == 0).any()


@pytest.mark.parametrize("series", ["increments", "returns"])
def test_hurst_is_given_returns_whatever_series_says(series):
    prices = walk(pd.date_range("2010", periods=60, freq="ME"))
    moves, _ = dataset(prices, "monthly", measure="hurst", series=series)
    np.testing.assert_allclose(moves, 100 * prices.pct_change()[1:])


def test_invented_daily_prices_are_as_volatile_as_the_monthly_ones():
    daily, monthly = (
        synthetic_series("prices", {}, list(map(str, range(60))), 0, daily) for daily in (True, False)
    )
    assert len(daily) > 20 * len(monthly)
    volatilities = [prices.resample("ME").last().pct_change().std().median() for prices in (daily, monthly)]
    assert volatilities[0] == pytest.approx(volatilities[1], rel=0.15)
