"""How snapshots lie on disk. Studies depend on old snapshots, so every format must stay readable for ever.

yahoo/2024-01-05/EWJ.json          one symbol's whole history before that day
yahoo/2024-01-05/JPY%3DX.json      an exchange rate is a symbol like any other
yahoo/2024-01-05/XYZ.failed.json   or why Yahoo has none to give
yahoo/2024-01-05/lists/HASH.txt    a list of symbols that has used this snapshot
"""

import hashlib
import json
import uuid
from dataclasses import asdict, dataclass, field
from datetime import date
from pathlib import Path
from urllib.parse import quote

from covclust.core.errors import InputError
from covclust.sources.yahoo.currencies import QUOTED_IN, exchange_rate
from covclust.sources.yahoo.options import Yahoo

FORMATS = (1, 2)  # 2 adds `currency`. Prices in USD need none, so they stay readable for older releases.


@dataclass(frozen=True)
class History:
    """What Yahoo answered for one symbol."""

    symbol: str
    fetched: str  # the day, as YYYY-MM-DD
    failure: str | None = None
    adjusted_close: dict[str, float] = field(default_factory=dict)  # by trading day
    currency: str = "USD"  # as Yahoo spells it, or empty if it names none


@dataclass(frozen=True)
class Folder:
    """One day's snapshot, as one request sees it."""

    store: Path
    day: date
    request: Yahoo

    @property
    def path(self) -> Path:
        return self.store / "yahoo" / self.day.isoformat()

    def file(self, symbol: str) -> Path:
        prices = self._file(symbol, failed=False)
        return prices if prices.exists() else self._file(symbol, failed=True)

    def priced(self) -> list[str]:
        """The request's tickers that have prices."""
        return [symbol for symbol in self.request.symbols if self._file(symbol, failed=False).exists()]

    def symbols(self) -> list[str]:
        """The request's tickers, then the exchange rates that those already here turn out to need."""
        converted = self.priced() if self.request.currency == "USD" else []
        rates = (exchange_rate(self.load(symbol, with_prices=False).currency)[0] for symbol in converted)
        return list(dict.fromkeys([*self.request.symbols, *filter(None, rates)]))

    def patterns(self) -> list[str]:
        """Globs for the files of prices and rates that the request can read, fetched yet or not."""
        rates = [self.path / "*%3DX.json"] if self.request.currency == "USD" else []
        return list(
            map(str, [*(self._file(symbol, failed=False) for symbol in self.request.symbols), *rates])
        )

    def lacking(self) -> list[str]:
        """The symbols still to ask for. With no prices at all, failures are not believed."""
        if not self.priced():
            return self.request.symbols
        return [symbol for symbol in self.symbols() if not self._is_settled(symbol)]

    def is_claimed(self) -> bool:
        """Whether this very list has used the snapshot, as opposed to another study's."""
        return self._list_file().exists()

    def claim(self) -> None:
        if not self.is_claimed():
            _write(self._list_file(), self._list_text())

    def save(self, history: History) -> None:
        saved = {"format": 2, **asdict(history)}
        if history.currency == "USD":
            saved["format"] = 1
            del saved["currency"]
        text = json.dumps(saved, indent=1, allow_nan=False)
        _write(self._file(history.symbol, failed=history.failure is not None), text + "\n")

    def load(self, symbol: str, with_prices: bool = True) -> History:
        path = self.file(symbol)
        try:
            saved = json.loads(path.read_bytes())
            if saved["format"] in FORMATS:
                prices = {
                    date.fromisoformat(day).isoformat(): float(price)
                    for day, price in (saved["adjusted_close"].items() if with_prices else ())
                }
                currency = "USD" if saved["format"] == 1 else str(saved["currency"])
                return History(symbol, str(saved["fetched"]), saved["failure"], prices, currency)
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            raise InputError(
                f"{path} is damaged. Restore it, or delete it and run again with `--config refresh=true`."
            ) from None
        raise InputError(
            f"{path} has format {saved['format']}, but this covclust reads up to {FORMATS[-1]}. Upgrade it."
        )

    def _is_settled(self, symbol: str) -> bool:
        """A symbol that was refused for its currency is asked for again by a request that takes any."""
        if self._file(symbol, failed=False).exists():
            return True
        return self.file(symbol).exists() and not (
            self.request.currency and QUOTED_IN in str(self.load(symbol).failure)
        )

    def _file(self, symbol: str, failed: bool) -> Path:
        return self.path / f"{quote(symbol, safe='')}{'.failed' if failed else ''}.json"

    def _list_text(self) -> str:
        return "".join(f"{symbol}\n" for symbol in sorted(self.request.symbols))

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
    """Write whole or not at all. Where there are no locks, two jobs may write the same file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        partial.write_text(text, encoding="utf-8")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
