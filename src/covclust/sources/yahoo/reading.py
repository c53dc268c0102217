"""Read the prices that a request asks for out of a kept snapshot."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from covclust.core.errors import InputError, listing
from covclust.sources.yahoo.currencies import QUOTED_IN, REMEDY, exchange_rate, not_in_dollars
from covclust.sources.yahoo.options import Yahoo
from covclust.sources.yahoo.storage import Folder, History

OLDEST_RATE = pd.Timedelta(days=7)  # An exchange may trade on a day that has no rate, such as a Sunday.


@dataclass(frozen=True)
class Snapshot:
    """The prices that a request takes from a snapshot."""

    series: pd.DataFrame  # a column a market
    failed: dict[str, str]  # market -> why it has no column
    files: list[Path]
    notes: list[
        str
    ]  # what was cut off or had no rate of its day, and what was fetched after the snapshot's day


class _UnusableError(Exception):
    """Why a ticker gives no prices."""


def read_snapshot(request: Yahoo, store: Path, day: date) -> Snapshot:
    """The snapshot's adjusted closes, within the request's dates and in its currency."""
    folder = Folder(store, day, request)
    if lacking := folder.lacking():
        raise InputError(f"The snapshot {folder.path} lacks {listing(lacking)}. Run the study to fetch them.")
    histories = {symbol: folder.load(symbol) for symbol in folder.symbols()}
    prices, failed = {}, {}
    notes: list[str] = []
    for market, symbol in request.tickers.items():
        try:
            prices[market] = _prices(request, market, histories, notes)
        except _UnusableError as reason:
            fixable = QUOTED_IN in str(reason) and not request.currency
            failed[market] = f"{symbol}: {reason}" + (f". {REMEDY}" if fixable else "")
    if not prices:
        raise InputError(
            f"The snapshot {folder.path} has no prices to use. {listing(failed.values(), most=3)}. "
            "Check `tickers`, `start` and `end`."
        )
    unused = {request.tickers[market] for market in failed}
    if late := [h.symbol for h in histories.values() if h.fetched > str(day) and h.symbol not in unused]:
        notes.append(f"Fetched after {day}, and cut off before that day: {listing(late)}.")
    series = pd.DataFrame(prices).rename_axis("date").sort_index()
    return Snapshot(series, failed, [folder.file(symbol) for symbol in histories], notes)


def _prices(request: Yahoo, market: str, histories: dict[str, History], notes: list[str]) -> pd.Series:
    history = histories[request.tickers[market]]
    if not request.currency and history.currency != "USD":
        raise _UnusableError(not_in_dollars(history.currency))
    first, last = str(request.start or date.min), str(request.last_day(market) or date.max)
    used = _by_day({when: price for when, price in history.adjusted_close.items() if first <= when <= last})
    if used.empty:
        raise _UnusableError(history.failure or "it has no prices within the dates asked for")
    if request.last_day(market) != request.end and max(history.adjusted_close) > last:
        notes.append(f"{history.symbol} is cut off after {last}, as `until` asks.")
    if request.currency != "USD":
        return used
    if not history.currency:
        raise _UnusableError("Yahoo names no currency for it, so it cannot be converted")
    rate, factor = exchange_rate(history.currency)
    return (_converted(used, history.symbol, histories[rate], notes) if rate else used) / factor


def _converted(prices: pd.Series, symbol: str, rate: History, notes: list[str]) -> pd.Series:
    rates = _by_day({when: value for when, value in rate.adjusted_close.items() if value > 0})
    converted = (prices / rates.reindex(prices.index, method="ffill", tolerance=OLDEST_RATE)).dropna()
    if converted.empty:
        raise _UnusableError(
            f"the exchange rate {rate.symbol} is missing: {rate.failure or 'on all its days'}"
        )
    if len(lost := prices.index.difference(converted.index)):
        notes.append(
            f"{symbol} loses {len(lost):,} of its days, between {lost[0].date()} and {lost[-1].date()}, "
            f"on which Yahoo has no exchange rate {rate.symbol}."
        )
    if carried := len(converted.index.difference(rates.index)):
        notes.append(f"{symbol} is converted at an earlier day's {rate.symbol} on {carried:,} of its days.")
    return converted


def _by_day(values: dict[str, float]) -> pd.Series:
    days = pd.DatetimeIndex(list(values)).as_unit("us")
    return pd.Series(list(values.values()), days, dtype=float).sort_index()
