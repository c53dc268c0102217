import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
import requests
from curl_cffi.requests import exceptions as curl
from fake_yahoo import Fund, chart_error, fake_yahoo, forget_replies, random_funds
from lockless import refuse_locks

from covclust import InputError
from covclust.sources.yahoo.currencies import REMEDY
from covclust.sources.yahoo.fetching import fetch_snapshot
from covclust.sources.yahoo.options import Yahoo
from covclust.sources.yahoo.reading import read_snapshot
from covclust.sources.yahoo.snapshots import snapshot_date

TODAY = date.today()
YESTERDAY, LONG_AGO = TODAY - timedelta(1), TODAY - timedelta(100)
THREE = Yahoo(tickers={"Japan": "EWJ", "Brazil": "EWZ", "USA": "^GSPC"})
RATE_LIMIT = [(429, "Too Many Requests")] * 2


@pytest.fixture
def yahoo(tmp_path):
    funds = random_funds(["EWJ", "EWZ", "^GSPC", "EWG", "EWU"], "2019-11-01", "2019-12-31")
    with fake_yahoo(funds, tmp_path / "cache") as yahoo:
        yield yahoo


@pytest.fixture
def store(tmp_path):
    return tmp_path / "raw"


def take(request, store, day=TODAY):
    forget_replies()
    fetch_snapshot(request, store, day)
    return read_snapshot(request, store, day)


def break_off(yahoo, store, day):
    """Leave an unfinished snapshot, as Ctrl-C would."""
    yahoo.faults["EWZ"] = [KeyboardInterrupt()]
    with pytest.raises(KeyboardInterrupt):
        take(THREE, store, day)
    yahoo.asked.clear()


def test_a_snapshot_holds_adjusted_closes_on_the_exchanges_own_days(yahoo, store, capsys):
    yahoo.funds["EWJ"].zone = "Asia/Tokyo"
    yahoo.funds["EWJ"].dividends = {"2019-12-02": 0.5}
    yahoo.funds["EWZ"].prices.iloc[[0, 5]] = np.nan
    snapshot = take(THREE, store)
    expected = pd.DataFrame({market: yahoo.funds[symbol].prices for market, symbol in THREE.tickers.items()})
    pd.testing.assert_frame_equal(
        snapshot.series, expected.rename_axis("date"), check_freq=False, check_exact=True
    )
    assert (snapshot.failed, snapshot.notes) == ({}, [])
    assert [path.name for path in snapshot.files] == ["EWJ.json", "EWZ.json", "%5EGSPC.json"]
    assert "3/3" in capsys.readouterr().err


def test_dates_and_cut_offs_are_inclusive_and_need_no_new_download(yahoo, store):
    take(THREE, store)
    yahoo.asked.clear()
    until = {"ewz": "2019-11-20", "USA": "2019-01"}
    snapshot = take(Yahoo(tickers=THREE.tickers, start="2019-11-05", end="2019-11", until=until), store)
    spans = {
        name: [str(day.date()) for day in s.dropna().index[[0, -1]]] for name, s in snapshot.series.items()
    }
    assert spans == {"Japan": ["2019-11-05", "2019-11-29"], "Brazil": ["2019-11-05", "2019-11-20"]}
    assert snapshot.failed == {"USA": "^GSPC: it has no prices within the dates asked for"}
    assert snapshot.notes == ["EWZ is cut off after 2019-11-20, as `until` asks."]
    assert yahoo.asked == []
    with pytest.raises(InputError, match="no prices to use"):
        take(Yahoo(tickers=THREE.tickers, start="2021"), store)


def test_a_complete_snapshot_needs_neither_yfinance_nor_pandas(yahoo, store):
    take(THREE, store, LONG_AGO)
    code = f"""
import datetime, pathlib, sys
sys.modules["yfinance"] = sys.modules["pandas"] = None
from covclust.sources.yahoo.currencies import REMEDY
from covclust.sources.yahoo.fetching import fetch_snapshot
from covclust.sources.yahoo.snapshots import Yahoo, snapshot_date
request, store = Yahoo(tickers={THREE.tickers}), pathlib.Path(sys.argv[1])
fetch_snapshot(request, store, day := snapshot_date(request, store, False, datetime.date.today()))
print(day)"""
    assert subprocess.check_output([sys.executable, "-c", code, store], text=True).strip() == str(LONG_AGO)


def test_rate_limits_are_waited_out(yahoo, store):
    yahoo.faults["EWZ"] = RATE_LIMIT * 2
    assert list(take(THREE, store).series) == list(THREE.tickers)
    assert yahoo.waits == [5, 15]


@pytest.mark.parametrize(
    ("faults", "waits"),
    [
        ([(503, "Unavailable")] * 2, [1]),
        ([(500, chart_error("Data not found in the cache"))] * 4, [1, 4]),
        ([(200, "<html>Will be right back</html>")], [1]),
        ([requests.Timeout()] * 3, [1, 4, 10]),
        ([curl.Timeout("Operation timed out", 28)], [1]),
        ([curl.ConnectionError("Connection reset by peer", 56)], [1]),
        ([(503, "", {"Retry-After": "30"})] * 2, [30]),
        ([(429, "", {"Retry-After": "60"})] * 2, [60]),
    ],
)
def test_a_passing_fault_is_waited_out_for_as_long_as_yahoo_asks(yahoo, store, faults, waits):
    yahoo.faults["EWZ"] = list(faults)
    assert list(take(THREE, store).series) == list(THREE.tickers)
    assert yahoo.waits == waits


@pytest.mark.parametrize(
    "quote", [(401, {"finance": {"error": {"description": "Invalid Crumb"}}}), (429, ""), (200, "<html>")]
)
def test_a_delisted_ticker_is_recorded_whatever_the_second_service_says(yahoo, store, quote):
    yahoo.quote = quote
    snapshot = take(Yahoo(tickers=["GONE", "LOST", "DEAD", "EWJ"]), store)
    assert (list(snapshot.series), list(snapshot.failed), yahoo.waits) == (
        ["EWJ"],
        ["GONE", "LOST", "DEAD"],
        [],
    )


def test_a_snapshot_is_taken_on_a_file_system_without_locks(yahoo, store, monkeypatch):
    refuse_locks(monkeypatch)
    assert list(take(THREE, store).series) == list(THREE.tickers)


def test_a_lasting_rate_limit_stops_the_download_and_the_next_run_fetches_only_the_rest(yahoo, store):
    yahoo.faults["EWZ"] = RATE_LIMIT * 5
    with pytest.raises(
        InputError, match=r"2 of 3 tickers:\n  EWZ: Yahoo's rate limit.*\n  \^GSPC: not tried"
    ):
        take(THREE, store)
    with pytest.raises(InputError, match=r"lacks EWZ, \^GSPC"):
        read_snapshot(THREE, store, TODAY)
    yahoo.asked.clear()
    assert list(take(THREE, store).series) == list(THREE.tickers)
    assert set(yahoo.asked) == {"EWZ", "^GSPC"}


@pytest.mark.parametrize("zone_is_known", [False, True])
@pytest.mark.parametrize(
    "fault",
    [
        requests.ConnectionError(),
        (500, "<html>Will be right back</html>"),
        (500, chart_error("Internal Server Error")),
        (401, {"finance": {"result": None, "error": {"code": "Unauthorized"}}}),
    ],
)
def test_an_outage_is_never_recorded_as_a_missing_ticker(yahoo, store, fault, zone_is_known):
    zone = (200, {"chart": {"error": None, "result": [{"meta": {"exchangeTimezoneName": "UTC"}}]}})
    yahoo.faults["EWZ"] = [zone] * zone_is_known + [fault] * 20
    with pytest.raises(InputError, match="1 of 3 tickers:\n  EWZ: "):
        take(THREE, store)
    yahoo.faults.clear()
    assert take(THREE, store).failed == {}


def test_with_no_network_it_gives_up_soon_and_keeps_nothing(yahoo, store):
    for symbol in yahoo.funds:
        yahoo.faults[symbol] = [requests.ConnectionError()]
    with pytest.raises(
        InputError, match=r"EWJ, EWZ, \^GSPC: there is no connection.*\n  EWG, EWU: not tried"
    ):
        take(Yahoo(tickers=list(yahoo.funds)), store, LONG_AGO)
    assert snapshot_date(Yahoo(tickers=list(yahoo.funds)), store, False, TODAY) == TODAY


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (None, "Yahoo has no such data (No data found, symbol may be delisted)"),
        ({"prices": pd.Series(dtype=float)}, "Yahoo has no prices for it"),
        ({"prices": pd.Series(np.nan, pd.bdate_range("2019-12", periods=3))}, "Yahoo has no prices for it"),
        ({"currency": "BRL"}, f"it is quoted in BRL, not USD. {REMEDY}"),
        (
            {"adjusted": False, "dividends": {"2019-12-02": 0.5}},
            "it pays dividends, but Yahoo's prices do not include them",
        ),
    ],
)
def test_an_unusable_ticker_is_recorded_and_does_not_stop_the_study(yahoo, store, change, reason):
    fund = yahoo.funds.pop("EWZ")
    if change:
        yahoo.funds["EWZ"] = Fund(**vars(fund) | change)
    snapshot = take(THREE, store)
    assert (list(snapshot.series), snapshot.failed) == (["Japan", "USA"], {"Brazil": f"EWZ: {reason}"})
    yahoo.asked.clear()
    assert take(THREE, store).failed == snapshot.failed
    assert yahoo.asked == []


def test_a_refresh_in_which_every_ticker_is_unknown_replaces_nothing(yahoo, store):
    take(THREE, store, LONG_AGO)
    yahoo.funds.clear()
    with pytest.raises(InputError, match=r"none of the tickers:\n  EWJ, EWZ, \^GSPC: Yahoo has no such"):
        take(THREE, store)
    assert snapshot_date(THREE, store, False, TODAY) == LONG_AGO


@pytest.mark.parametrize(
    ("complete", "unfinished", "refresh", "expected"),
    [
        (None, None, False, TODAY),
        (None, LONG_AGO, False, LONG_AGO),
        (LONG_AGO, None, False, LONG_AGO),
        (LONG_AGO, YESTERDAY, False, LONG_AGO),
        (LONG_AGO, None, True, TODAY),
        (LONG_AGO, YESTERDAY, True, YESTERDAY),
        (None, LONG_AGO, True, TODAY),
    ],
)
def test_the_date_is_the_same_before_and_after_fetching(
    yahoo, store, complete, unfinished, refresh, expected
):
    if complete:
        take(THREE, store, complete)
    if unfinished:
        break_off(yahoo, store, unfinished)
    files = sorted(store.rglob("*"))
    assert snapshot_date(THREE, store, refresh, TODAY) == expected
    assert sorted(store.rglob("*")) == files
    take(THREE, store, expected)
    assert (
        snapshot_date(THREE, store, refresh, TODAY) == snapshot_date(THREE, store, False, TODAY) == expected
    )


def test_a_refresh_on_a_later_day_starts_a_new_snapshot(yahoo, store):
    take(THREE, store, YESTERDAY)
    tomorrow = TODAY + timedelta(1)
    assert snapshot_date(THREE, store, True, tomorrow) == tomorrow


def test_another_studys_refresh_does_not_change_this_one(yahoo, store):
    take(THREE, store, LONG_AGO)
    fewer = Yahoo(tickers=["EWZ", "EWJ"])
    assert snapshot_date(fewer, store, False, TODAY) == LONG_AGO
    before = take(fewer, store, LONG_AGO).series
    yahoo.funds["EWJ"].prices *= 2
    assert take(THREE, store).series["Japan"].equals(2 * before["EWJ"])
    assert take(fewer, store, snapshot_date(fewer, store, False, TODAY)).series.equals(before)
    assert snapshot_date(
        Yahoo(tickers=["EWJ", "EWG"]), store, False, TODAY + timedelta(9)
    ) == TODAY + timedelta(9)


def test_a_pinned_snapshot_that_is_not_kept_is_fetched_up_to_its_day_and_says_so(yahoo, store):
    pinned = Yahoo(tickers=["EWJ"], snapshot="2019-12-05")
    snapshot = take(pinned, store, snapshot_date(pinned, store, True, TODAY))
    assert snapshot.series.index[-1] == pd.Timestamp("2019-12-04")
    assert snapshot.notes == ["Fetched after 2019-12-05, and cut off before that day: EWJ."]
    with pytest.raises(InputError, match=r"lies in the future.*2019-12-05"):
        take(Yahoo(tickers=["EWJ"], snapshot="2999-01-01"), store, date(2999, 1, 1))


def test_jobs_that_start_together_ask_once(yahoo, store):
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda _: fetch_snapshot(THREE, store, TODAY), range(3)))
    assert yahoo.asked.count("EWJ") == 2  # its time zone, then its prices


FORMAT_1 = {"format": 1, "symbol": "EWJ", "fetched": "2020-01-06", "failure": None}


def read_saved(store, text):
    folder = store / "yahoo/2020-01-06"
    folder.mkdir(parents=True)
    (folder / "EWJ.json").write_text(text)
    (folder / "%5EX.failed.json").write_text(json.dumps(FORMAT_1 | {"failure": "why", "adjusted_close": {}}))
    request = Yahoo(tickers=["EWJ", "^X"])
    return read_snapshot(request, store, snapshot_date(request, store, False, TODAY))


def test_format_1_stays_readable(store):
    snapshot = read_saved(store, json.dumps(FORMAT_1 | {"adjusted_close": {"2020-01-03": 59.25}}))
    assert snapshot.series.to_dict() == {"EWJ": {pd.Timestamp("2020-01-03"): 59.25}}
    assert snapshot.failed == {"^X": "^X: why"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 3}', "has format 3"),
        ('{"format": 1, "sym', "is damaged"),
        ("[]", "is damaged"),
        (json.dumps(FORMAT_1 | {"adjusted_close": {"01/03/2020": 59.25}}), "is damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_named(store, text, message):
    with pytest.raises(InputError, match=f"EWJ.json {message}"):
        read_saved(store, text)
