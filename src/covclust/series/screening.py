"""Bad and suspect values in a table of series: report each, and take out those that must or may go.

NaN is no quote, so each series is judged on its own dates.
"""

import numpy as np
import pandas as pd

from covclust.series.findings import Finding, flagged, runs
from covclust.series.periods import WEEK, Calendar, previous, steps, usual

FROZEN_QUOTES = 3
FROZEN_DAYS = 28
SPIKE = 5
COARSER_QUOTES = 3  # fewer may be trading days between long holidays
HOLE_DAYS = 9  # beyond the usual step, which lets a week of holidays pass
MOSTLY_NEGATIVE = 0.2
WITHIN_MONTHS = WEEK.longest_step

Screened = tuple[pd.DataFrame, list[Finding]]


def mostly_negative(quotes: pd.DataFrame) -> float:
    """The share of negative values if it is too high for prices or spreads, else 0."""
    negative, total = np.sum(quotes.to_numpy() < 0), quotes.count().sum()
    return negative / total if negative > MOSTLY_NEGATIVE * total else 0


def positive(quotes: pd.DataFrame) -> Screened:
    """Vendors write 0 for a missing price or spread, and neither can be negative."""
    bad = quotes <= 0
    found = flagged(quotes, runs(bad, quotes.notna()), "zero or negative", "{} quote(s) treated as missing")
    return quotes.mask(bad), found


def repeats(quotes: pd.DataFrame, returns: bool) -> Screened:
    """Take out the quotes with which a vendor pads holidays. Among returns, they are the zeros."""
    repeated = quotes == (0 if returns else quotes.ffill().shift())
    detail = "quote(s) repeat the one before; treated as days without trading"
    counts = repeated.sum()
    found = [
        Finding(name, "repeated quotes", detail=f"{n} {detail}", size=n) for name, n in counts.items() if n
    ]
    return quotes.mask(repeated), found


def frozen(quotes: pd.DataFrame, drop: bool) -> Screened:
    """One quote repeated for four weeks or more. Its first appearance is not suspect."""
    column, first, last, repeats = runs(quotes == quotes.ffill().shift(), quotes.notna()).T
    start, dates = _rows_before(quotes)[first, column], quotes.index.to_numpy().astype("datetime64[D]")
    long = (repeats + 1 >= FROZEN_QUOTES) & ((dates[last] - dates[start]).astype(int) >= FROZEN_DAYS)
    stretches = np.column_stack([column, start, last, repeats + 1])[long]
    found = flagged(quotes, stretches, "frozen quotes", f"the same quote {{}} times in a row; {_fate(drop)}")
    return _without(quotes, stretches + np.array([0, 1, 0, 0])) if drop else quotes, found


def spikes(spreads: pd.DataFrame, drop: bool) -> Screened:
    """Quotes far from their neighbours, which would carry a period's mean with them."""
    wide = (spreads.max() / spreads.min() > SPIKE).to_numpy()
    around = np.full(spreads.shape, np.nan)
    for column, series in zip(np.flatnonzero(wide), spreads.to_numpy().T[wide], strict=True):
        rows = np.flatnonzero(~np.isnan(series))
        around[rows, column] = pd.Series(series[rows]).rolling(5, center=True, min_periods=3).median()
    suspect = _beyond(spreads / around, SPIKE)
    detail = f"more than {SPIKE} times above or below the quotes around it; {_fate(drop)}"
    found = flagged(spreads, runs(suspect, spreads.notna()), "extreme quote", detail)
    return spreads.mask(suspect & drop), found


def holes(quotes: pd.DataFrame) -> list[Finding]:
    """Weeks without a quote in daily or weekly data, which leave a month resting on its other days."""
    days = steps(quotes) // 1
    step = usual(days)
    column, row = np.nonzero((days > step.where(step <= WITHIN_MONTHS) + HOLE_DAYS).to_numpy().T)
    stretches = [column, _rows_before(quotes)[row, column], row, days.to_numpy()[row, column].astype(int)]
    detail = "{} days between quotes; a month uses those it has"
    return flagged(quotes, np.column_stack(stretches), "gap", detail)


def early_closes(prices: pd.DataFrame, drop: bool) -> Screened:
    """Months whose last daily or weekly price comes early, so that the next gets part of their return."""
    months, quoted = prices.index.to_period("M"), prices.notna()
    early = (months.end_time.normalize() - prices.index).days.to_numpy() > 7
    suspect = quoted & ~(quoted & ~early[:, None]).groupby(months).transform("max")
    suspect &= (usual(steps(prices)) <= WITHIN_MONTHS).to_numpy()
    closes = suspect & (quoted[::-1].groupby(months[::-1]).cumsum()[::-1] == 1)
    detail = f"the month's last price is more than a week before its end; {_fate(drop)}"
    return prices.mask(suspect & drop), _each(closes, prices, "early close", detail)


def coarser(quotes: pd.DataFrame, calendar: Calendar) -> Screened:
    """Where a daily history starts weekly, say, its moves are not those of a day."""
    near = (steps(quotes) <= calendar.longest_step) | (-steps(quotes[::-1])[::-1] <= calendar.longest_step)
    stretches = runs(quotes.notna() & ~near, quotes.notna())
    stretches = stretches[stretches[:, 3] >= COARSER_QUOTES]
    detail = f"{{}} quotes in a row are further apart than {calendar.frequency} ones; left out"
    return _without(quotes, stretches), flagged(quotes, stretches, "coarser data", detail)


def extreme_returns(returns: pd.DataFrame, calendar: Calendar, drop: bool) -> Screened:
    """Returns too large to take on trust."""
    growth = 1 + returns / 100
    suspect = _beyond(growth, calendar.extreme_return)
    return returns.mask(suspect & drop), _each(suspect, growth - 1, "extreme return", _move(calendar, drop))


def extreme_changes(spreads: pd.DataFrame, calendar: Calendar, drop: bool) -> Screened:
    """Moves of a spread too large to take on trust. One undone within a year taints the periods between."""
    growth = spreads / previous(spreads, calendar)
    jumps, rises, year = _beyond(growth, calendar.extreme_spread), growth.to_numpy() > 1, 366 / calendar.days
    suspect = np.zeros(spreads.shape, dtype=bool)
    for column in np.flatnonzero(jumps.any() & drop):
        rows = np.flatnonzero(jumps.iloc[:, column]).tolist()
        while rows:
            first = rows.pop(0)
            undone = rows and rows[0] - first <= year and rises[first, column] != rises[rows[0], column]
            suspect[first : rows.pop(0) if undone else first + 1, column] = True
    return spreads.mask(suspect), _each(jumps, growth - 1, "extreme change", _move(calendar, drop))


def _without(quotes: pd.DataFrame, stretches: np.ndarray) -> pd.DataFrame:
    gone = np.zeros(quotes.shape, dtype=bool)
    for column, first, last, _ in stretches:
        gone[first : last + 1, column] = True
    return quotes.mask(gone)


def _rows_before(quotes: pd.DataFrame) -> np.ndarray:
    """For each cell, the row of the series' last quote above it."""
    rows = np.where(quotes.isna(), 0, np.arange(len(quotes))[:, None])
    return np.roll(np.maximum.accumulate(rows), 1, axis=0)


def _each(suspect: pd.DataFrame, numbers: pd.DataFrame, finding: str, detail: str) -> list[Finding]:
    column, row = np.nonzero(suspect.to_numpy().T)
    return flagged(
        suspect, np.column_stack([column, row, row, numbers.to_numpy()[row, column]]), finding, detail
    )


def _beyond(growth: pd.DataFrame, factor: float) -> pd.DataFrame:
    return (growth > factor) | (growth < 1 / factor)


def _move(calendar: Calendar, drop: bool) -> str:
    return f"a move of {{:+,.0%}} in one {calendar.noun}; {_fate(drop)}"


def _fate(drop: bool) -> str:
    return "dropped" if drop else "kept"
