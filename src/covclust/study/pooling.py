"""Tests against a null hypothesis, for one cell or for the mean rate over many.

A table of draws has a `rate` for each cell and `draw`. Draw 0 is the real markets. Cells with the same draw
saw the same invented markets, so the mean over them varies as much as the real mean would by luck.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from covclust.study.comparison import CELL
from covclust.study.drivers import with_returns_p_value
from covclust.study.evidence import ALL_ASSETS, ROUNDING, SIGNIFICANT

ALIKE, PERMUTED = "alike markets", "permuted labels"
POOLED = ["rate", "null_rate", "p_value", "null_q05", "found"]
ROBUSTNESS = [
    *(*CELL, "markets", "rate", "null_rate", "p_value", *(f"pooled_{column}" for column in POOLED)),
    *("first", "last", "one_cluster_rate", "draws", "null"),
]


class Outcome(NamedTuple):
    rate: float
    null_rate: float
    p_value: float
    one_cluster_rate: float
    null_q05: float
    null_q95: float
    cells: int
    draws: int
    null: str
    found: bool


def outcome(draws: pd.DataFrame) -> Outcome:
    """The test of the mean rate over these cells. If some have more draws than others, the rest go unused."""
    real, by_draw = draws[draws["draw"] == 0], draws.groupby("draw")["rate"]
    means = by_draw.mean()[by_draw.size() == len(real)].to_numpy()
    observed, by_luck = means[0], means[1:]
    p_value = float(np.mean(means <= observed + ROUNDING))  # The real markets count too, so p is never 0.
    low, high = np.quantile(by_luck, [0.05, 0.95])
    return Outcome(
        rate=observed,
        null_rate=by_luck.mean(),
        p_value=p_value,
        one_cluster_rate=real["one_cluster_rate"].mean(),
        null_q05=low,
        null_q95=high,
        cells=len(real),
        draws=len(by_luck),
        null=real["null"].iloc[0],
        found=p_value < SIGNIFICANT,
    )


def outcomes(draws: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """A row for each value of `keys`, pooled over all else."""
    rows = [(*key, *outcome(group)) for key, group in draws.groupby(keys, sort=False)]
    return pd.DataFrame(rows, columns=[*keys, *Outcome._fields])


def pooled(draws: pd.DataFrame) -> pd.DataFrame:
    """The rows of pooled.csv."""
    pools = [*draws.groupby("asset", sort=False), (ALL_ASSETS, draws)]
    tables = [
        outcomes(pool.assign(asset=asset), ["asset", "truth"]).join(_always_lowest(pool), on="truth")
        for asset, pool in pools
    ]
    return pd.concat(tables, ignore_index=True)


def pooled_drivers(draws: pd.DataFrame) -> pd.DataFrame:
    """The rows of pooled_drivers.csv. A driver that could not be tried has none."""
    keys = ["asset", "truth", "driver"]
    table = with_returns_p_value(outcomes(pd.concat([draws, draws.assign(asset=ALL_ASSETS)]), keys), keys)
    return table.assign(found=table["found"] & ~(table["returns_p_value"] >= SIGNIFICANT))


def robustness(draws: pd.DataFrame | None) -> pd.DataFrame:
    """The rows of robustness.csv. The study's algorithms are pooled together, and medoids by themselves."""
    if draws is None or draws.empty:
        return pd.DataFrame(columns=ROBUSTNESS)
    draws, keys = draws.assign(medoids=draws["algorithm"] == "medoids"), ["asset", "truth", "medoids"]
    pools = pd.concat([draws[draws["own"]].assign(medoids=False), draws[draws["medoids"]]])
    together = outcomes(pools, keys).set_index(keys)[POOLED].add_prefix("pooled_")
    return outcomes(draws, [*CELL, "medoids", "markets", "first", "last"]).join(together, on=keys)[ROBUSTNESS]


def _always_lowest(draws: pd.DataFrame) -> pd.Series:
    """For each truth, the share of null draws in which its rate is below every other's in every cell."""
    rates = draws[draws["draw"] > 0].pivot(index=["draw", *CELL[:3]], columns="truth", values="rate")
    rates = rates[rates.count(axis=1) > 1]
    lowest = rates.eq(rates.min(axis=1), axis=0)
    alone = lowest.mul(lowest.sum(axis=1) == 1, axis=0).groupby("draw")
    return alone.all()[alone.size() == alone.size().max()].mean().rename("always_lowest")
