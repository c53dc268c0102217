"""Does the match survive a change?

The markets are reordered, the periods resampled, the settings varied and short windows tried. A mean over
many such results varies less than one result does, so each mean is set against the same mean on alike
markets. So is the best setting, which allows for a search over the settings.
"""

from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import get_args

import pandas as pd

from covclust.checks.clusterings import AlsoShuffled, Clustering, Resampled
from covclust.checks.inputs import Inputs
from covclust.checks.market_windows import windowed_methods
from covclust.checks.nulls import null_draws
from covclust.checks.specifications import method_with, units_of
from covclust.config.method import Alignment, Compared, Method
from covclust.core.choices import Algorithm, Beta
from covclust.core.errors import InputError
from covclust.core.measures import MEASURES
from covclust.study.sensitivity import RESAMPLING, ROW_ORDER, SETTING, WINDOWS, measures_to_vary


class EveryBeta(Clustering):
    """Algorithm 2 runs under each beta, and goes by its name."""

    @cached_property
    def runs(self) -> dict[str, tuple[Algorithm, Method]]:
        return {
            _run_name(algorithm, beta): (algorithm, self.method.model_copy(update={"beta": beta}))
            for algorithm, beta in product(self.algorithms, get_args(Beta))
        }


def run(inputs: Inputs) -> list[pd.DataFrame]:
    """The draws of each change, and of each setting. The real rates are those of the other checks."""
    own, series = inputs.method, inputs.increments
    ways: dict[str, Clustering] = {
        ROW_ORDER: AlsoShuffled(inputs, series, own, []),
        RESAMPLING: Resampled(inputs, series, own, own.algorithms),
    }
    windows = {str(m.window): Clustering(inputs, series, m, own.algorithms) for m in windowed_methods(own)}
    settings, distinct = _settings(inputs)
    draws = null_draws(
        inputs, _usable(ways | windows | distinct), inputs.settings.fewer_draws_at(inputs.frequency)
    )

    changes = draws[draws["name"].isin([*ways, *windows])].rename(columns={"name": "change"})
    changes["change"] = changes["change"].where(changes["change"].isin(list(ways)), WINDOWS)
    by_setting = settings.merge(draws.rename(columns={"algorithm": "run"}), on=["name", "run"])
    by_setting["unit_of"] = "spreads" if inputs.kind == "spreads" else "returns"
    return [changes, by_setting[["algorithm", "truth", *SETTING, "unit_of", "draw", "rate"]]]


def _settings(inputs: Inputs) -> tuple[pd.DataFrame, dict[str, Clustering]]:
    """A row for each setting and algorithm, with the `name` of the clustering and the `run` that give it."""
    own, rows, distinct = inputs.method, [], {}
    units, own_unit = units_of(inputs.kind), own.unit.of(inputs.kind)
    for series, unit, measure in product(get_args(Compared), units, measures_to_vary(own.measure)):
        # Many settings give the same clusters: only log* depends on the unit, and whole histories line up.
        compared = own.series if MEASURES[measure].input == "returns" else series
        method = method_with(own, inputs.kind, compared, unit if measure == "paper" else own_unit, measure)
        try:
            increments = inputs.increments_under(method)[0]
        except InputError:
            continue
        for align in get_args(Alignment):
            aligned = method.model_copy(
                update={"align": align if increments.isna().any(axis=None) else own.align}
            )
            name = aligned.model_dump_json()
            distinct[name] = EveryBeta(inputs, increments, aligned, own.algorithms)
            rows += [
                (algorithm, series, unit, measure, align, beta, name, _run_name(algorithm, beta))
                for algorithm, beta in product(own.algorithms, get_args(Beta))
            ]
    return pd.DataFrame(rows, columns=["algorithm", *SETTING, "name", "run"]), dict(distinct)


def _run_name(algorithm: Algorithm, beta: Beta) -> str:
    return beta if algorithm == "online" else algorithm


def _usable(clusterings: dict[str, Clustering]) -> dict[str, Clustering]:
    """Those that work on the real markets. `specifications` and `market_windows` give the others' reasons."""
    usable: dict[str, Clustering] = {}
    for name, way in clusterings.items():
        with suppress(InputError):
            usable |= {name: way} if len(way.real) else {}
    return usable
