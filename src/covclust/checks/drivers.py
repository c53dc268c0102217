"""What drives the grouping?

Medoids cluster each dataset on the study's measure, both as it is and with every series scaled to the same
volatility. Then they cluster it on one thing at a time: volatility, the Hurst functions, correlation, and a
spread's level.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

from covclust.checks.clusterings import Clustering, Series
from covclust.checks.inputs import Inputs
from covclust.checks.nulls import null_draws
from covclust.config.method import Method
from covclust.core.errors import InputError
from covclust.inference.permutation import PermutationTest, permutation_test
from covclust.inference.surrogates import ALIKE, PERMUTED, null_for
from covclust.study import drivers
from covclust.study.clusters import dissimilarities, why_left_out
from covclust.study.datasets import unusable
from covclust.study.pooling import outcomes

KEYS = ["truth", "driver"]

#: The series to compare, and the reason for each market left out.
Prepared = tuple[pd.DataFrame, dict[str, str]]


@dataclass(frozen=True)
class _OnTrait(Clustering):
    """The method's series, under another measure."""

    measure: str = ""

    @property
    def null(self) -> str:
        return null_for(self.measure)

    def matrix(self, series: Series, tolerance: float) -> np.ndarray:
        return dissimilarities(series, Method(measure=self.measure, align=self.method.align))


class _AtOneVolatility(Clustering):
    def matrix(self, series: Series, tolerance: float) -> np.ndarray:
        deviations = np.nanstd(np.asarray(series), axis=0, ddof=1)
        return super().matrix(series * (np.median(deviations) / deviations), tolerance)


class _OnLevel(Clustering):
    @property
    def null(self) -> str:
        return PERMUTED  # Alike markets have changes, and no level.

    def matrix(self, series: Series, tolerance: float) -> np.ndarray:
        levels = np.log(np.nanmean(series, axis=0))
        return abs(levels[:, None] - levels)


def run(inputs: Inputs) -> list[pd.DataFrame]:
    rows, tried = [], {}
    for name, (prepared, clustering) in _drivers(inputs).items():
        try:
            series, left_out = prepared()
            way = clustering(inputs, series.filter(inputs.markets))
            scores = _against_permutations(way)
            tried[name], markets, reason = way, way.series.shape[1], why_left_out(left_out, inputs.markets)
        except InputError as error:
            scores, markets, reason = {}, 0, str(error)
        rows += [(t.name, name, *scores.get(t.name, [np.nan] * 3), markets, reason) for t in inputs.truths]
    table = pd.DataFrame(rows, columns=[*KEYS, *PermutationTest._fields, "markets", "reason"])
    table = drivers.with_returns_p_value(table, KEYS)

    draws = (
        null_draws(inputs, tried, inputs.draws).drop(columns="algorithm").rename(columns={"name": "driver"})
    )
    alike = outcomes(draws[draws["null"] == ALIKE], KEYS).set_index(KEYS)[["p_value", "null_rate"]]
    return [table.join(alike.astype(float).add_prefix("alike_"), on=KEYS), draws]


def _drivers(inputs: Inputs) -> dict[str, tuple[Callable[[], Prepared], Callable[..., Clustering]]]:
    """Each driver's series and clustering. Asking for the series may show that there are none."""
    own, hurst = inputs.method, Method(measure="hurst", align=inputs.method.align)
    constant = unusable(inputs.increments, Method(measure="volatility"))
    moving = inputs.increments.drop(columns=list(constant)), constant
    returns = cache(lambda: inputs.increments_under(hurst))
    table: dict[str, tuple[Callable[[], Prepared], Callable[..., Clustering]]] = {
        drivers.AS_IS: (lambda: (inputs.increments, {}), partial(Clustering, method=own)),
        drivers.VOLATILITY_ONLY: (lambda: moving, partial(_OnTrait, method=own, measure="volatility")),
        drivers.VOLATILITY_OF_RETURNS: (returns, partial(_OnTrait, method=hurst, measure="volatility")),
        drivers.VOLATILITY_REMOVED: (lambda: moving, partial(_AtOneVolatility, method=own)),
        drivers.HURST: (returns, partial(Clustering, method=hurst)),
        drivers.CORRELATION: (lambda: moving, partial(_OnTrait, method=own, measure="correlation")),
    }
    if inputs.kind == "spreads":
        table[drivers.LEVEL] = lambda: _positive_spreads(inputs), partial(_OnLevel, method=own)
    return table


def _against_permutations(way: Clustering) -> dict[str, PermutationTest]:
    permutations, generator = way.inputs.settings.permutations, way.inputs.generator
    return {
        truth.name: permutation_test(labels, truth.codes, permutations, generator("chance"))
        for (_, truth), (labels,) in zip(way.cells, way.real, strict=True)
    }


def _positive_spreads(inputs: Inputs) -> Prepared:
    """A splice can shift a spread below zero, where it has no logarithm."""
    spreads, left_out = inputs.increments_under(Method(series="returns"))
    low = spreads.columns[spreads.mean() <= 0]
    return spreads.drop(columns=low), left_out | dict.fromkeys(low, "its mean spread is not positive")
