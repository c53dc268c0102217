"""Choose, fetch and read a dated snapshot. The Snakefile imports this, so heavy imports wait until used."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from covclust.core.errors import InputError, listing
from covclust.sources.yahoo.options import Yahoo
from covclust.sources.yahoo.storage import Folder, kept_days

if TYPE_CHECKING:
    import pandas as pd

RESUME_WITHIN = timedelta(days=7)  # An older unfinished refresh would not be fresh.


@dataclass(frozen=True)
class Snapshot:
    """The prices that a request takes from a snapshot."""

    series: "pd.DataFrame"  # a column a market
    failed: dict[str, str]  # market -> why it has no column
    files: list[Path]
    notes: list[str]  # what was cut off, and what was fetched after the snapshot's day


def snapshot_date(request: Yahoo, store: Path, refresh: bool, today: date) -> date:
    """The day of the snapshot to use. Fetching that snapshot does not change the answer."""
    if request.snapshot:
        return request.snapshot
    folders = [_folder(request, store, day) for day in kept_days(store)]
    own = [folder for folder in folders if folder.is_claimed()]
    if refresh:
        return own[0].day if own and _is_current_refresh(own[0], today) else today
    # A study stays with its own snapshots, so another study's refresh cannot change its results.
    complete = (folder for folder in [*own, *folders] if not folder.lacking())
    chosen = next(complete, own[0] if own else None)
    return chosen.day if chosen else today


def fetch_snapshot(request: Yahoo, store: Path, day: date) -> None:
    """Download what the snapshot lacks. A complete one needs neither the network nor yfinance."""
    from filelock import FileLock

    folder = _folder(request, store, day)
    if folder.is_claimed() and not folder.lacking():
        return
    if request.snapshot and folder.lacking() and day > date.today():
        raise InputError(
            f"`snapshot: {day}` lies in the future. Remove it, or name a snapshot kept in "
            f"{folder.path.parent}: {listing(kept_days(store)) or 'there is none yet'}."
        )
    try:
        folder.path.parent.mkdir(parents=True, exist_ok=True)
        # One lock for all snapshots: parallel jobs would share a rate limit and yfinance's own cache.
        with FileLock(folder.path.parent / ".lock"):
            if folder.lacking():
                from covclust.sources.yahoo.fetching import fill

                fill(folder)
            folder.claim()
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder.path}: {error.strerror}. Make room there, or allow writing."
        ) from None


def read_snapshot(request: Yahoo, store: Path, day: date) -> Snapshot:
    """The snapshot's adjusted closes, within the request's dates."""
    import pandas as pd

    folder = _folder(request, store, day)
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


def _folder(request: Yahoo, store: Path, day: date) -> Folder:
    return Folder(store, day, list(request.tickers.values()))


def _is_current_refresh(folder: Folder, today: date) -> bool:
    """Whether a refresh begun in the last few days is unfinished, or was finished only today."""
    if not timedelta(0) < today - folder.day <= RESUME_WITHIN:
        return False
    return bool(folder.lacking()) or any(
        folder.load(symbol).fetched == str(today) for symbol in folder.symbols
    )
