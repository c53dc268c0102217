"""Ask Yahoo for one symbol, and tell an answer that will not change from a failure that may pass."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from typing import Any

import pandas as pd
import yfinance
from yfinance.data import YfData
from yfinance.exceptions import YFPricesMissingError, YFRateLimitError

from covclust.sources.network import WAITS, NetworkError, diagnosed, retrying
from covclust.sources.yahoo.storage import History

RATE_LIMIT_WAITS = (5, 15, 45, 120)  # seconds, after each refusal in a row

_NO_SUCH_DATA = re.compile(r"no data|not found|delisted|(doesn't|does not) exist", re.IGNORECASE)


class RateLimitedError(NetworkError):
    """While Yahoo refuses one symbol, there is no point in asking for others."""


def ask(symbol: str, before: date) -> History:
    """A symbol's daily prices, dividends included, up to the day before `before`; or why there are none."""
    yfinance.config.debug.hide_exceptions = False  # Or an outage would look like a delisting.
    return retrying(lambda: _ask_once(symbol, before), symbol)


def _ask_once(symbol: str, before: date) -> History:
    YfData.cache_get.cache_clear()  # It would give an error page again.
    ticker = yfinance.Ticker(symbol)
    with _price_replies() as replies:
        try:
            return _history(ticker, symbol, before)
        except Exception as error:  # An odd reply surfaces as whatever it breaks inside yfinance.
            last = replies[-1] if replies else None
            # After an unknown symbol yfinance tries a second service, whose errors say nothing about it.
            if _NO_SUCH_DATA.search(reason := _reason_in(last)):
                return _failed(symbol, f"Yahoo has no such data ({reason})")
            raise _in_words(error, last) from error


def _history(ticker: yfinance.Ticker, symbol: str, before: date) -> History:
    try:
        rows = ticker.history(period="max", end=before.isoformat(), interval="1d", auto_adjust=False)
    except YFPricesMissingError as error:
        if error.yahoo_reason or "currency" not in ticker.history_metadata:
            raise
        return _failed(symbol, "Yahoo has no prices for it")

    # A day that is not over where the exchange is has no close yet.
    today_there = pd.Timestamp.now(ticker.history_metadata["exchangeTimezoneName"]).date()
    prices = {
        day.date().isoformat(): price
        for day, price in rows["Adj Close"].items()
        if math.isfinite(price) and day.date() < min(before, today_there)
    }
    if not prices:
        return _failed(symbol, "Yahoo has no prices for it")
    # yfinance passes off the close as adjusted when the reply has no adjusted series.
    if rows["Dividends"].iloc[1:].any() and rows["Adj Close"].equals(rows["Close"]):
        return _failed(symbol, "it pays dividends, but Yahoo's prices do not include them")
    return History(symbol, date.today().isoformat(), None, prices, ticker.history_metadata["currency"] or "")


def _failed(symbol: str, reason: str) -> History:
    return History(symbol, date.today().isoformat(), failure=reason)


@contextmanager
def _price_replies() -> Iterator[list[Any]]:
    """Yahoo's replies to requests for prices. yfinance's errors hide their status, reason and Retry-After."""
    session, replies = YfData()._session, []
    get = session.get

    def noting(url: str, **options: Any) -> Any:
        reply = get(url, **options)
        if "/chart/" in url:
            replies.append(reply)
        return reply

    session.get = noting
    try:
        yield replies
    finally:
        session.get = get


def _reason_in(reply: Any) -> str:
    """Why Yahoo has no prices to give, unless it is the server that failed."""
    with suppress(AttributeError, ValueError, LookupError, TypeError):
        if reply.status_code < 500:
            return str(reply.json()["chart"]["error"]["description"])
    return ""


def _in_words(error: Exception, reply: Any) -> NetworkError:
    status, headers = (200, None) if reply is None else (reply.status_code, reply.headers)
    if isinstance(error, YFRateLimitError):
        return RateLimitedError("Yahoo's rate limit was reached", RATE_LIMIT_WAITS, headers)
    if known := diagnosed(error, "Yahoo"):
        return known
    if status >= 400:
        return NetworkError(f"Yahoo answered with error {status}", WAITS, headers)
    return NetworkError(f"Yahoo's answer was not data ({type(error).__name__}: {error})", WAITS)
