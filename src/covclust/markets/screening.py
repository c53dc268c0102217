"""Bad and suspect values in one series: report each, and take out those that must or may go."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from covclust.config.fields import Kind
from covclust.markets.findings import Finding, between, runs
from covclust.markets.periods import frequency_of

FROZEN_QUOTES = 3
FROZEN_DAYS = 28
EXTREME_GROWTH = 2  # a month that doubles or halves a price
EXTREME_SPREAD = 5  # spreads are wilder: many tripled in October 2008
HOLE_DAYS = 21
MOSTLY_NEGATIVE = 0.2

Screened = tuple[pd.Series, list[Finding]]


def mostly_negative(quotes: Collection[pd.Series | pd.DataFrame]) -> float:
    """The share of negative values if it is too high for prices or spreads, else 0."""
    negative = sum(int(np.sum(part.to_numpy() < 0)) for part in quotes)
    total = sum(int(np.sum(part.count())) for part in quotes)
    return negative / total if negative > MOSTLY_NEGATIVE * total else 0


def positive(quotes: pd.Series) -> Screened:
    """Vendors write 0 for a missing price or spread, and neither can be negative."""
    bad = quotes.to_numpy() <= 0
    findings = [
        between(quotes, first, last, "zero or negative", f"{last - first + 1} quote(s) treated as missing")
        for first, last in runs(bad)
    ]
    return quotes[~bad], findings


def frozen(quotes: pd.Series, drop: bool) -> Screened:
    """One quote repeated for four weeks or more. Its first appearance is not suspect."""
    days = quotes.index.to_numpy().astype("datetime64[D]").astype(int)
    suspect = np.zeros(len(quotes), dtype=bool)
    findings = []
    for first, last in runs(np.diff(quotes.to_numpy()) == 0):
        count = last - first + 2
        if count >= FROZEN_QUOTES and days[last + 1] - days[first] >= FROZEN_DAYS:
            suspect[first + 1 : last + 2] = True
            detail = f"the same quote {count} times in a row; {_fate(drop)}"
            findings.append(between(quotes, first, last + 1, "frozen quotes", detail))
    return (quotes[~suspect] if drop else quotes), findings


def spikes(spreads: pd.Series, drop: bool) -> Screened:
    """Quotes far from their neighbours, which would carry a month's mean with them."""
    ratio = (spreads / spreads.rolling(5, center=True, min_periods=3).median()).to_numpy()
    suspect = (ratio > EXTREME_SPREAD) | (ratio < 1 / EXTREME_SPREAD)
    detail = f"more than {EXTREME_SPREAD} times above or below the quotes around it; {_fate(drop)}"
    findings = [between(spreads, first, last, "extreme quote", detail) for first, last in runs(suspect)]
    return (spreads[~suspect] if drop else spreads), findings


def holes(quotes: pd.Series) -> list[Finding]:
    """Weeks without a quote in daily or weekly data, which leave a month resting on its other days."""
    if frequency_of(quotes.index) not in ("daily", "weekly"):
        return []
    steps = np.diff(quotes.index.to_numpy()) // np.timedelta64(1, "D")
    return [
        between(quotes, row, row + 1, "gap", f"{steps[row]} days between quotes; a month uses those it has")
        for row in np.flatnonzero(steps > HOLE_DAYS).tolist()
    ]


def extreme_months(values: pd.Series, kind: Kind, drop: bool) -> Screened:
    """Monthly returns, or moves of the mean spread, too large to take on trust."""
    if kind == "spreads":
        growth, limit, finding = values / values.shift(), EXTREME_SPREAD, "extreme change"
    else:
        growth, limit, finding = 1 + values / 100, EXTREME_GROWTH, "extreme return"
    suspect = ((growth > limit) | (growth < 1 / limit)).to_numpy()
    findings = [
        between(
            values, row, row, finding, f"a move of {growth.iloc[row] - 1:+,.0%} in one month; {_fate(drop)}"
        )
        for row in np.flatnonzero(suspect).tolist()
    ]
    return (values.mask(suspect) if drop else values), findings


def _fate(drop: bool) -> str:
    return "dropped" if drop else "kept"
