"""Choose the snapshot that a run uses. The Snakefile imports this, so it loads nothing heavy."""

from datetime import date, timedelta
from pathlib import Path

from covclust.sources.yahoo.options import Yahoo
from covclust.sources.yahoo.storage import Folder, kept_days

RESUME_WITHIN = timedelta(days=7)  # An older unfinished refresh would not be fresh.


def snapshot_date(request: Yahoo, store: Path, refresh: bool, today: date) -> date:
    """The day of the snapshot to use. Fetching that snapshot does not change the answer."""
    if request.snapshot:
        return request.snapshot
    folders = [Folder(store, day, request) for day in kept_days(store)]
    own = [folder for folder in folders if folder.is_claimed()]
    if refresh:
        return own[0].day if own and _is_current_refresh(own[0], today) else today
    # A study stays with its own snapshots, so another study's refresh cannot change its results.
    complete = (folder for folder in [*own, *folders] if not folder.lacking())
    chosen = next(complete, own[0] if own else None)
    return chosen.day if chosen else today


def _is_current_refresh(folder: Folder, today: date) -> bool:
    """Whether a refresh begun in the last few days is unfinished, or was finished only today."""
    if not timedelta(0) < today - folder.day <= RESUME_WITHIN:
        return False
    return bool(folder.lacking()) or any(
        folder.load(symbol).fetched == str(today) for symbol in folder.symbols()
    )
