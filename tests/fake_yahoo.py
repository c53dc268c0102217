"""An in-process stand-in for Yahoo's servers, underneath the real yfinance.

with fake_yahoo({"EWJ": Fund(prices)}, tmp_path) as yahoo:   # prices: a Series by date
    fetch_snapshot(request, store, day)
"""

import json
from collections import defaultdict
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from unittest.mock import patch
from urllib.parse import parse_qs, unquote, urlsplit

import numpy as np
import pandas as pd
import requests
import yfinance
from yfinance.data import YfData

from covclust.sources import network


@dataclass
class Fund:
    """What Yahoo knows of one symbol. `prices` are adjusted closes; the plain close is made to differ."""

    prices: pd.Series
    currency: str = "USD"
    zone: str = "America/New_York"
    dividends: dict[str, float] = field(default_factory=dict)
    adjusted: bool = True


def random_funds(symbols, start="2015-01-01", end="2019-12-31", seed=0):
    """A seeded random walk of business-daily prices for each symbol."""
    rng, days = np.random.default_rng(seed), pd.bdate_range(start, end)
    return {
        symbol: Fund(
            pd.Series(50 * np.exp(rng.normal(0, rng.uniform(0.005, 0.02), len(days)).cumsum()), days)
        )
        for symbol in symbols
    }


class FakeYahoo(requests.adapters.BaseAdapter):
    """Answers yfinance's requests.

    `faults[symbol]` is a list of what to give before the real answer: an exception to raise, or a status,
    a body and perhaps headers. yfinance repeats a refused request once by itself, so one failure takes
    two entries.
    """

    def __init__(self, funds):
        super().__init__()
        self.funds = funds
        self.faults = defaultdict(list)
        self.quote = 200, {"quoteResponse": {"result": [], "error": None}}  # asked after an unknown symbol
        self.asked = []  # the symbol of each chart request
        self.waits = []  # the seconds that covclust would have slept

    def send(self, request, **_):
        response = requests.Response()
        response.status_code, body, *headers = self._answer(urlsplit(request.url))
        response.headers.update(*headers)
        response._content = (body if isinstance(body, str) else json.dumps(body)).encode()
        response.url, response.request, response.encoding = request.url, request, "utf-8"
        return response

    def close(self):
        pass

    def _answer(self, url):
        if url.path.endswith("/getcrumb"):
            return 200, "crumb"
        if url.path.endswith("/finance/quote"):
            return self.quote
        if "/chart/" not in url.path:
            return (404 if url.hostname == "fc.yahoo.com" else 200), ""
        symbol = unquote(url.path.rpartition("/")[2])
        self.asked.append(symbol)
        if self.faults[symbol]:
            fault = self.faults[symbol].pop(0)
            if isinstance(fault, BaseException):
                raise fault
            return fault
        if symbol not in self.funds:
            return 404, chart_error("No data found, symbol may be delisted")
        return 200, {"chart": {"error": None, "result": [_chart(self.funds[symbol], parse_qs(url.query))]}}


def chart_error(description):
    return {"chart": {"result": None, "error": {"code": "Error", "description": description}}}


def _chart(fund, query):
    def seconds(days):  # Yahoo stamps a day with the exchange's opening time.
        return (pd.DatetimeIndex(days) + pd.Timedelta(hours=8)).tz_localize(fund.zone).as_unit("s").asi8

    meta = {"currency": fund.currency, "instrumentType": "ETF", "exchangeTimezoneName": fund.zone}
    stamps = seconds(fund.prices.index)
    wanted = (stamps >= int(query.get("period1", [0])[0])) & (stamps < int(query.get("period2", [0])[0]))
    if not wanted.any():
        return {"meta": meta, "indicators": {"quote": [{}]}}
    adjusted = [None if np.isnan(price) else price for price in fund.prices[wanted]]
    close = [price and price + 1 for price in adjusted]
    indicators = {
        "quote": [dict.fromkeys(("open", "high", "low", "close"), close) | {"volume": [0] * len(close)}]
    }
    if fund.adjusted:
        indicators["adjclose"] = [{"adjclose": adjusted}]
    chart = {"meta": meta, "timestamp": stamps[wanted].tolist(), "indicators": indicators}
    if fund.dividends:
        paid = zip(seconds(list(fund.dividends)).tolist(), fund.dividends.values(), strict=True)
        chart["events"] = {"dividends": {str(day): {"date": day, "amount": amount} for day, amount in paid}}
    return chart


def forget_replies():
    """Empty yfinance's memory of replies, as starting a new process would."""
    YfData.cache_get.cache_clear()


@contextmanager
def fake_yahoo(funds, cache_folder):
    """Route yfinance to a FakeYahoo that knows `funds` (symbol -> Fund), and make waits take no time."""
    yahoo, session = FakeYahoo(funds), requests.Session()
    for scheme in ("https://", "http://"):
        session.mount(scheme, yahoo)
    yfinance.set_tz_cache_location(str(cache_folder))
    no_cache = SimpleNamespace(lookup=lambda symbol: None, store=lambda symbol, zone: None)
    forget_replies()
    with (
        patch.object(yfinance, "Ticker", partial(yfinance.Ticker, session=session)),
        patch.object(yfinance.cache, "get_tz_cache", lambda: no_cache),
        patch.object(network, "sleep", yahoo.waits.append),
        patch.object(yfinance.base, "_tz_info_fetch_ctr", 0),  # it tries its second service twice a process
    ):
        yield yahoo
