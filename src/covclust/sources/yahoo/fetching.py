"""Fill a snapshot symbol by symbol, keeping whatever arrives."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from tqdm import tqdm

from covclust.core.errors import InputError, listing
from covclust.core.locks import locked
from covclust.sources.network import NetworkError
from covclust.sources.yahoo.currencies import QUOTED_IN, REMEDY, not_in_dollars
from covclust.sources.yahoo.options import Yahoo
from covclust.sources.yahoo.storage import Folder, History, kept_days

MOST_FAILURES_IN_A_ROW = 3  # After these the fault is the network's or Yahoo's, not a symbol's.


def fetch_snapshot(request: Yahoo, store: Path, day: date) -> None:
    """Download what the snapshot lacks. A complete one needs neither the network nor yfinance."""
    folder = Folder(store, day, request)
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
        with locked(folder.path.parent / ".lock"):
            for _ in "the tickers", "the exchange rates that they turn out to need":
                if folder.lacking():
                    _fill(folder)
            folder.claim()
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder.path}: {error.strerror}. Make room there, or allow writing."
        ) from None


def _fill(folder: Folder) -> None:
    """Download the symbols that the folder lacks, or raise an error that names those still lacking."""
    from covclust.sources.yahoo.client import RateLimitedError, ask  # Loads yfinance.

    lacking = folder.lacking()
    refused, reasons, in_a_row = [], {}, 0
    for symbol in tqdm(lacking, desc=f"Yahoo Finance, {folder.day}", unit="ticker"):
        try:
            history = ask(symbol, before=folder.day)
        except NetworkError as error:
            reasons[symbol], in_a_row = str(error), in_a_row + 1
            if isinstance(error, RateLimitedError) or in_a_row == MOST_FAILURES_IN_A_ROW:
                reasons |= dict.fromkeys(lacking[lacking.index(symbol) + 1 :], "not tried after that")
                break
            continue
        in_a_row = 0
        if history.currency != "USD" and not folder.request.currency:
            history = History(symbol, history.fetched, failure=not_in_dollars(history.currency))
        if history.failure:
            refused.append(history)
        else:
            folder.claim()
            folder.save(history)

    # A blocked client is told that every symbol is unknown. That must not become the latest snapshot.
    if not folder.priced():
        reasons = {history.symbol: str(history.failure) for history in refused} | reasons
        foreign = any(QUOTED_IN in reason for reason in reasons.values())
        remedy = REMEDY if foreign else "Check the connection and the symbols under `tickers`"
        raise InputError(
            f"Yahoo Finance gave prices for none of the tickers:\n{_by_reason(reasons)}\n"
            f"{remedy}, and run again. Earlier snapshots are untouched."
        )
    folder.claim()
    for history in refused:
        folder.save(history)
    if reasons:
        raise InputError(
            f"Yahoo Finance did not deliver {len(reasons)} of {len(folder.symbols())} tickers:\n"
            f"{_by_reason(reasons)}\n"
            f"The others are kept in {folder.path}, and earlier snapshots are untouched. "
            "Run the same command later to fetch the rest, or take these out of `tickers`."
        )


def _by_reason(reasons: Mapping[str, str]) -> str:
    symbols = defaultdict(list)
    for symbol, reason in reasons.items():
        symbols[reason].append(symbol)
    return "\n".join(f"  {', '.join(names)}: {reason}" for reason, names in symbols.items())
