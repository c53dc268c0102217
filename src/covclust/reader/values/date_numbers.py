"""Dates written as bare numbers. Only their column can show that they are dates, and of which form."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from covclust.reader.values.date_spelling import LAST_DAY, Spelling

EXCEL, UNIX = "Excel serial", "Unix time"
DAY = 86_400  # seconds

_YEAR = r"(?P<year>1[6-9]\d\d|2[01]\d\d)"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
# Ten digits that start with 16, 17 or 18 are Unix seconds, and no date with its hour.
_CLOCK = r"\d{4}|\d{6}|(?<=^(?:19|20)\d{6})[0-2]\d"
_PATTERNS = {
    "YYYYMMDD": re.compile(rf"{_YEAR}{_MONTH}(?P<day>[0-3]\d)(?:[.,]0+|{_CLOCK})?"),
    "YYYYMM": re.compile(rf"{_YEAR}{_MONTH}(?:[.,]0+)?"),
    # R, Stata and some statistical offices put a letter before a year that heads a column.
    "year": re.compile(rf"(?i:[xyf]|yr|fy)?{_YEAR}(?:[.,]0+)?"),
    # As a number, October loses its last zero.
    "YYYY.MM": re.compile(rf"{_YEAR}[.,](?P<month>0[1-9]|1[0-2]?)"),
    "YYYYQ": re.compile(rf"{_YEAR}[.,]?(?P<quarter>[1-4])(?:\.0)?"),
    "MM.YYYY": re.compile(rf"(?P<month>0?[1-9]|1[0-2])\.{_YEAR}"),
}
_SERIALS = (367, 73_050)
_UNIX_SECONDS = (10**8, 4 * 10**9)  # so narrow that a count's size shows its unit, down to nanoseconds


def number_form(texts: Sequence[str]) -> str | None:
    """The first form that makes dates of nearly all these numbers."""
    for form in (*_PATTERNS, EXCEL, UNIX):
        dates = [found for text in texts if (found := number_spelling(text, form))]
        # Small counts are more likely steps, or another program's days, than dates before 1970.
        recent = form in _PATTERNS or any(found.year >= 1970 for found in dates)
        if len(dates) > 0.8 * len(texts) and recent:
            return form
    return None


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
    found = re.fullmatch(r"(\d{1,19})(?:[.,]\d+)?", text)
    count = int(found[1]) if found else 0
    if form == UNIX:
        count //= 1000 ** max((len(str(count)) - 9) // 3, 0)
        origin, per_day, (least, most) = date(1970, 1, 1), DAY, _UNIX_SECONDS
    else:
        origin, per_day, (least, most) = date(1904, 1, 1) if from_1904 else date(1899, 12, 30), 1, _SERIALS
    if not least <= count <= most:
        return None
    day = origin + timedelta(count // per_day)
    return Spelling(form, day.year, day.month, day.day)
