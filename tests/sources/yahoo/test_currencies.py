import shutil
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from fake_yahoo import Fund, fake_yahoo

from covclust import InputError
from covclust.sources.yahoo.fetching import fetch_snapshot
from covclust.sources.yahoo.options import Yahoo
from covclust.sources.yahoo.reading import read_snapshot
from covclust.sources.yahoo.snapshots import snapshot_date

DAYS = pd.bdate_range("2020-01-02", periods=2)
RELEASED = Path(__file__).with_name("format_1")  # written by version 0.1.0 for EWJ, ^N225 and GONE


def fund(currency, *prices, days=DAYS, zone="Europe/London"):
    return Fund(pd.Series(prices, pd.DatetimeIndex(days), dtype=float), currency, zone)


@pytest.fixture
def yahoo(tmp_path):
    funds = {
        "EWJ": fund("USD", 59.5, 59.25),
        "^N225": fund("JPY", 20_000, 22_000, zone="Asia/Tokyo"),
        "JPY=X": fund("JPY", 100, 125),
    }
    with fake_yahoo(funds, tmp_path / "cache") as yahoo:
        yield yahoo


@pytest.fixture
def take(tmp_path):
    def take(*tickers, **keys):
        request, store = Yahoo(tickers=list(tickers), **keys), tmp_path / "raw"
        day = snapshot_date(request, store, False, date.today())
        fetch_snapshot(request, store, day)
        return read_snapshot(request, store, day)

    return take


def test_without_the_key_the_message_names_it_and_not_the_connection(yahoo, take):
    with pytest.raises(InputError, match=r"quoted in JPY, not USD\nAdd `currency: local`") as error:
        take("^N225")
    assert "connection" not in str(error.value)


def test_one_snapshot_serves_each_choice_and_holds_the_rates(yahoo, take):
    assert take("EWJ", "^N225", currency="local").series["^N225"].tolist() == [20_000, 22_000]
    assert "JPY=X" not in yahoo.asked
    yahoo.asked.clear()
    converted = take("EWJ", "^N225", currency="usd")
    assert converted.series.to_dict("list") == {"EWJ": [59.5, 59.25], "^N225": [200, 176]}
    assert [path.name for path in converted.files] == ["EWJ.json", "%5EN225.json", "JPY%3DX.json"]
    assert (set(yahoo.asked), converted.notes) == ({"JPY=X"}, [])
    yahoo.asked.clear()
    assert take("EWJ", "^N225", currency="USD").series.equals(converted.series)
    assert "quoted in JPY, not USD. Add `currency: local`" in take("EWJ", "^N225").failed["^N225"]
    assert yahoo.asked == []


@pytest.mark.parametrize(
    ("unit", "whole", "dollars"),
    [
        ("GBP", "GBP", 2000),
        ("GBp", "GBP", 20),
        ("ZAc", "ZAR", 20),
        ("ILA", "ILS", 20),
        ("KWF", "KWD", 2),
        ("USX", "EUR", 10),
    ],
)
def test_pence_and_other_small_units(yahoo, take, unit, whole, dollars):
    yahoo.funds |= {"A": fund(unit, 1000, 1000), f"{whole}=X": fund(whole, 0.5, 0.5)}
    assert take("A", currency="USD").series["A"].tolist() == [dollars] * 2
    assert take("A", currency="local").series["A"].tolist() == [1000] * 2


def test_a_rate_is_carried_forward_for_a_week_and_never_back_and_the_notes_say_so(yahoo, take):
    days = ["2019-12-31", "2020-01-02", "2020-01-03", "2020-01-05", "2020-01-13"]
    yahoo.funds["^N225"] = fund("JPY", *[1000] * 5, days=days)
    yahoo.funds["JPY=X"] = fund("JPY", 100, 125, 0, days=days[1:4])
    snapshot = take("^N225", currency="USD")
    assert snapshot.series["^N225"].to_dict() == dict(
        zip(map(pd.Timestamp, days[1:4]), [10, 8, 8], strict=True)
    )
    assert snapshot.notes == [
        "^N225 loses 2 of its days, between 2019-12-31 and 2020-01-13, "
        "on which Yahoo has no exchange rate JPY=X.",
        "^N225 is converted at an earlier day's JPY=X on 1 of its days.",
    ]


def test_a_ticker_that_cannot_be_converted_is_left_out(yahoo, take):
    yahoo.funds |= {"A": fund("XXX", 1, 2), "B": fund(None, 1, 2)}
    failed = take("A", "B", "EWJ", currency="USD").failed
    assert failed["A"].startswith("A: the exchange rate XXX=X is missing: Yahoo has no such data")
    assert failed["B"] == "B: Yahoo names no currency for it, so it cannot be converted"
    assert take("A", "B", "EWJ", currency="local").failed == {}


def test_a_rate_that_did_not_arrive_is_fetched_by_the_next_run(yahoo, take):
    yahoo.faults["JPY=X"] = [(503, "")] * 8
    with pytest.raises(InputError, match="JPY=X: Yahoo answered with error 503"):
        take("^N225", currency="USD")
    yahoo.asked.clear()
    assert take("^N225", currency="USD").series["^N225"].tolist() == [200, 176]
    assert set(yahoo.asked) == {"JPY=X"}


def test_a_released_snapshot_opens_offline_and_can_be_completed_in_any_currency(yahoo, take, tmp_path):
    shutil.copytree(RELEASED, tmp_path / "raw")
    snapshot = take("EWJ", "^N225", "GONE")
    assert snapshot.series.to_dict() == {"EWJ": dict(zip(DAYS, [59.5, 59.25], strict=True))}
    assert (list(snapshot.failed), yahoo.asked) == (["^N225", "GONE"], [])

    assert take("EWJ", "^N225", "GONE", currency="USD").series["^N225"].tolist() == [200, 176]
    assert set(yahoo.asked) == {"^N225", "JPY=X"}
    again = take("EWJ", "^N225", "GONE")
    assert again.series.equals(snapshot.series)
    assert (again.failed, again.notes) == (snapshot.failed, snapshot.notes)


def test_prices_in_dollars_are_still_written_as_the_release_wrote_them(yahoo, take):
    (file,) = take("EWJ", snapshot="2020-01-06", currency="USD").files
    old, new = (path.read_text().splitlines() for path in (RELEASED / "yahoo/2020-01-06/EWJ.json", file))
    assert [line for line in new if "fetched" not in line] == [line for line in old if "fetched" not in line]
