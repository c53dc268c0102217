"""Turn a column's spellings into days, deciding the order of day and month once, from all of them."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from covclust.core.errors import InputError
from covclust.reader.values.date_numbers import EXCEL
from covclust.reader.values.date_spelling import LAST_DAY, Spelling

PIVOT = 50  # a two-digit year below this is in the 2000s
_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST = "day/month/year", "month/day/year", "year/month/day"

Quote = Callable[[int], str]


def to_days(spellings: Sequence[Spelling], dayfirst: bool | None, quote: Quote) -> tuple[np.ndarray, str]:
    """Days for distinct dates in the order of the file, and their form. `quote(i)` shows the i-th."""
    forms = np.array([found.form for found in spellings])
    year, month, day = np.array([found[1:] for found in spellings]).T
    days = _days(year, month, day)
    description = " and ".join(dict.fromkeys(forms))

    if len(numeric := np.flatnonzero(forms == "numeric")):
        parts = day[numeric], month[numeric], year[numeric]
        order, days[numeric] = _best_order(*parts, dayfirst, lambda i: quote(numeric[i]))
        description = description.replace("numeric", order)
    if np.isnat(days).any():
        raise InputError(
            f"{quote(int(np.isnat(days).argmax()))} is not a date of the form {description}. "
            f"Correct it, or set the option {'`dayfirst` or ' * bool(len(numeric))}`date_format`."
        )
    # A spreadsheet that expects the other order converts the dates that it can, wrongly, and leaves the rest.
    if (forms != forms[0]).any() and (len(numeric) or EXCEL in forms) and not in_order(days):
        raise InputError(
            f"the dates are out of order and written in two ways, as in {quote(0)} and "
            f"{quote(int((forms != forms[0]).argmax()))}. A spreadsheet may have swapped day and month in "
            "some of them. Export the file again, or write all dates alike."
        )
    if (year < 100).any():
        _check_years_are_not_days(forms, year, month, quote)
        description += ", with two-digit years" * (not description.startswith("%"))
    return days, description + (", taken as its last day" if (day == LAST_DAY).all() else "")


def in_order(values: np.ndarray, share: float = 1.0) -> bool:
    """Whether that share of the steps goes the same way."""
    later, earlier = values[1:], values[:-1]
    return bool(max((later >= earlier).sum(), (later <= earlier).sum()) >= share * len(later))


def _days(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    """Days from their parts, with NaT where there is no such day."""
    year = _with_century(year)
    months = (year - 1970) * 12 + month - 1
    first, following = np.array([months, months + 1]).astype("M8[M]").astype("M8[D]").astype(np.int64)
    days = np.where(day == LAST_DAY, following, first + day) - 1
    exists = (month >= 1) & (month <= 12) & (day != 0) & (days < following) & (year >= 1000) & (year < 2200)
    return np.where(exists, days.astype("M8[D]"), np.datetime64("NaT", "D"))


def _with_century(year: np.ndarray) -> np.ndarray:
    pivoted = np.where(year >= 100, year, year + np.where(year < PIVOT, 2000, 1900))
    if (year >= 100).any():
        return pivoted
    # A history that runs back across the pivot, say to 1926, continues into the same century.
    unrolled = np.unwrap(pivoted, period=100)
    unrolled -= (unrolled.max() - 1900 - PIVOT) // 100 * 100
    return unrolled if in_order(unrolled) else pivoted


def _best_order(
    first: np.ndarray, second: np.ndarray, third: np.ndarray, dayfirst: bool | None, quote: Quote
) -> tuple[str, np.ndarray]:
    by_day, by_month = _days(third, second, first), _days(third, first, second)
    if dayfirst is not None:
        return (_DAY_FIRST, by_day) if dayfirst else (_MONTH_FIRST, by_month)

    by_year = _days(first, second, third)
    if not np.isnat(by_year).any() and in_order(by_year, 0.9):
        rival = min(by_day, by_month, key=_travel)
        if _travel(rival) < np.inf and in_order(rival[~np.isnat(rival)]):
            if 50 * _travel(by_year) < _travel(rival):
                raise InputError(
                    f"{quote(0)} could have its year first or last. Set the option `dayfirst` if it is "
                    f"last, or `date_format` to {_like(quote(0), 'ymd')} if it is first."
                )
        elif _travel(by_year) < _travel(rival):
            return _YEAR_FIRST, by_year

    only_day, only_month = np.isnat(by_month) & ~np.isnat(by_day), np.isnat(by_day) & ~np.isnat(by_month)
    if only_day.any() and only_month.any():
        raise InputError(
            f"{quote(int(only_day.argmax()))} has the day first, but {quote(int(only_month.argmax()))} "
            "has the month first. Write all dates alike."
        )
    if only_day.any() or only_month.any():
        return (_DAY_FIRST, by_day) if only_day.any() else (_MONTH_FIRST, by_month)
    if (first == second).all() or np.isnat(by_day).any() or _is_monthly(by_day):
        return _DAY_FIRST, by_day
    if _is_monthly(by_month):
        return _MONTH_FIRST, by_month
    raise InputError(
        f"{quote(int((first != second).argmax()))} could have the day or the month first, and no other "
        "date settles it. Set the option `dayfirst` to true or false."
    )


def _like(quoted: str, codes: str) -> str:
    """A quoted date's format: the codes, with the marks that it has between its parts."""
    fill = iter(codes)
    return re.sub(r"\w+", lambda _: f"%{next(fill)}", quoted.rpartition(" (")[0], count=len(codes))


def _travel(days: np.ndarray) -> float:
    """The days covered in going from each date to the next. A wrong order of parts jumps about."""
    real = days[~np.isnat(days)].astype(int)
    return float(np.abs(np.diff(real)).sum()) if 2 * len(real) > len(days) else np.inf


def _is_monthly(days: np.ndarray) -> bool:
    """Over a year of consecutive months, which the other order would make twelve days of each January."""
    months = np.sort(days).astype("datetime64[M]").astype(int)
    return len(months) > 12 and bool((np.diff(months) == 1).mean() > 0.9)


def _check_years_are_not_days(forms: np.ndarray, year: np.ndarray, month: np.ndarray, quote: Quote) -> None:
    if len(year) > 1 and (forms == "month").all() and year.max() <= 31 and (np.diff(month) == 0).mean() > 0.5:
        raise InputError(
            f"{quote(0)} seems to be a day with no year. Export the dates with their years, or set the "
            f"option `date_format` to {_like(quote(0), 'by')} if the number is the year."
        )
