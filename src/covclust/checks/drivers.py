"""What drives the grouping?

Medoids cluster each dataset on the study's measure, both as it is and with every series scaled to the same
volatility. Then they cluster it on one thing at a time: volatility, the Hurst functions, correlation, and a
spread's level.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.checks.nulls import Clustering, driver_draws, measured_by
from covclust.config.method import Method
from covclust.core.errors import InputError
from covclust.inference.permutation import PermutationTest, permutation_test
from covclust.inference.surrogates import ALIKE, PERMUTED, null_for
from covclust.study import drivers
from covclust.study.clusters import why_left_out
from covclust.study.datasets import unusable
from covclust.study.pooling import outcomes

SCORES = list(PermutationTest._fields)
KEYS = ["truth", "driver"]

#: The series to compare, and the reason for each market left out.
Series = tuple[pd.DataFrame, dict[str, str]]


class Driver(NamedTuple):
    """The makings of a `Clustering`. Asking for its series may show that there are none."""

    series: Callable[[], Series]
    method: Method
    matrix: Callable[..., np.ndarray]
    null: str = ALIKE


def run(inputs: Inputs) -> list[pd.DataFrame]:
    rows, tried = [], {}
    for name, driver in _drivers(inputs).items():
        try:
            series, left_out = driver.series()
            series = series.filter(inputs.markets)
            way = Clustering(inputs, series, driver.method, driver.matrix, driver.null)
            scores = _against_permutations(way)
            tried[name], markets, reason = way, series.shape[1], why_left_out(left_out, inputs.markets)
        except InputError as error:
            scores, markets, reason = {}, 0, str(error)
        rows += [(t.name, name, *scores.get(t.name, [np.nan] * 3), markets, reason) for t in inputs.truths]
    table = drivers.with_returns_p_value(
        pd.DataFrame(rows, columns=[*KEYS, *SCORES, "markets", "reason"]), KEYS
    )

    draws = driver_draws(inputs, tried).drop(columns="algorithm")
    alike = outcomes(draws[draws["null"] == ALIKE], KEYS).set_index(KEYS)[["p_value", "null_rate"]]
    return [table.join(alike.astype(float).add_prefix("alike_"), on=KEYS), draws]


def _drivers(inputs: Inputs) -> dict[str, Driver]:
    own = inputs.method
    volatility, correlation, hurst = (
        Method(measure=measure, align=own.align) for measure in ("volatility", "correlation", "hurst")
    )
    constant = unusable(inputs.increments, volatility)
    moving = inputs.increments.drop(columns=list(constant)), constant
    returns = cache(lambda: inputs.increments_under(hurst))
    as_is, null = measured_by(own), null_for(own.measure)
    table = {
        drivers.AS_IS: Driver(lambda: (inputs.increments, {}), own, as_is, null),
        drivers.VOLATILITY_ONLY: Driver(lambda: moving, own, measured_by(volatility)),
        drivers.VOLATILITY_OF_RETURNS: Driver(returns, hurst, measured_by(volatility)),
        drivers.VOLATILITY_REMOVED: Driver(lambda: moving, own, lambda x: as_is(_at_one_volatility(x)), null),
        drivers.HURST: Driver(returns, hurst, measured_by(hurst)),
        drivers.CORRELATION: Driver(lambda: moving, own, measured_by(correlation), PERMUTED),
    }
    if inputs.kind == "spreads":  # Alike markets have changes, and no level.
        table[drivers.LEVEL] = Driver(lambda: _positive_spreads(inputs), own, _level_gaps, PERMUTED)
    return table


def _against_permutations(way: Clustering) -> dict[str, PermutationTest]:
    inputs = way.inputs
    return {
        truth.name: permutation_test(
            labels, truth.codes, inputs.settings.permutations, inputs.generator("chance")
        )
        for (_, truth), labels in zip(way.cells, way.labels(way.series), strict=True)
    }


def _at_one_volatility(series: pd.DataFrame | np.ndarray) -> pd.DataFrame | np.ndarray:
    deviations = np.nanstd(np.asarray(series), axis=0, ddof=1)
    return series * (np.median(deviations) / deviations)


def _positive_spreads(inputs: Inputs) -> Series:
    """A splice can shift a spread below zero, where it has no logarithm."""
    spreads, left_out = inputs.increments_under(Method(series="returns"))
    low = spreads.columns[spreads.mean() <= 0]
    return spreads.drop(columns=low), left_out | dict.fromkeys(low, "its mean spread is not positive")


def _level_gaps(spreads: pd.DataFrame) -> np.ndarray:
    levels = np.log(spreads.mean().to_numpy())
    return abs(levels[:, None] - levels)
