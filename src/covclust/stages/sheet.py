"""The user's markets sheet in; its markets, names and groups out."""

import json
from dataclasses import asdict, replace
from pathlib import Path

from covclust.names.sheet import MarketsSheet, read_sheet
from covclust.stages.storage import save_text


def run(*, path: Path, truths: list[str], encoding: str | None, sheet: Path) -> None:
    markets = read_sheet(path, truths, encoding)
    notes = [note.replace(str(path), path.name) for note in markets.notes]
    save_sheet(replace(markets, notes=notes), sheet)


def save_sheet(markets: MarketsSheet, path: Path) -> None:
    save_text(json.dumps(asdict(markets), default=sorted), path)


def load_sheet(path: Path) -> MarketsSheet:
    stored = json.loads(path.read_bytes())
    return MarketsSheet(**stored | {"iso_codes": frozenset(stored["iso_codes"])})
