"""The user's markets sheet in; its markets, names and groups out."""

from dataclasses import replace
from pathlib import Path

from covclust.names.sheet import read_sheet
from covclust.stages.storage import save_sheet


def run(*, path: Path, truths: list[str], encoding: str | None, sheet: Path) -> None:
    markets = read_sheet(path, truths, encoding)
    save_sheet(replace(markets, notes=[note.replace(str(path), path.name) for note in markets.notes]), sheet)
