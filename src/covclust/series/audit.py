"""What can only be seen across a panel of monthly series: coverage, copies and units."""

import pandas as pd

from covclust.config.assets import Span
from covclust.config.fields import Kind
from covclust.series.findings import WRONG_UNIT, Finding, between, runs

COPIED_MONTHS = 10
# A slip between percent, fractions and basis points is a factor of 100, so the bands are about that wide.
USUAL_RETURN = (0.25, 25)  # median absolute monthly return, percent
USUAL_SPREAD = (8, 1500)  # median spread, basis points
ODD_ONE_OUT = 30


def coverage(values: pd.DataFrame, span: Span) -> list[Finding]:
    """Late starts and early ends against the months asked for, and missing months in between."""
    start = pd.Period(span.start or values.index[0], "M")
    end = pd.Period(span.end or values.index[-1], "M")
    findings = []
    for market, series in values.items():
        first, last = series.first_valid_index(), series.last_valid_index()
        if first > start:
            findings.append(Finding(market, "late start", str(start), str(first - 1), f"starts in {first}"))
        history = series[first:last]
        for begin, stop in runs(history.isna()):
            detail = f"{stop - begin + 1} month(s) without a value; not filled"
            findings.append(between(history, begin, stop, "gap", detail))
        if last < end:
            findings.append(Finding(market, "early end", str(last + 1), str(end), f"ends in {last}"))
    return findings


def spliced_below_zero(spreads: pd.DataFrame) -> list[Finding]:
    """Quotes are positive by now, so only the shift of a splice can have done this."""
    detail = "the shift to the first source's level makes the spread negative; its changes are unaffected"
    return [
        between(series, first, last, "spliced below zero", detail)
        for _, series in spreads.items()
        for first, last in runs(series <= 0)
    ]


def duplicates(values: pd.DataFrame) -> list[Finding]:
    """Markets that repeat another's values. Matching three-month stretches avoids comparing every pair."""
    rounded = values.round(6).rename_axis(index="month", columns="market")
    stretches = pd.DataFrame({lag: rounded.shift(lag).stack() for lag in range(3)}).dropna()
    stretches = stretches[stretches[0] != stretches[1]].reset_index()
    stretches["original"] = stretches.groupby(["month", 0, 1, 2])["market"].transform("first")
    copies = stretches[stretches["market"] != stretches["original"]]
    return [
        Finding(
            market, "duplicate series", str(months.min() - 2), str(months.max()), f"equals {original}; kept"
        )
        for (market, original), months in copies.groupby(["market", "original"], sort=False)["month"]
        if len(months) >= COPIED_MONTHS
    ]


def wrong_units(values: pd.DataFrame, kind: Kind, source: str) -> list[Finding]:
    """One source's sizes that are implausible as a whole, or for one market beside the others."""
    sizes = values.abs().median().dropna()
    sizes = sizes[sizes > 0]
    if sizes.empty:
        return []
    usual = sizes.median()
    what, unit, (low, high) = (
        ("spread", " bp", USUAL_SPREAD) if kind == "spreads" else ("monthly move", "%", USUAL_RETURN)
    )
    findings = [
        Finding(market, WRONG_UNIT, detail=f"its median {what} is {size / usual:.2g} times that of {source}")
        for market, size in sizes.items()
        if not 1 / ODD_ONE_OUT < size / usual < ODD_ONE_OUT
    ]
    if not low <= usual <= high:
        detail = f"the median {what} in {source} comes to {usual:.3g}{unit}; check `kind` and `unit`"
        findings.append(Finding("", WRONG_UNIT, detail=detail))
    return findings
