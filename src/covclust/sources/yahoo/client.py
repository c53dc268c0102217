"""Ask Yahoo for one symbol, and tell an answer that will not change from a failure that may pass."""

import math
import re
import sys
from datetime import date
from time import sleep

import pandas as pd
import yfinance
from tqdm import tqdm
from yfinance.exceptions import YFPricesMissingError, YFRateLimitError, YFTzMissingError

from covclust.sources.yahoo.storage import History

WAITS = (5, 15, 45, 120)  # seconds, after each refusal in a row

_NO_SUCH_DATA = re.compile(r"no data|not found|delisted|(doesn't|does not) exist", re.IGNORECASE)


class TransientError(Exception):
    """Asking again later may work."""


class RateLimitedError(TransientError):
    """Yahoo still refuses after all the waits, so there is no point in asking for other symbols."""


def ask(symbol: str, before: date) -> History:
    """A symbol's daily prices, dividends included, up to the day before `before`; or why there are none."""
    yfinance.config.debug.hide_exceptions = False  # Or an outage would look like a delisting.
    waits = iter(WAITS)
    while True:
        try:
            return _history(symbol, before)
        except YFRateLimitError:
            if (wait := next(waits, None)) is None:
                raise RateLimitedError(f"Yahoo's rate limit held for {sum(WAITS)} s") from None
            tqdm.write(f"{symbol}: Yahoo's rate limit was reached. Waiting {wait} s.", file=sys.stderr)
            sleep(wait)
        except OSError as error:  # Both of yfinance's HTTP libraries derive their errors from it.
            cause = (
                "Yahoo's answer was not data" if isinstance(error, ValueError) else "no connection to Yahoo"
            )
            raise TransientError(cause) from error
        except Exception as error:  # An odd reply surfaces as whatever it breaks inside yfinance.
            raise TransientError(f"Yahoo's answer was not data ({type(error).__name__}: {error})") from error


def _history(symbol: str, before: date) -> History:
    def failed(reason: str) -> History:
        return History(symbol, date.today().isoformat(), failure=reason)

    ticker = yfinance.Ticker(symbol)
    try:
        rows = _daily_rows(ticker, before)
    except YFPricesMissingError as error:
        if _NO_SUCH_DATA.search(error.yahoo_reason or ""):
            return failed(f"Yahoo has no such data ({error.yahoo_reason})")
        if error.yahoo_reason or "currency" not in ticker.history_metadata:
            raise
        return failed("Yahoo has no prices for it")

    # A day that is not over where the exchange is has no close yet.
    today_there = pd.Timestamp.now(ticker.history_metadata["exchangeTimezoneName"]).date()
    prices = {
        day.date().isoformat(): price
        for day, price in rows["Adj Close"].items()
        if math.isfinite(price) and day.date() < min(before, today_there)
    }
    if not prices:
        return failed("Yahoo has no prices for it")
    if (currency := ticker.history_metadata["currency"]) != "USD":
        return failed(f"it is quoted in {currency or 'an unknown currency'}, not USD")
    # yfinance passes off the close as adjusted when the reply has no adjusted series.
    if rows["Dividends"].iloc[1:].any() and rows["Adj Close"].equals(rows["Close"]):
        return failed("it pays dividends, but Yahoo's prices do not include them")
    return History(symbol, date.today().isoformat(), adjusted_close=prices)


def _daily_rows(ticker: yfinance.Ticker, before: date) -> pd.DataFrame:
    try:
        return ticker.history(period="max", end=before.isoformat(), interval="1d", auto_adjust=False)
    except YFTzMissingError:
        # That error hides Yahoo's reason. A request with no dates needs no time zone, and raises with it.
        ticker.history(period="5d")
        raise
