"""Numbers and lists as the report writes them."""

import math
from collections.abc import Iterable
from typing import Any

import pandas as pd

from covclust.inference.pooling import SIGNIFICANT

NOTHING = "–"


def percent(rate: float | None, digits: int = 0) -> str:
    return NOTHING if rate is None or pd.isna(rate) else f"{rate:.{digits}%}"


def decimal(number: float | None, digits: int = 2) -> str:
    return NOTHING if number is None or pd.isna(number) else f"{number:z.{digits}f}".replace("-", "−")


def p_value(p: float, draws: int | None = None) -> str:
    """If none of the `draws` did as well, p is only the floor that their number sets, and is not printed.

    In its place stands a bound that holds with 99% confidence or, if that is too loose to tell, the count.

    >>> [" ".join(p_value(p, draws).split()) for p, draws in [(0.002, 999), (0.001, 999), (0.025, 39)]]
    ['0.002', '< 0.005', '0 of 39']
    """
    if pd.isna(p):
        return NOTHING
    if draws and p * (1 + draws) < 1.5:
        bound = 1 - 0.01 ** (1 / draws)
        digits = -math.floor(math.log10(bound))
        bound = math.ceil(bound * 10**digits) / 10**digits
        return _unbroken(f"< {bound:.{digits}f}".rstrip("0") if bound <= SIGNIFICANT else f"0 of {draws}")
    return _unbroken("< 0.001") if p < 0.001 else decimal(p, 3 if p < 0.1 else 2)


def p_is(test: Any, briefly: bool = False) -> str:
    """The `p_value` of a row that also has its `draws`, as a clause."""
    p = p_value(test.p_value, test.draws)
    if "of" in p:
        return f"{p} draws" + " did as well" * (not briefly)
    return _unbroken(f"p {p}" if p.startswith("<") else f"p = {p}")


def against_chance(test: Any) -> str:
    """A row with a `rate`, a `null_rate`, a `p_value` and `draws`, in words."""
    return f"{percent(test.rate)} against {percent(test.null_rate)} by chance ({p_is(test)})"


def figures_of(test: Any) -> list[str]:
    """The same, for three columns of a table."""
    return [percent(test.rate), percent(test.null_rate), p_value(test.p_value, test.draws)]


def _unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def some_of(count: int, total: int, noun: str) -> str:
    """A count out of a total, in words.

    >>> some_of(0, 2, "cell"), some_of(3, 8, "cell"), some_of(8, 8, "cell")
    ('neither of the two cells', '3 of the 8 cells', 'all 8 cells')
    """
    if count == total:
        return {1: f"the one {noun}", 2: f"both {noun}s"}.get(total, f"all {total} {noun}s")
    if total == 2:
        return f"{'one' if count else 'neither'} of the two {noun}s"
    return f"{count or 'none'} of the {total} {noun}s" if total > 1 else f"no {noun}"


def spanning(texts: Iterable[str]) -> str:
    """The first and last of values in order, as a range."""
    first, *rest = texts
    return f"{first} to {rest[-1]}" if rest and rest[-1] != first else first


def percents(rates: Iterable[float]) -> str:
    """The range of some rates."""
    return spanning(map(percent, sorted(rates))).replace("% to", " to")


def joined(words: Iterable[str], last: str = "and") -> str:
    *first, final = words
    return f"{', '.join(first)} {last} {final}" if first else final


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def measure_name(measure: str) -> str:
    special = {"paper": "the paper's measure", "matlab": "the measure of the authors' code"}
    special |= {"hurst": "the Hurst measure", "log-euclidean": "the log-Euclidean measure"}
    return special.get(measure, f"the {measure} measure")
