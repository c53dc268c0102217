"""Bad and suspect values in one series: report each, and take out those that must or may go."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from covclust.series.findings import Finding, between, runs
from covclust.series.periods import stops_early, usual_step, within_months

FROZEN_QUOTES = 3
FROZEN_DAYS = 28
EXTREME_GROWTH = 2  # a month that doubles or halves a price
EXTREME_SPREAD = 5  # spreads are wilder: many tripled in October 2008
HOLE_DAYS = 9  # beyond the usual step, which lets a week of holidays pass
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
    if not within_months(quotes.index):
        return []
    steps = np.diff(quotes.index.to_numpy()) // np.timedelta64(1, "D")
    return [
        between(quotes, row, row + 1, "gap", f"{steps[row]} days between quotes; a month uses those it has")
        for row in np.flatnonzero(steps > usual_step(quotes.index) + HOLE_DAYS).tolist()
    ]


def early_closes(prices: pd.Series, drop: bool) -> Screened:
    """Months whose last daily or weekly price comes early, so that the next gets part of their return."""
    if not within_months(prices.index):
        return prices, []
    months = prices.index.to_period("M")
    rows = np.flatnonzero(~months.duplicated(keep="last") & stops_early(prices.index))
    detail = f"the month's last price is more than a week before its end; {_fate(drop)}"
    findings = [between(prices, row, row, "early close", detail) for row in rows.tolist()]
    return (prices[~months.isin(months[rows])] if drop else prices), findings


def extreme_returns(returns: pd.Series, drop: bool) -> Screened:
    """Monthly returns too large to take on trust."""
    rows, findings = _extreme(1 + returns / 100, EXTREME_GROWTH, "extreme return", drop)
    return (returns.mask(returns.index.isin(returns.index[rows])) if drop else returns), findings


def extreme_changes(spreads: pd.Series, drop: bool) -> Screened:
    """Moves of the mean spread too large to take on trust. One that is undone taints the months between."""
    growth = spreads / spreads.shift()
    rows, findings = _extreme(growth, EXTREME_SPREAD, "extreme change", drop)
    suspect = np.zeros(len(spreads), dtype=bool)
    while rows:
        first = rows.pop(0)
        undone = rows and rows[0] - first <= 12 and (growth.iloc[first] > 1) != (growth.iloc[rows[0]] > 1)
        suspect[first : rows.pop(0) if undone else first + 1] = True
    return (spreads.mask(suspect) if drop else spreads), findings


def _extreme(growth: pd.Series, limit: float, finding: str, drop: bool) -> tuple[list[int], list[Finding]]:
    rows = np.flatnonzero((growth > limit) | (growth < 1 / limit)).tolist()
    details = (f"a move of {growth.iloc[row] - 1:+,.0%} in one month; {_fate(drop)}" for row in rows)
    return rows, [
        between(growth, row, row, finding, detail) for row, detail in zip(rows, details, strict=True)
    ]


def _fate(drop: bool) -> str:
    return "dropped" if drop else "kept"
