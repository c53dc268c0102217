"""Numbers and lists as the report writes them."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

NOTHING = "–"


def percent(rate: float | None, digits: int = 0) -> str:
    return NOTHING if rate is None or pd.isna(rate) else f"{rate:.{digits}%}"


def decimal(number: float | None, digits: int = 2) -> str:
    return NOTHING if number is None or pd.isna(number) else f"{number:z.{digits}f}".replace("-", "−")


def p_value(p: float) -> str:
    if pd.isna(p):
        return NOTHING
    return "<\N{NO-BREAK SPACE}0.001" if p < 0.001 else decimal(p, 3 if p < 0.1 else 2)


def against_chance(test: Any) -> str:
    """A row with a `rate`, a `null_rate` and a `p_value`, in words."""
    p = f"p {'' if test.p_value < 0.001 else '= '}{p_value(test.p_value)}".replace(" ", "\N{NO-BREAK SPACE}")
    return f"{percent(test.rate)} against {percent(test.null_rate)} by chance ({p})"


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
