"""Numbers and lists as the report writes them."""

from collections.abc import Iterable

import pandas as pd

NOTHING = "–"


def percent(rate: float | None, digits: int = 0) -> str:
    return NOTHING if rate is None or pd.isna(rate) else f"{rate:.{digits}%}"


def decimal(number: float | None, digits: int = 2) -> str:
    return NOTHING if number is None or pd.isna(number) else f"{number:z.{digits}f}"


def p_value(p: float) -> str:
    if pd.isna(p):
        return NOTHING
    return "<\N{NO-BREAK SPACE}0.001" if p < 0.001 else f"{p:.3f}"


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
    return special.get(measure, f"the {measure} measure")
