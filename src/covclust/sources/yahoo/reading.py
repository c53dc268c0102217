"""Read the prices that a request asks for out of a kept snapshot."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from covclust.core.errors import InputError, listing
from covclust.sources.yahoo.options import Yahoo
from covclust.sources.yahoo.storage import Folder


@dataclass(frozen=True)
class Snapshot:
    """The prices that a request takes from a snapshot."""

    series: pd.DataFrame  # a column a market
    failed: dict[str, str]  # market -> why it has no column
    files: list[Path]
    notes: list[str]  # what was cut off, and what was fetched after the snapshot's day


def read_snapshot(request: Yahoo, store: Path, day: date) -> Snapshot:
    """The snapshot's adjusted closes, within the request's dates."""
    folder = Folder(store, day, request.symbols)
    if lacking := folder.lacking():
        raise InputError(f"The snapshot {folder.path} lacks {listing(lacking)}. Run the study to fetch them.")
    prices, failed, notes, late = {}, {}, [], []
    for market, symbol in request.tickers.items():
        history = folder.load(symbol)
        first, last = str(request.start or date.min), str(request.last_day(market) or date.max)
        used = {when: price for when, price in history.adjusted_close.items() if first <= when <= last}
        if not used:
            failed[market] = f"{symbol}: {history.failure or 'it has no prices within the dates asked for'}"
            continue
        prices[market] = pd.Series(used, dtype=float)
        if request.last_day(market) != request.end and max(history.adjusted_close) > last:
            notes.append(f"{symbol} is cut off after {last}, as `until` asks.")
        if history.fetched > str(day):
            late.append(symbol)
    if not prices:
        raise InputError(
            f"The snapshot {folder.path} has no prices to use. {listing(failed.values(), most=3)}. "
            "Check `tickers`, `start` and `end`."
        )
    if late:
        notes.append(f"Fetched after {day}, and cut off before that day: {listing(late)}.")
    series = pd.DataFrame(prices)
    series.index = pd.DatetimeIndex(series.index, name="date")
    return Snapshot(series.sort_index(), failed, [folder.file(symbol) for symbol in folder.symbols], notes)
