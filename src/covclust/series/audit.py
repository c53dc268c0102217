"""What can only be seen across a panel of series: coverage, calendars, copies and units."""

import numpy as np
import pandas as pd

from covclust.config.assets import DATASETS, Asset, Span
from covclust.config.fields import Kind
from covclust.core.errors import listing
from covclust.series.findings import WRONG_UNIT, Finding, by_series, flagged, label, runs
from covclust.series.periods import MONTH, Calendar, calendar_of, extents, gaps, window

COPIED_SHARE_OF_A_YEAR = 10 / 12
# A slip between percent, fractions and basis points is a factor of 100, so the bands are about that wide.
USUAL_RETURN = np.array([0.25, 25])  # median absolute monthly return, percent
USUAL_SPREAD = np.array([8, 1500])  # median spread, basis points
ODD_ONE_OUT = 30
TRADING_DAYS = 252
NEGLIGIBLE = 0.001  # a share of the values


def coverage(values: pd.DataFrame, span: Span) -> list[Finding]:
    """Late starts and early ends against the periods asked for, and missing periods in between."""
    calendar, (start, end), (firsts, lasts) = (
        calendar_of(values.index),
        window(values, "online", span),
        extents(values),
    )
    findings = [
        Finding(market, "late start", label(start), label(first - 1), f"starts in {label(first)}")
        for market, first in firsts[firsts > start + calendar.closure].items()
    ]
    detail = f"{{}} {calendar.noun}(s) without a value; not filled"
    findings += flagged(values, runs(gaps(values, calendar.closure)), "gap", detail)
    findings += [
        Finding(market, "early end", label(last + 1), label(end), f"ends in {label(last)}")
        for market, last in lasts[lasts < end - calendar.closure].items()
    ]
    return by_series(findings, values.columns)


def running(values: pd.DataFrame, closure: int) -> np.ndarray:
    """Where a series has a value, or lacks one only for `closure` rows or fewer."""
    return (values.ffill().notna() & values.bfill().notna() & ~gaps(values, closure)).to_numpy()


def calendars(values: pd.DataFrame) -> list[Finding]:
    """What differing holidays and weekends cost: two markets are compared on the days that both have."""
    known, calendar = values.notna().to_numpy(), calendar_of(values.index)
    # A market may close for a whole week, as at the lunar new year.
    partners = running(values, calendar.closure or 1).sum(axis=1) - 1
    offered, shared = partners @ known, (known.sum(axis=1) - 1) @ known
    if calendar == MONTH or shared.sum() >= (1 - NEGLIGIBLE) * offered.sum():
        return []
    lost = pd.Series(1 - shared / offered.clip(min=1), values.columns)[offered > shared].nlargest(3)
    detail = (
        f"two markets are compared on the {calendar.noun}s that both have, which leaves out "
        f"{1 - shared.sum() / offered.sum():.1%} of a market's values on average, and most for "
        + listing(f"{market} ({share:.1%})" for market, share in lost.items())
    )
    return [Finding("", "calendars differ", detail=detail)]


def spliced_below_zero(spreads: pd.DataFrame) -> list[Finding]:
    """Quotes are positive by now, so only the shift of a splice can have done this."""
    detail = "the shift to the first source's level makes the spread negative; its changes are unaffected"
    among = spreads.notna() if calendar_of(spreads.index).closure else None
    return flagged(spreads, runs(spreads <= 0, among), "spliced below zero", detail)


def duplicates(values: pd.DataFrame) -> list[Finding]:
    """Markets that repeat another's values. Matching stretches of three avoids comparing every pair."""
    calendar = calendar_of(values.index)
    values = values.dropna(how="all") if calendar.closure else values
    dates = [label(period) for period in values.index]
    rounded = values.round(6).reset_index(drop=True).rename_axis(index="row", columns="market")
    stretches = pd.DataFrame({lag: rounded.shift(lag).stack() for lag in range(3)}).dropna()
    stretches = stretches[stretches[0] != stretches[1]].reset_index()
    stretches["original"] = stretches.groupby(["row", 0, 1, 2])["market"].transform("first")
    copies = stretches[stretches["market"] != stretches["original"]]
    return [
        Finding(
            market, "duplicate series", dates[rows.min() - 2], dates[rows.max()], f"equals {original}; kept"
        )
        for (market, original), rows in copies.groupby(["market", "original"], sort=False)["row"]
        if len(rows) >= round(COPIED_SHARE_OF_A_YEAR * _a_year(calendar))
    ]


def wrong_units(values: pd.DataFrame, kind: Kind, calendar: Calendar, source: str) -> list[Finding]:
    """One source's sizes that are implausible as a whole, or for one market beside the others."""
    sizes = values.abs().median().dropna()
    sizes = sizes[sizes > 0]
    if sizes.empty:
        return []
    usual = sizes.median()
    what, unit, (low, high) = (
        ("spread", " bp", USUAL_SPREAD)
        if kind == "spreads"
        else (
            f"{calendar.frequency if calendar.days >= 1 else 'intraday'} move",
            "%",
            USUAL_RETURN * np.sqrt(_a_year(MONTH) / _a_year(calendar)),
        )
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


def outside_windows(findings: list[Finding], values: pd.DataFrame, asset: Asset) -> list[bool]:
    """For each finding, whether its dates lie outside both datasets. One without dates does not."""
    windows = [window(values, dataset, getattr(asset, dataset)) for dataset in DATASETS]
    code = values.index.freq
    return [
        bool(line.start)
        and all(
            pd.Period(line.end, code) < start or end < pd.Period(line.start, code) for start, end in windows
        )
        for line in findings
    ]


def _a_year(calendar: Calendar) -> float:
    return min(365.25 / calendar.days, TRADING_DAYS / min(calendar.days, 1))
