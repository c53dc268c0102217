"""The tables of tests against a null hypothesis, for one cell or for the mean rate over many.

A table of draws has a `rate` for each cell and `draw`. Draw 0 is the real markets.
"""

from typing import Any

import pandas as pd

from covclust.inference.pooling import SIGNIFICANT, always_lowest, monte_carlo_test
from covclust.study.comparison import CELL
from covclust.study.drivers import with_returns_p_value
from covclust.study.evidence import ALL_ASSETS

POOLED = ["rate", "null_rate", "p_value", "null_q05", "found"]
ROBUSTNESS = [
    *(*CELL, "markets", "rate", "null_rate", "p_value", *(f"pooled_{column}" for column in POOLED)),
    *("first", "last", "one_cluster_rate", "draws", "null"),
]


OUTCOME = [
    *("rate", "null_rate", "p_value", "one_cluster_rate", "null_q05", "null_q95"),
    *("cells", "draws", "null", "found"),
]


def outcome(draws: pd.DataFrame) -> dict[str, Any]:
    """The test of the mean rate over these cells. If some have more draws than others, the rest go unused."""
    real, by_draw = draws[draws["draw"] == 0], draws.groupby("draw")["rate"]
    test = monte_carlo_test(by_draw.mean()[by_draw.size() == len(real)].to_numpy())
    return test._asdict() | {
        "one_cluster_rate": real["one_cluster_rate"].mean(),
        "cells": len(real),
        "null": real["null"].iloc[0],
        "found": test.found,
    }


def outcomes(draws: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """A row for each value of `keys`, pooled over all else."""
    rows = [
        dict(zip(keys, key, strict=True)) | outcome(group) for key, group in draws.groupby(keys, sort=False)
    ]
    return pd.DataFrame(rows, columns=[*keys, *OUTCOME])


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
    draws = draws[draws["own"] | (draws["algorithm"] == "medoids")]
    draws, keys = draws.assign(medoids=draws["algorithm"] == "medoids"), ["asset", "truth", "medoids"]
    pools = pd.concat([draws[draws["own"]].assign(medoids=False), draws[draws["medoids"]]])
    together = outcomes(pools, keys).set_index(keys)[POOLED].add_prefix("pooled_")
    return outcomes(draws, [*CELL, "medoids", "markets", "first", "last"]).join(together, on=keys)[ROBUSTNESS]


def _always_lowest(draws: pd.DataFrame) -> pd.Series:
    """For each truth, the share of null draws in which its rate is below every other's in every cell."""
    rates = draws[draws["draw"] > 0].pivot(index=["draw", *CELL[:3]], columns="truth", values="rate")
    rates = rates[rates.count(axis=1) > 1]
    if rates.empty:
        return pd.Series(name="always_lowest", dtype=float)
    cells = rates.groupby("draw").size()
    whole = rates.loc[cells.index[cells == cells.max()]].to_numpy().reshape(-1, cells.max(), rates.shape[1])
    return pd.Series(always_lowest(whole), rates.columns, name="always_lowest")
