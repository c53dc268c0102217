"""Quotes within the day: compared as they come, or brought to days."""

import numpy as np
import pandas as pd
import pytest
from studies import histories_of

from covclust import read_series
from covclust.config.method import Method
from covclust.series.own_series import prepare
from covclust.series.periods import CALENDARS
from covclust.series.preprocessing import screened

HOURS = pd.date_range("2021-03-01", "2021-05-31 23:00", freq="h", unit="us")
OPEN = HOURS[(HOURS.day_of_week < 5) & (HOURS.hour >= 9) & (HOURS.hour <= 16)]
MOVES = pd.DataFrame(np.random.default_rng(0).normal(0, 0.2, (len(OPEN), 2)), OPEN, ["A", "B"])
PRICES = 100 * (1 + MOVES / 100).cumprod()
CLOSES = PRICES[OPEN.hour == 16].set_axis(OPEN.normalize().unique())


def test_every_row_is_a_step_and_the_pauses_are_named():
    prepared = prepare(PRICES, "prices", Method(series="returns"))
    np.testing.assert_allclose(prepared.compared, MOVES[1:])
    assert prepared.pace == "hourly"
    assert "a weekend or another pause counts like any other (65 here, the longest of 65.0" in str(
        prepared.notes
    )


@pytest.mark.parametrize(
    ("step", "pace"),
    [
        ("min", "every minute"),
        ("15min", "every 15 minutes"),
        ("4h", "every 4 hours"),
        ("100ms", "every 0.1 seconds"),
    ],
)
def test_the_pace_in_words(step, pace):
    assert (
        prepare(PRICES.set_axis(pd.date_range("2021", periods=len(OPEN), freq=step)), "prices", None).pace
        == pace
    )


@pytest.mark.parametrize("frequency", ["daily", "weekly", "monthly"])
@pytest.mark.parametrize("kind", ["prices", "spreads", "levels"])
def test_days_and_longer_periods_rest_on_each_days_latest_quote(kind, frequency):
    found, expected = (screened(quotes, kind, CALENDARS[frequency]) for quotes in (PRICES, CLOSES))
    pd.testing.assert_frame_equal(found.values, expected.values)
    assert ("A", "66 day(s) have several; each day's latest quote is taken") in [
        (f.market, f.detail) for f in found.findings
    ]
    paths = (prepare(quotes, kind, None, frequency=frequency).path for quotes in (PRICES, CLOSES))
    pd.testing.assert_frame_equal(*paths, check_freq=False)


@pytest.mark.parametrize("frequency", ["daily", "monthly"])
def test_a_study_takes_the_latest_quote_whatever_the_files_order(tmp_path, frequency):
    PRICES.sample(frac=1, random_state=0).round(4).to_csv(tmp_path / "hours.csv")
    found, expected = (
        histories_of(quotes, kind="prices", frequency=frequency).table()
        for quotes in (read_series(tmp_path / "hours.csv"), CLOSES.round(4))
    )
    pd.testing.assert_frame_equal(found, expected)


def test_series_that_share_no_time_are_told_to_take_days():
    prices = pd.concat([PRICES["A"], PRICES["B"].shift(freq="20min")], axis=1, sort=True)
    assert "times differ, which costs a pair 100% of its rows" in str(prepare(prices, "prices", None).notes)
    assert prepare(prices, "prices", None, frequency="daily").path.count().tolist() == [65, 65]


def test_a_days_returns_and_increments_are_taken_whole():
    returns = prepare(MOVES, "returns", None, frequency="daily").path
    np.testing.assert_allclose(returns[1:], 100 * CLOSES.pct_change()[1:])
    np.testing.assert_allclose(prepare(MOVES, "increments", None, frequency="daily").path.sum(), MOVES.sum())


def test_a_zero_at_the_close_gives_way_to_the_quote_before():
    prices = PRICES.copy()
    prices.loc["2021-03-02 16:00", "A"] = 0
    found = prepare(prices, "prices", None, frequency="daily").path.loc["2021-03-02", "A"]
    assert found == pytest.approx(100 * (PRICES.loc["2021-03-02 15:00", "A"] / CLOSES["A"].iloc[0] - 1))


def test_one_late_quote_does_not_make_daily_data_intraday():
    prices = CLOSES.copy()
    prices.loc[CLOSES.index[-1] + pd.Timedelta(hours=14)] = 2 * [101.0]
    prepared = prepare(prices, "prices", None)
    assert (prepared.pace, len(prepared.path)) == ("daily", len(CLOSES) - 1)
