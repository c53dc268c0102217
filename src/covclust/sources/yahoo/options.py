"""The keys of a `yahoo` source in the config."""

import calendar
import re
from collections import Counter
from datetime import date
from typing import Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from covclust.core.errors import suggestion
from covclust.section import Section

_SYMBOL = re.compile(r"[A-Z0-9^][A-Z0-9^.=&_-]{0,39}")


class Yahoo(Section):
    """Which daily prices to take from Yahoo Finance."""

    tickers: dict[str, str] = Field(
        min_length=1,
        description="Market -> Yahoo symbol, or a list of symbols that name themselves.",
    )
    currency: Literal["local", "USD"] | None = Field(
        None, description="local: as quoted. USD: converted. Left out: only tickers quoted in USD are used."
    )
    start: date | None = Field(
        None, description="First day, or month, to use. Left out: from the first price."
    )
    end: date | None = Field(None, description="Last day, or month, to use. Left out: up to the snapshot.")
    until: dict[str, date] = Field(
        default_factory=dict,
        description="Symbol or market -> the last day to use of it, for a fund whose later prices are stale.",
    )
    snapshot: date | None = Field(
        None, description="The date of the kept snapshot to use, even on a refresh. Left out: the latest."
    )

    @property
    def symbols(self) -> list[str]:
        return list(self.tickers.values())

    def last_day(self, market: str) -> date | None:
        """The last day to use of a market's prices, if there is one."""
        days = [day for name, day in self.until.items() if self._is_called(market, name)]
        return min([*days, self.end] if self.end else days, default=None)

    def _is_called(self, market: str, name: str) -> bool:
        return name.casefold() in (market.casefold(), self.tickers[market].casefold())

    @field_validator("tickers", mode="before")
    @classmethod
    def _list_names_itself(cls, given: Any) -> Any:
        if not isinstance(given, list | dict):
            raise ValueError("write a list of symbols, like [SPY, EWJ], or a mapping, like {Japan: EWJ}")
        pairs = list(given.items()) if isinstance(given, dict) else [(symbol, symbol) for symbol in given]
        for name in (name for pair in pairs for name in pair):
            if isinstance(name, bool):
                raise ValueError("YAML reads a bare NO, ON, YES or OFF as true or false. Put it in quotes")
        for market, symbol in pairs:
            if isinstance(symbol, int):  # YAML has already read 0700 as 448.
                raise ValueError(f"the symbol of {market} was read as the number {symbol}. Put it in quotes")
            if not isinstance(symbol, str):
                raise ValueError(f"{market} has no symbol. Write it like Japan: EWJ")
        symbols = [symbol.strip().upper() for _, symbol in pairs]
        for symbol, count in Counter(symbols).items():
            if not _SYMBOL.fullmatch(symbol):
                raise ValueError(f"{symbol!r} is not a Yahoo symbol. They look like EWJ, BRK-B or ^GSPC")
            if count > 1:
                raise ValueError(f"{symbol} is listed {count} times. Keep one")
        return {str(market): symbol for (market, _), symbol in zip(pairs, symbols, strict=True)}

    @field_validator("currency", mode="before")
    @classmethod
    def _in_any_case(cls, given: Any) -> Any:
        return {"local": "local", "usd": "USD"}.get(str(given).lower(), given)

    @field_validator("start", "end", "snapshot", mode="before")
    @classmethod
    def _one_day(cls, given: Any, info: ValidationInfo) -> date:
        if info.field_name == "snapshot" and str(given).count("-") != 2:
            raise ValueError(f"{given} is not a day. Write the name of a folder in data/raw/yahoo")
        return _day(given, last=info.field_name != "start")

    @field_validator("until", mode="before")
    @classmethod
    def _last_days(cls, given: Any) -> Any:
        return (
            {name: _day(day, last=True) for name, day in given.items()} if isinstance(given, dict) else given
        )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.start and self.end and self.start > self.end:
            raise ValueError(f"start ({self.start}) is after end ({self.end})")
        for name in self.until:
            if not any(self._is_called(market, name) for market in self.tickers):
                known = [*self.symbols, *self.tickers]
                raise ValueError(
                    f"`until` names {name!r}, which is not in `tickers`. {suggestion(name, known)}"
                )
        return self


def _day(given: Any, last: bool) -> date:
    """A day, or the first or last day of a month or year. Pydantic alone would take 2010 for seconds."""
    if isinstance(given, date):
        return given
    parts = re.fullmatch(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?", str(given).strip())
    if not parts:
        raise ValueError(f"{given!r} is not a date. Write it like 2019-11-29 or 2019-11")
    year, month = int(parts[1]), int(parts[2] or (12 if last else 1))
    return date(year, month, int(parts[3] or (calendar.monthrange(year, month)[1] if last else 1)))
