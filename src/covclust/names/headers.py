"""Which markets a single header could name."""

import re
from collections import defaultdict
from dataclasses import dataclass

from covclust.names.decorations import (
    is_company,
    is_everyday,
    is_fund_ticker,
    lone_currency,
    telling_positions,
)
from covclust.names.sheet import MarketsSheet
from covclust.names.spelling import fold, words

_CODE_LENGTH = 3
_MOST_WORDS = 40  # More than this is prose, and would be slow to search.
# A stock's ticker with its exchange: AAPL US Equity, AAPL.O, aapl.us.
_LISTING = re.compile(r"(\S+?)(?: [a-z]{2} equity|\.(?:o|oq|n|us))")
# What programs add to the second column of one name. It must stay a candidate, or the first would win unseen.
_COPY_NUMBER = re.compile(r"(?<=\S)(?: ?\(\d{1,2}\)|\.\d{1,2})$")
# Where words were run together: GermanyCDS, MSCIGermany, DEU5Y.
_SEAM = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[A-Za-z])(?=\d+[Yy])")
# What parts a name from its code or ticker: Chile [CHL], CL:Chile, EWJ - Japan.
_PARTING = re.compile(r"[()\[\]:|]| - ")
_ROW_NUMBER_HEADINGS = {"ID", "Id", "id", "No", "no"}


@dataclass(frozen=True)
class Reading:
    """The markets that a header fits best."""

    markets: tuple[str, ...]
    # For a name as short as a code, the words before and after it.
    frame: tuple[tuple[str, ...], tuple[str, ...]] | None = None
    # Whether the name may be an everyday word here, like the IN of PRICE IN USD.
    doubtful: bool = False
    # A currency that stands alone beside the name, as in "Brazil BRL", which may head an exchange rate.
    currency: str = ""
    # The country code that it rests on, if it names the market in no other way. It may be a stock's ticker.
    code: str = ""


class HeaderReader:
    """Looks headers up among a sheet's names, in a time that does not grow with the sheet."""

    def __init__(self, sheet: MarketsSheet) -> None:
        self._sheet = sheet
        self._iso_codes = {fold(code) for code in sheet.iso_codes}
        self._mere_codes = self._iso_codes - set(map(fold, sheet.markets))
        self._countries = {market for code in sheet.iso_codes for market in sheet.called(code)}
        self._by_key: dict[str, dict[str, None]] = defaultdict(dict)
        for market, names in sheet.names.items():
            for name in names:
                self._by_key[_key(words(name))][market] = None

    def read(self, header: str) -> Reading | None:
        """The header as a name, else as a stock's listing, else as a name among decorations or codes."""
        text = fold(header)
        if markets := self._sheet.called(text):
            code = text * (text in self._mere_codes)
            if len(text) == 2 and text in self._iso_codes:
                return Reading(tuple(markets), ((), ()), header.strip() in _ROW_NUMBER_HEADINGS, code=code)
            return Reading(tuple(markets), code=code)
        if listing := _LISTING.fullmatch(text):
            # DE US Equity is Deere, not Germany.
            return None if listing[1] in self._iso_codes else self._longest_name(words(listing[1]), bare=True)
        spellings = dict.fromkeys([header, _SEAM.sub(" ", _COPY_NUMBER.sub("", header.strip()))])
        readings = (self._longest_name(words(spelling)) for spelling in spellings)
        return next(filter(None, readings), None) or self._named_twice(_COPY_NUMBER.sub("", text))

    def _named_twice(self, header: str) -> Reading | None:
        """A name with its own code or a country fund's ticker beside it, and at most decoration besides."""
        parts = [words(part) for part in _PARTING.split(header, _MOST_WORDS)]
        if len(parts) < 2:
            return None
        named: set[tuple[str, ...]] = set()
        is_spelt_out = False  # Codes alone, as in EWG (US), show no market.
        for part in parts:
            reading = self._longest_name(part)
            if reading and (not reading.doubtful or telling_positions(part)):
                named.add(reading.markets)
                is_spelt_out |= not reading.frame or fold(reading.markets[0]) in part
            elif telling_positions(part) and not is_fund_ticker(part):
                return None
        return Reading(named.pop()) if len(named) == 1 and is_spelt_out else None

    def _longest_name(self, header: tuple[str, ...], bare: bool = False) -> Reading | None:
        """The longest run of words that is a name and leaves only decoration, or nothing if `bare`."""
        if len(header) > _MOST_WORDS:
            return None
        telling = list(range(len(header))) if bare else telling_positions(header)
        latest_start, earliest_stop = (telling[0], telling[-1] + 1) if telling else (len(header), 0)
        spans = [
            (start, stop)
            for start in range(latest_start + 1)
            for stop in range(max(earliest_stop, start + 1), len(header) + 1)
            if _key(header[start:stop]) in self._by_key
        ]
        if not spans:
            return None
        merit = {(start, stop): (stop - start, not is_everyday(header[start])) for start, stop in spans}
        spans = [span for span in spans if merit[span] == max(merit.values())]
        markets = {market: None for start, stop in spans for market in self._by_key[_key(header[start:stop])]}
        start, stop = spans[0]
        if self._countries.issuperset(markets) and is_company(header[:start] + header[stop:]):
            return None
        name = _key(header[start:stop])
        doubtful = not bare and is_everyday(name)
        frame = (header[:start], header[stop:]) if doubtful or len(name) <= _CODE_LENGTH else None
        currency = lone_currency(header[:start] + header[stop:])
        return Reading(tuple(markets), frame, doubtful, currency, name * (name in self._mere_codes))


def _key(name: tuple[str, ...]) -> str:
    """HongKong is Hong Kong, but "A US" is not AUS, and "Fund 1 2" is not "Fund 12"."""
    joined = "".join(name)
    return joined if len(joined) > _CODE_LENGTH and sum(map(_has_digit, name)) < 2 else " ".join(name)


def _has_digit(word: str) -> bool:
    return not word.isalpha() and any(map(str.isdigit, word))
