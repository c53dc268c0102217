"""Invented series in the shape of the paper's data, so that the demo needs no network and no licence.

A market's moves are a world factor, a factor of its group under the first ground truth, and noise of its
own, times a volatility that depends on its group under the last ground truth.
"""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
import pandas as pd

LAST_DAY = "2019-11-30"
FIRST_PRICE = "1988-12-31"  # so that the first return is that of 1989-01
LATEST_FIRST_PRICE = "2005-05-31"
FIRST_SPREAD = "2005-06-01"
SHARE_FROM_THE_START = 33 / 47

_SHARES_OF_VARIANCE = np.array([0.35, 0.2, 0.45])  # world, group, own
_SCATTER = 0.2  # of log volatility within a group: enough for groups to overlap


def synthetic_series(
    kind: Literal["prices", "returns", "spreads"],
    groups: Mapping[str, Mapping[str, str]],
    markets: Sequence[str],
    seed: int,
    daily: bool = False,
) -> pd.DataFrame:
    """Month-end index levels, monthly returns in percent, or business-daily spreads in basis points.

    `groups` maps truth -> market -> group. With one seed, the returns are those of the prices. `daily`
    gives prices and returns on business days too.
    """
    rng = np.random.default_rng([seed, int(kind == "spreads")])
    numbered = [pd.factorize(np.array([truth[market] for market in markets]))[0] for truth in groups.values()]
    numbered = numbered or [np.zeros(len(markets), dtype=int)]
    factor_group, risk_group = numbered[0], numbered[-1]
    risk = risk_group / max(risk_group.max(), 1)  # from 0 for the sheet's first group to 1 for its last

    if kind == "spreads":
        dates = pd.bdate_range(FIRST_SPREAD, LAST_DAY, name="date")
        values = _spreads(_shocks(len(dates), factor_group, rng), risk, rng)
    else:
        dates = pd.date_range(FIRST_PRICE, LAST_DAY, freq="B" if daily else "ME", name="date")
        shocks, months = _shocks(len(dates), factor_group, rng), 1 / 21.75 if daily else 1
        values = _prices(shocks, months, risk, dates.get_loc(LATEST_FIRST_PRICE), rng)
    series = pd.DataFrame(values, index=dates, columns=list(markets))
    return 100 * series.pct_change().iloc[1:] if kind == "returns" else series


def _shocks(steps: int, group: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Correlated shocks of unit variance, steps x markets."""
    world, shared, own = np.sqrt(_SHARES_OF_VARIANCE)
    return (
        world * rng.standard_normal((steps, 1))
        + shared * rng.standard_normal((steps, group.max() + 1))[:, group]
        + own * rng.standard_normal((steps, len(group)))
    )


def _prices(
    shocks: np.ndarray, months: float, risk: np.ndarray, latest_start: int, rng: np.random.Generator
) -> np.ndarray:
    """Random walks from 100 in steps of `months`, with monthly volatility from about 5.5% to 9%."""
    steps, count = shocks.shape
    volatility = (0.055 + 0.035 * risk) * rng.lognormal(0, _SCATTER, count)
    log_prices = np.cumsum(0.005 * months + volatility * np.sqrt(months) * shocks, axis=0)

    # Risky markets tend to arrive late, as emerging ones did. The last comes as late as in the paper.
    late = np.argsort(risk + rng.normal(0, 0.5, count))[round(SHARE_FROM_THE_START * count) :]
    starts = np.zeros(count, dtype=int)
    starts[late] = rng.integers(1, latest_start, len(late))
    starts[late[-1:]] = latest_start
    prices = 100 * np.exp(log_prices - log_prices[starts, np.arange(count)])
    return np.where(np.arange(steps)[:, None] >= starts, prices, np.nan)


def _spreads(shocks: np.ndarray, risk: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Log spreads that revert to a level from about 50 to 150 bp, so that risky markets move more in bp."""
    level = (50 + 100 * risk) * rng.lognormal(0, 2.5 * _SCATTER, len(risk))
    deviation = 0.025 * shocks
    for day in range(1, len(deviation)):
        deviation[day] += 0.998 * deviation[day - 1]
    return level * np.exp(deviation)
