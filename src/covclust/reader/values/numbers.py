"""Turn cells into floats, correctly rounded: each is rewritten as a plain decimal and parsed once."""

import re
import unicodedata
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covclust.reader.grid import matches

OTHER_MARK = {".": ",", ",": "."}
_PLAIN = re.compile(r"-?[0-9]+[.,]?[0-9]*")
_SPACERS = " '’\xa0\u2009\u202f"
_SCALES = {"k": 3, "K": 3, "M": 6, "B": 9, "T": 12}
_CURRENCY = r"(?:[A-Z]{0,2}\$|[€£¥₩₹₽₺]|USD|EUR|GBP|JPY|CHF)"
# Only after a number, since CAD3M is a name.
_TRAILING = r"kr\.?|zł|Kč|Ft|lei|TL|руб\.?|[元円원]|AUD|BRL|CAD|CNY|CZK|DKK|HKD|HUF|INR|MXN|NOK|PLN|SEK|ZAR"


def _bare(mark: str) -> str:
    """The pattern of an unsigned number, with thousands in threes or in the Indian way."""
    point, group = re.escape(mark), f"[{OTHER_MARK[mark]}{_SPACERS}]"
    in_threes = rf"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+"
    indian = rf"[1-9][0-9]?(?:{group}[0-9]{{2}})+{group}[0-9]{{3}}"
    return rf"(?:(?:[0-9]+|{in_threes}|{indian})(?:{point}[0-9]*)?|{point}[0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?"


_DECORATED = {
    mark: re.compile(
        rf"(?P<before>\(?[-+]? ?(?:{_CURRENCY}|%)? *[-+(]?)"
        rf"(?P<bare>{_bare(mark)})(?P<scale>[kKMBT])?"
        rf"(?P<after>[-)]? ?(?:%|bps?|{_CURRENCY}|{_TRAILING})?\)?)"
        r"(?P<flag> ?\*+| [b-fpr-uz]{1,3}| ?\([A-Za-z]\))?"
    )
    for mark in OTHER_MARK
}


class Numbers(NamedTuple):
    """A column's values, and the positions of the cells that need a remark."""

    values: np.ndarray
    unread: np.ndarray = np.empty(0, int)
    percent: np.ndarray = np.empty(0, int)
    flagged: np.ndarray = np.empty(0, int)


def parse_cell(text: str, mark: str) -> tuple[float, bool] | None:
    """The number in a cell, and whether a footnote flag follows it.

    >>> parse_cell("($1,234.50)", "."), parse_cell("1,5 p", ",")
    ((-1234.5, False), (1.5, True))
    """
    if not text.isascii():
        text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", re.sub("[¹²³⁰-⁹]", "*", text)))
    found = len(text) < 400 and _DECORATED[mark].fullmatch(re.sub(r"""^'|^="(.*)"$""", r"\1", text))
    if not found:
        return None
    around = found["before"] + found["after"]
    if around.count("(") != around.count(")") or sum(map(around.count, "+-(")) > 1:
        return None
    digits = re.sub(f"[{OTHER_MARK[mark]}{_SPACERS}]", "", found["bare"]).replace(",", ".")
    value = float(Decimal(digits).scaleb(_SCALES[found["scale"]]) if found["scale"] else digits)
    return (-value if "-" in around or "(" in around else value), bool(found["flag"])


def is_number(text: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return bool(_PLAIN.fullmatch(text) or parse_cell(text, ".") or parse_cell(text, ","))


def are_plain(texts: list[str]) -> bool:
    """Whether all are numbers with no decoration, as most columns' cells are."""
    return all(map(_PLAIN.fullmatch, texts))


def bare_numbers(cells: pa.Array) -> np.ndarray:
    """For a look at cells: their numbers under either decimal mark, and NaN for those with more in them."""
    is_bare = pc.ascii_is_decimal(cells).to_numpy(zero_copy_only=False)
    is_bare[~is_bare] = matches(cells.filter(~is_bare), r"^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$")
    values = np.full(len(cells), np.nan)
    plain = parse_plain(bare := cells.filter(is_bare), ".")
    values[is_bare] = _cast(pc.replace_substring(bare, ",", ".")) if plain is None else plain
    return np.where(np.abs(values) < 1e100, values, np.nan)  # so that a look at them cannot overflow


def parse_column(cells: pa.Array, filled: np.ndarray, typed: np.ndarray, mark: str) -> Numbers:
    """The numbers in the `filled` cells. Most columns are plain, and take the first step alone."""
    values = np.full(len(cells), np.nan)
    percent, flagged = np.zeros((2, len(cells)), bool)
    written = filled & ~typed
    if typed.any():
        values[typed & filled] = _cast(cells.filter(typed & filled))
    texts = cells if written.all() else cells.filter(written)
    plain = parse_plain(texts, mark)
    if plain is not None:
        values[written] = plain
    else:
        # Each distinct text once, since a column of words has few.
        encoded = texts.dictionary_encode()
        codes = encoded.indices.to_numpy()
        values[written], percent[written], flagged[written] = (
            part[codes] for part in _decorated(encoded.dictionary, mark)
        )
    unread = np.flatnonzero(filled & ~np.isfinite(values))
    values[unread] = np.nan
    return Numbers(values, unread, np.flatnonzero(percent), np.flatnonzero(flagged))


def parse_plain(texts: pa.Array, mark: str) -> np.ndarray | None:
    """The values, or None unless every text is a bare number."""
    if mark == "," and len(texts):
        # Swapping the marks in the raw bytes is quick, and makes a thousands point fail the cast.
        _, offsets, data = (texts := pa.concat_arrays([texts])).buffers()
        swapped = data.to_pybytes().translate(bytes.maketrans(b".,", b",."))
        texts = pa.Array.from_buffers(texts.type, len(texts), [None, offsets, pa.py_buffer(swapped)])
    with suppress(pa.ArrowInvalid):
        _cast(texts[-20:])  # a cast that fails is slow, so try a few cells first
        return _cast(texts)
    return None


def _decorated(texts: pa.Array, mark: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Values, percent signs and flags. Arrow takes the common decorations, and `parse_cell` the rest."""
    values, flagged = np.full(len(texts), np.nan), np.zeros(len(texts), bool)
    common = matches(texts, rf"^\$?-?{_bare(mark)}%?$")
    digits = pc.replace_substring(pc.ascii_trim(texts.filter(common), "$%"), OTHER_MARK[mark], "")
    if matches(digits, f"[{_SPACERS}]").any():
        digits = pc.replace_substring_regex(digits, f"[{_SPACERS}]", "")
    values[common] = _cast(pc.replace_substring(digits, ",", ".") if mark == "," else digits)
    for position, text in zip(np.flatnonzero(~common), texts.filter(~common).to_pylist(), strict=True):
        values[position], flagged[position] = parse_cell(text, mark) or (np.nan, False)
    return values, matches(texts, "[%％]") & ~np.isnan(values), flagged


def _cast(texts: pa.Array) -> np.ndarray:
    return texts.cast(pa.float64()).to_numpy()
