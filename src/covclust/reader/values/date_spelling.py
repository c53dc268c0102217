"""Take the text of one date apart. Whether 01/02 is in January is left to the column as a whole."""

import calendar
import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from covclust.reader.values.words import fold

LAST_DAY = -1  # stands for the day of a date that gives only its month

_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari styczeń stycznia ocak январь января",
    "february februar février febrero febbraio fevereiro februari luty lutego şubat февраль февраля",
    "march märz maerz mrz mär mars marzo março maart mrt marts marzec marca március mart март марта",
    "april avril abril aprile kwiecień kwietnia április nisan апрель апреля",
    "may mai mayo maggio maio mei maj mayıs maja május май мая",
    "june juni juin junio giugno junho czerwiec czerwca június haziran июнь июня",
    "july juli juillet julio luglio julho lipiec lipca július temmuz июль июля",
    "august août agosto augustus augusti sierpień sierpnia augusztus ağustos август августа",
    "september septembre septiembre settembre setembro wrzesień września szeptember eylül сентябрь сентября",
    "october oktober octobre octubre ottobre outubro października ekim октябрь октября",
    "november novembre noviembre novembro listopada kasım ноябрь ноября",
    "december dezember décembre diciembre dicembre dezembro desember grudzień grudnia aralık декабрь декабря",
)
HALF_DAY = "[ap]m |午前 ?|午後 ?|上午 ?|下午 ?|오전 |오후 "  # before a clock
_TIME = re.compile(
    rf"(?:t|,? +|[:_])(?:klo |kl\.? |{HALF_DAY})?"
    r"(?:\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?|(?:(?<=\d )|(?<=klo )|(?<=kl\. ))\d\d?\.\d\d\.\d\d"
    r"|(?<=\d[ t])\d{6}(?:\d{3})?|(?<=-\d\dt)\d\d|(?<=\d )\d\d(?=-[ap]m))"
    r"(?:[ -]?[ap]\.?m\.?)?(?: ?[a-z/_]+)?(?: ?[+-]\d\d?(?::?\d\d)?)?(?: - .*\d:\d\d.*)?(?=(?: \d{4})?$)"
)
_DECORATION = re.compile(
    r"^'|^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?,? *|^[^\W\d]+\.?, +(?=\d+\D)"
    r"| ?[(\[][^()]*[)\]]$|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:de|of) | ?г\.$"
)
_YEAR_FIRST = re.compile(r"x?(\d{4}) ?[-/._ 年년] ?(\d\d?) ?[-/._ 月월] ?(\d\d?) ?[日일.]?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d{4}|\d\d)\.?")
_YEAR_MONTH = re.compile(r"(\d{4})(?:[-/:_]|[- :]?m| ?[年년] ?)(\d\d?) ?[月월]?")
_MONTH_YEAR = re.compile(r"m?(\d\d?)[-/ ](\d{4})")
_QUARTER = re.compile(r"(\d{4})[-./: ]?[qtk]([1-4])")
_QUARTER_FIRST = re.compile(r"(?:q([1-4])|([1-4])q)[- /]?(\d{4})")  # Q1-21 more often names a contract
_WEEK = re.compile(r"(\d{4})[- ]?w(\d\d?)")
_SPAN = re.compile(r"\d{4}-\d\d-\d\d/(\d{4})-(\d\d)-(\d\d)")  # a week, as pandas writes it
_RANGE = re.compile(r" (?:--?|—|to|bis|au|al?) | ?~ ?|(?<=\d{4})-(?=\d\d?[./])|(?<=[-/]\d\d)-(?=\d{4}[-/])")
_EUROSTAT_DAY = re.compile(r"(\d{4})m(\d\d)d(\d\d)")
_TOKENS = re.compile(r"\d+|[^\W\d_]+")


class Spelling(NamedTuple):
    """A date's parts. In the form "numeric", `day` and `month` are just the first and second numbers."""

    form: str
    year: int
    month: int
    day: int


@lru_cache(maxsize=1 << 17)
def spelling(text: str, date_format: str | None = None) -> Spelling | None:
    """The parts of a text that can only be a date. Bare numbers, such as 200506, are not among those.

    >>> spelling("31. März 2020 17:30")
    Spelling(form='month name', year=2020, month=3, day=31)
    """
    if date_format:
        return _by_format(text, date_format)
    if not 5 <= len(text) <= 60:
        return None
    if found := _YEAR_FIRST.fullmatch(text):
        return Spelling("year-month-day", *map(int, found.groups()))
    plain = " ".join(unicodedata.normalize("NFKC", text).lower().replace("–", "-").split())
    timeless = _TIME.sub("", plain)
    day = _DECORATION.sub("", timeless)
    if found := _YEAR_FIRST.fullmatch(day) or (_COMPACT.fullmatch(day) if timeless != plain else None):
        return Spelling("year-month-day", *map(int, found.groups()))
    if found := _YEAR_LAST.fullmatch(day):
        return Spelling("numeric", *map(int, reversed(found.groups())))
    return _period(day, plain) or _with_month_name(day) or _week(day)


def _week(text: str) -> Spelling | None:
    """The end of a range of up to seven days. A longer one is more likely a title, or heads a total."""
    ends = _RANGE.split(text)
    first, last = map(spelling, ends) if len(ends) == 2 else (None, None)
    if not (first and last):
        return None
    parts = [(year + 2000 * (year < 100), month, day) for _, year, month, day in (first, last)]
    for turned in (False, True) if last.form == "numeric" else (False,):
        with suppress(ValueError):
            start, end = (date(y, d, m) if turned else date(y, m, d) for y, m, d in parts)
            if 0 <= (end - start).days <= 7:
                return last if last.form == "numeric" else last._replace(form="a week, taken as its last day")
    return None


def _period(text: str, whole: str) -> Spelling | None:
    if found := _YEAR_MONTH.fullmatch(text):
        return Spelling("month", int(found[1]), int(found[2]), LAST_DAY)
    if found := _MONTH_YEAR.fullmatch(text):
        return Spelling("month", int(found[2]), int(found[1]), LAST_DAY)
    if found := _QUARTER.fullmatch(text):
        return Spelling("quarter", int(found[1]), 3 * int(found[2]), LAST_DAY)
    if found := _QUARTER_FIRST.fullmatch(text):
        return Spelling("quarter", int(found[3]), 3 * int(found[1] or found[2]), LAST_DAY)
    if found := _SPAN.fullmatch(text) or _EUROSTAT_DAY.fullmatch(text):
        return Spelling("year-month-day", *map(int, found.groups()))
    if found := _WEEK.fullmatch(text):
        with suppress(ValueError):
            sunday = datetime.fromisocalendar(int(found[1]), int(found[2]), 7)
            return Spelling("ISO week, taken as its Sunday", sunday.year, sunday.month, sunday.day)
    if found := re.fullmatch(r"(\d{4}) \[\D*\1\]", whole):
        return Spelling("year", int(found[1]), 12, LAST_DAY)
    return None


def _with_month_name(text: str) -> Spelling | None:
    tokens = _TOKENS.findall(text)
    digits = [token for token in tokens if token.isdecimal()]
    month = month_number(next((token for token in tokens if not token.isdecimal()), ""))
    if not month or len(tokens) != len(digits) + 1:
        return None
    match [len(token) for token in digits]:
        case [4] | [2]:
            return Spelling("month", int(digits[0]), month, LAST_DAY)
        case [1 | 2, 4 | 2]:
            return Spelling("month name", int(digits[1]), month, int(digits[0]))
        case [4, 1 | 2]:
            return Spelling("month name", int(digits[0]), month, int(digits[1]))
    return None


@lru_cache(maxsize=4096)
def month_number(word: str) -> int | None:
    """The month that a name stands for, whole or cut to three letters or more."""
    if len(start := fold(word)) < 3 or not start.isalpha():
        return None
    months = [
        number
        for number, names in enumerate(_MONTH_NAMES, 1)
        if any(fold(name).startswith(start) for name in names.split())
    ]
    return months[0] if len(months) == 1 else None


def _by_format(text: str, date_format: str) -> Spelling | None:
    try:
        moment = datetime.strptime(text, date_format)
    except ValueError:
        return None
    has_day = re.search("%[djxcwau]", date_format)
    month = moment.month if has_day or re.search("%[mbB]", date_format) else 12
    day = moment.day if has_day else calendar.monthrange(moment.year, month)[1]
    return Spelling(date_format, moment.year % 100 if "%y" in date_format else moment.year, month, day)
