"""Take the time of day out of a column of timestamps, all at once, so that each day is parsed only once."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from covclust.reader.grid import TEXT, matches
from covclust.reader.values.date_numbers import DAY, EXCEL, UNIX
from covclust.reader.values.date_spelling import HALF_DAY
from covclust.reader.values.numbers import bare_numbers

# Where a clock starts: at 9:30, 093000, SAS's :09:30:00, 09-AM, T09 or 9.30.00. Only a digit before them
# tells the last two from parts of a date, as in 31OCT20, so they bring that digit along.
_START = (
    rf"(?i)(?:^|[ _])(?:{HALF_DAY})?\d\d?:\d\d| \d{{6}}|:\d\d:\d\d:\d\d| \d\d-[ap]m"
    r"|[\d日]t\d[\d:]|(?:\d|klo|kl\.?) \d\d?\.\d\d\.\d\d"
)
_CLOCK = (
    rf"(?i)^(?:(?P<before>[\d日]|klo|kl\.?)[ t])?[ t_:]?(?P<early>{HALF_DAY})?"
    r"(?P<hour>\d\d?)[:.]?(?P<minute>\d\d)?[:.]?(?P<second>\d\d)?[.,]?(?P<fraction>\d*)"
    r"(?P<late>[ -]?[ap]\.?m\b\.?)? ?(?P<utc>z\b|utc|gmt)?"
    r"(?: ?(?P<sign>[+-])(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)?(?P<after>.*)"
)
_SAMPLE = 50_000


class Clocks(NamedTuple):
    """For each cell of a column. What a cell does not say is NaN."""

    days: np.ndarray  # a code from 0 up, which cells share if they differ only in their clock
    seconds: np.ndarray  # since midnight
    offsets: np.ndarray  # the seconds that its zone lies east of UTC
    names_zone: np.ndarray  # by a word such as EST, which gives no offset


def split_clocks(cells: pa.Array, number_form: str | None = None, date_format: str | None = None) -> Clocks:
    if date_format:
        return _by_format(cells, date_format)
    if number_form not in (UNIX, EXCEL, "YYYYMMDD"):
        return _of_texts(cells)
    numbers = bare_numbers(cells)
    days, seconds = _of_numbers(numbers, number_form)
    offsets, names_zone = (
        np.full(len(cells), 0.0 if number_form == UNIX else np.nan),
        np.zeros(len(cells), bool),
    )
    if (is_text := np.isnan(numbers)).any():
        texts, seconds[is_text], offsets[is_text], names_zone[is_text] = _of_texts(cells.filter(is_text))
        days[is_text] = texts + 0.5  # which no number's day is
    return Clocks(pd.factorize(days)[0], seconds, offsets, names_zone)


def unix_seconds(counts: np.ndarray) -> np.ndarray:
    """Unix times in seconds, each from its own unit, since vendors change it within a file."""
    return counts / 1000.0 ** np.searchsorted([1e11, 1e14, 1e17], counts, "right")


def seconds_of(hhmmss: np.ndarray) -> np.ndarray:
    return hhmmss // 10_000 * 3600 + hhmmss // 100 % 100 * 60 + hhmmss % 100


def _by_format(cells: pa.Array, date_format: str) -> Clocks:
    """The format alone says which part is the clock, so each text stands for itself."""
    days, texts = pd.factorize(cells.to_pandas())
    times = pd.to_datetime(texts, format=re.sub(" ?%[zZ].*", "", date_format), exact=False, errors="coerce")
    seconds = (times - times.normalize()).total_seconds().to_numpy()[days]
    return _of_texts(cells)._replace(
        days=days, seconds=seconds if re.search("%[HIXc]", date_format) else seconds * np.nan
    )


def _of_numbers(numbers: np.ndarray, form: str | None) -> tuple[np.ndarray, np.ndarray]:
    if form == UNIX:
        return np.divmod(unix_seconds(numbers), DAY)
    if form == EXCEL:
        days, fractions = np.divmod(numbers, 1)
        return days, (fractions * DAY).round() if np.nansum(fractions) else fractions * np.nan
    scale = 100.0 ** np.searchsorted([1e9, 1e11, 1e13], numbers)  # the hour, minute and second may follow
    days, clock = np.divmod(numbers, scale)
    return days, np.where(scale > 1, seconds_of(clock * (1e6 / scale)), np.nan)


def _of_texts(cells: pa.Array) -> Clocks:
    if len(cells[:_SAMPLE].unique()) < min(len(cells), _SAMPLE) / 2:  # in a long table, say
        distinct = cells.dictionary_encode()
        codes = distinct.indices.to_numpy().astype(np.intp)
        return Clocks(*(part[codes] for part in _of_texts(distinct.dictionary)))
    halves = _cut(cells, pc.find_substring_regex(cells, _START).to_numpy()).dictionary_encode()
    heads, tails = halves.indices.to_numpy().reshape(-1, 2).T
    found = pc.extract_regex(halves.dictionary, _CLOCK)

    def text(*groups: str) -> pa.Array:
        return pc.binary_join_element_wise(
            *(pc.struct_field(found, name).fill_null("") for name in groups), ""
        )

    def number(group: str) -> np.ndarray:
        return np.nan_to_num(bare_numbers(text(group)))

    hours, half = bare_numbers(text("hour")), text("early", "late")
    hours = np.where(matches(half, "."), hours % 12 + 12 * matches(half, "(?i)p|午後|下午|오후"), hours)
    fractions = number("fraction") / 10.0 ** pc.binary_length(text("fraction")).to_numpy()
    seconds = 3600 * hours + 60 * number("minute") + number("second") + fractions
    offsets = (3600 * number("zone_hour") + 60 * number("zone_minute")) * (1 - 2 * matches(text("sign"), "-"))
    offsets[~matches(text("utc", "sign"), ".")] = np.nan
    # What stands around the clock, as the year does in "Mar 31 16:00 2020", belongs to the day.
    around = text("before", "after").dictionary_encode().indices.to_numpy()
    days = pd.factorize(heads * np.int64(len(around)) + around[tails])[0]
    return Clocks(days, seconds[tails], offsets[tails], matches(text("after"), "^ ?[A-Za-z]")[tails])


def _cut(cells: pa.Array, places: np.ndarray) -> pa.Array:
    """Each cell as two, parted at its place in bytes, or at its end if that is -1. No text is copied."""
    _, offsets, data = cells.buffers()
    starts = np.frombuffer(offsets, np.int32)[cells.offset :][: len(cells) + 1]
    bounds = starts.repeat(2)[1:].copy()
    bounds[1::2] = np.where(places < 0, starts[1:], starts[:-1] + places)
    return pa.Array.from_buffers(TEXT, 2 * len(cells), [None, pa.py_buffer(bounds), data])
