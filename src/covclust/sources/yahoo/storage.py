"""How snapshots lie on disk. Studies depend on old snapshots, so format 1 must stay readable for ever.

yahoo/2024-01-05/EWJ.json          one symbol's whole history before that day
yahoo/2024-01-05/XYZ.failed.json   or why Yahoo has none to give
yahoo/2024-01-05/lists/HASH.txt    a list of symbols that has used this snapshot
"""

import hashlib
import json
from collections.abc import Collection
from dataclasses import asdict, dataclass, field
from datetime import date
from pathlib import Path
from urllib.parse import quote

from covclust.core.errors import InputError

FORMAT = 1


@dataclass(frozen=True)
class History:
    """What Yahoo answered for one symbol."""

    symbol: str
    fetched: str  # the day, as YYYY-MM-DD
    failure: str | None = None
    adjusted_close: dict[str, float] = field(default_factory=dict)  # by trading day, in USD


@dataclass(frozen=True)
class Folder:
    """One day's snapshot, as one list of symbols sees it."""

    store: Path
    day: date
    symbols: Collection[str]

    @property
    def path(self) -> Path:
        return self.store / "yahoo" / self.day.isoformat()

    def file(self, symbol: str) -> Path:
        prices = self._file(symbol, failed=False)
        return prices if prices.exists() else self._file(symbol, failed=True)

    def has_prices(self) -> bool:
        return any(self._file(symbol, failed=False).exists() for symbol in self.symbols)

    def lacking(self) -> list[str]:
        """The symbols still to ask for. With no prices at all, failures are not believed."""
        if not self.has_prices():
            return list(self.symbols)
        return [symbol for symbol in self.symbols if not self.file(symbol).exists()]

    def is_claimed(self) -> bool:
        """Whether this very list has used the snapshot, as opposed to another study's."""
        return self._list_file().exists()

    def claim(self) -> None:
        if not self.is_claimed():
            _write(self._list_file(), self._list_text())

    def save(self, history: History) -> None:
        text = json.dumps({"format": FORMAT, **asdict(history)}, indent=1, allow_nan=False)
        _write(self._file(history.symbol, failed=history.failure is not None), text + "\n")

    def load(self, symbol: str) -> History:
        path = self.file(symbol)
        try:
            saved = json.loads(path.read_bytes())
            if saved["format"] == FORMAT:
                prices = {
                    date.fromisoformat(day).isoformat(): float(price)
                    for day, price in saved["adjusted_close"].items()
                }
                return History(symbol, str(saved["fetched"]), saved["failure"], prices)
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            raise InputError(
                f"{path} is damaged. Restore it, or delete it and run again with `--config refresh=true`."
            ) from None
        raise InputError(
            f"{path} has format {saved['format']}, but this covclust reads {FORMAT}. Upgrade it."
        )

    def _file(self, symbol: str, failed: bool) -> Path:
        return self.path / f"{quote(symbol, safe='')}{'.failed' if failed else ''}.json"

    def _list_text(self) -> str:
        return "".join(f"{symbol}\n" for symbol in sorted(self.symbols))

    def _list_file(self) -> Path:
        return self.path / "lists" / f"{hashlib.sha256(self._list_text().encode()).hexdigest()[:16]}.txt"


def kept_days(store: Path) -> list[date]:
    """The days that have a snapshot, the latest first."""
    days = []
    for folder in (store / "yahoo").glob("????-??-??"):
        try:
            days.append(date.fromisoformat(folder.name))
        except ValueError:
            continue
    return sorted(days, reverse=True)


def _write(path: Path, text: str) -> None:
    """Write whole or not at all. The caller holds the lock, so the temporary name can be fixed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.part")
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)
