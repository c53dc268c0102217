"""Dates written as bare numbers. Only their column can show that they are dates, and of which form."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from covclust.reader.values.date_spelling import LAST_DAY, Spelling

EXCEL = "Excel serial"

_YEAR = r"(?P<year>1[6-9]\d\d|2[01]\d\d)"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
_PATTERNS = {
    "YYYYMMDD": re.compile(rf"{_YEAR}{_MONTH}(?P<day>[0-3]\d)(?:[.,]0+|\d{{4}}|\d{{6}})?"),
    "YYYYMM": re.compile(rf"{_YEAR}{_MONTH}(?:[.,]0+)?"),
    # R, Stata and some statistical offices put a letter before a year that heads a column.
    "year": re.compile(rf"(?i:[xyf]|yr|fy)?{_YEAR}(?:[.,]0+)?"),
    # As a number, October loses its last zero.
    "YYYY.MM": re.compile(rf"{_YEAR}[.,](?P<month>0[1-9]|1[0-2]?)"),
    "YYYYQ": re.compile(rf"{_YEAR}[.,]?(?P<quarter>[1-4])(?:\.0)?"),
    "MM.YYYY": re.compile(rf"(?P<month>0?[1-9]|1[0-2])\.{_YEAR}"),
}
# Counts from an origin: the origin, the units in a day, and the range of plausible counts.
_COUNTS = {
    EXCEL: (date(1899, 12, 30), 1, 367, 73_050),
    "Unix seconds": (date(1970, 1, 1), 86_400, 10**8, 4 * 10**9),
    "Unix milliseconds": (date(1970, 1, 1), 86_400_000, 10**11, 4 * 10**12),
    "Unix microseconds": (date(1970, 1, 1), 86_400 * 10**6, 10**14, 4 * 10**15),
    "Unix nanoseconds": (date(1970, 1, 1), 86_400 * 10**9, 10**17, 4 * 10**18),
}


def number_form(texts: Sequence[str]) -> str | None:
    """The first form that makes dates of nearly all these numbers."""
    for form in (*_PATTERNS, *_COUNTS):
        dates = [found for text in texts if (found := number_spelling(text, form))]
        # Small counts are more likely steps, or another program's days, than dates before 1970.
        recent = form not in _COUNTS or any(found.year >= 1970 for found in dates)
        if len(dates) > 0.8 * len(texts) and recent:
            return form
    return None


def unix_time_of_day(text: str, form: str) -> int | None:
    """The minutes since midnight, UTC, if the text is a Unix time."""
    found = re.match(r"\d+", text)
    if not (found and form.startswith("Unix")):
        return None
    return int(found[0]) * 1440 // _COUNTS[form][1] % 1440


def is_year(text: str) -> bool:
    return bool(_PATTERNS["year"].fullmatch(text))


def number_spelling(text: str, form: str, from_1904: bool = False) -> Spelling | None:
    if form in _PATTERNS:
        found = _PATTERNS[form].fullmatch(text)
        if not found:
            return None
        parts = {"month": "12", "day": str(LAST_DAY)} | found.groupdict()
        month = 10 if form == "YYYY.MM" and parts["month"] == "1" else int(parts["month"])
        month = 3 * int(parts["quarter"]) if "quarter" in parts else month
        return Spelling(form, int(parts["year"]), month, int(parts["day"]))
    origin, per_day, least, most = _COUNTS[form]
    found = re.fullmatch(r"(\d{1,19})(?:[.,]\d+)?", text)
    if not found or not least <= int(found[1]) <= most:
        return None
    day = (date(1904, 1, 1) if from_1904 and form == EXCEL else origin) + timedelta(int(found[1]) // per_day)
    return Spelling(form, day.year, day.month, day.day)
