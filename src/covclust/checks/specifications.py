"""Do the results hang on the choices that the paper leaves open?"""

from collections.abc import Iterator
from itertools import product
from typing import get_args

import pandas as pd

from covclust.checks.case import Case, rate
from covclust.config.fields import Unit
from covclust.config.method import Compared, Method
from covclust.core.choices import Beta
from covclust.core.errors import InputError
from covclust.core.measures import Measure
from covclust.study.clusters import dissimilarities, labels_of
from covclust.study.truths import testable_truths

MEASURES: list[Measure] = ["paper", "plain", "matlab", "log-euclidean"]
COLUMNS = ["algorithm", "truth", "series", "unit", "measure", "beta", "default", "markets", "rate", "reason"]


def run(case: Case) -> list[pd.DataFrame]:
    rows: list[tuple] = []
    for unit, method in _methods(case):
        choices = (method.series, unit, method.measure)
        try:
            increments, left_out = case.increments_under(method)
            d = dissimilarities(increments, method)
        except InputError as error:
            rows += [(a, t.name, *choices, "", False, 0, None, str(error)) for a, t in case.cells()]
            continue
        lengths = increments.count().to_numpy(copy=True)
        truths = testable_truths(case.sheet, list(increments))[0]
        reason = "; ".join(f"{m} is left out: {why}" for m, why in left_out.items() if m in case.markets)
        for algorithm, truth, beta in product(method.algorithms, truths, get_args(Beta)):
            variant = method.model_copy(update={"beta": beta})
            outcome = rate(labels_of(d, truth.kappa, algorithm, lengths, variant), truth.codes)
            rows.append(
                (algorithm, truth.name, *choices, beta, variant == case.method, len(d), outcome, reason)
            )
    return [pd.DataFrame(rows, columns=COLUMNS)]


def _methods(case: Case) -> Iterator[tuple[Unit, Method]]:
    own = case.method
    quantity = "spreads" if case.kind == "spreads" else "returns"
    units: list[Unit] = ["bp", "percent", "fraction"] if quantity == "spreads" else ["percent", "fraction"]
    measures = dict.fromkeys([*MEASURES, own.measure])
    for series, unit, measure in product(get_args(Compared), units, measures):
        # A window is chosen for one measure, so the others run with their own default.
        windows = {} if measure == own.measure else {"window": None, "windows": None}
        choices = {"series": series, "unit": own.unit.model_copy(update={quantity: unit}), "measure": measure}
        yield unit, own.model_copy(update=choices | windows)
