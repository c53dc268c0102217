"""What drives the grouping?

Medoids cluster each dataset four times: on the study's measure as it is, on volatility only, on the study's
measure once every series is scaled to the same volatility, and on the Hurst functions.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd

from covclust.checks.case import Case
from covclust.config.method import Method
from covclust.core.clustering import cluster
from covclust.core.errors import InputError
from covclust.study.clusters import dissimilarities, why_left_out
from covclust.study.datasets import unusable
from covclust.study.drivers import AS_IS, HURST, VOLATILITY_ONLY, VOLATILITY_REMOVED
from covclust.study.luck import Luck, against_luck
from covclust.study.truths import testable_truths

SCORES = list(Luck._fields)

#: The series to compare, and the reason for each market left out.
Series = tuple[pd.DataFrame, dict[str, str]]


def run(case: Case) -> list[pd.DataFrame]:
    own = case.method
    volatility, hurst = (Method(measure=measure, align=own.align) for measure in ("volatility", "hurst"))
    constant = unusable(case.increments, volatility)
    moving = case.increments.drop(columns=list(constant))
    deviations = moving.std()
    returns = cache(lambda: case.increments_under(hurst))
    table = pd.concat(
        [
            _scores(case, AS_IS, own, lambda: (case.increments, {})),
            _scores(case, VOLATILITY_ONLY, volatility, lambda: (moving, constant)),
            _scores(
                case, VOLATILITY_REMOVED, own, lambda: (moving * (deviations.median() / deviations), constant)
            ),
            _scores(case, HURST, hurst, returns),
        ],
        ignore_index=True,
    )
    # Changes of returns are larger the rougher the path, so their volatility can stand in for H.
    # That of the returns themselves, which are what `hurst` is given, cannot.
    of_returns = _scores(case, VOLATILITY_ONLY, volatility, returns)
    keys = ["truth", "driver"]
    return [table.join(of_returns.set_index(keys)["p_value"].rename("returns_p_value"), on=keys)]


def _scores(case: Case, driver: str, method: Method, series: Callable[[], Series]) -> pd.DataFrame:
    """A row for each ground truth. One that cannot be tested has the reason in place of a rate."""
    table = pd.DataFrame(np.nan, pd.Index([truth.name for truth in case.truths], name="truth"), SCORES)
    table.insert(0, "driver", driver)
    try:
        increments, left_out = series()
        increments = increments.filter(case.markets)
        d = dissimilarities(increments, method)
    except InputError as error:
        return table.assign(markets=0, reason=str(error)).reset_index()
    for truth in testable_truths(case.sheet, list(increments))[0]:
        labels = cluster(d, truth.kappa, "medoids")
        luck = against_luck(labels, truth.codes, case.settings.permutations, case.generator("chance"))
        table.loc[truth.name, SCORES] = list(luck)
    return table.assign(markets=len(d), reason=why_left_out(left_out, case.markets)).reset_index()
