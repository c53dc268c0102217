"""Do the open choices matter?

The paper leaves open the series compared, their unit, the weights beta and how unequal histories are lined
up, and its text and its code give different measures. Two more are tried: plain, its measure before
it takes logarithms, and our log-euclidean.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import get_args

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.config.fields import Kind, Unit
from covclust.config.method import Alignment, Compared, Method, Units
from covclust.core.choices import Beta
from covclust.core.errors import InputError
from covclust.core.measures import MEASURES
from covclust.core.progress import tracked
from covclust.inference.permutation import rate
from covclust.series.units import conversion, standard_unit
from covclust.study import paper
from covclust.study.clusters import dissimilarities, labels_of, why_left_out
from covclust.study.truths import testable_truths

CHOICES = ["series", "unit", "measure", "beta"]
COLUMNS = ["algorithm", "truth", *CHOICES, "default", "markets", "rate", "reason", "align"]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    """Every measure under the study's alignment, then the paper's and the study's under each alignment."""
    own = inputs.method
    realigned = [*paper.MEASURES, own.measure]
    # The measures with windows are the paper's and its relatives. `baselines` and `drivers` try the others.
    measures = dict.fromkeys([*(name for name, entry in MEASURES.items() if entry.windowed), own.measure])

    @cache
    def in_standard_unit(series: Compared, measure: str) -> tuple[pd.DataFrame, dict[str, str]]:
        return inputs.increments_under(Method(series=series, measure=measure, unit=Units()))

    rows: list[tuple] = []
    combinations = list(product(get_args(Compared), units_of(inputs.kind), measures))
    for series, unit, measure in tracked(combinations, f"Trying the choices on the {inputs.dataset} dataset"):
        choices, outcomes = (series, unit, measure), None
        for align in get_args(Alignment) if measure in realigned else [own.align]:
            method = method_with(own, inputs.kind, *choices).model_copy(update={"align": align})
            try:
                increments, left_out = in_standard_unit(series, measure)
                if outcomes is None or increments.isna().any(axis=None):  # whole histories line up anyway
                    scaled = increments / conversion(unit, standard_unit(inputs.kind))
                    outcomes = list(_rates(inputs, scaled, method))
            except InputError as error:
                rows += [
                    (a, t.name, *choices, "", False, 0, None, str(error), align) for a, t in inputs.cells()
                ]
                continue
            reason = why_left_out(left_out, inputs.markets)
            for algorithm, truth, beta, outcome in outcomes:
                default = method.model_copy(update={"beta": beta}) == own
                rows.append(
                    (algorithm, truth, *choices, beta, default, increments.shape[1], outcome, reason, align)
                )
    table = pd.DataFrame(rows, columns=COLUMNS).astype({"rate": float})
    kept = table["align"] == own.align, table["measure"].isin(realigned)
    return [table[wanted].reset_index(drop=True) for wanted in kept]


def units_of(kind: Kind) -> list[Unit]:
    return ["bp", "percent", "fraction"] if kind == "spreads" else ["percent", "fraction"]


def method_with(own: Method, kind: Kind, series: Compared, unit: Unit, measure: str) -> Method:
    # A window is chosen for one measure, so the others run with their own default.
    windows = {} if measure == own.measure else {"window": None, "windows": None}
    units = own.unit.model_copy(update={"spreads" if kind == "spreads" else "returns": unit})
    return own.model_copy(update={"series": series, "unit": units, "measure": measure, **windows})


def _rates(
    inputs: Inputs, increments: pd.DataFrame, method: Method
) -> Iterator[tuple[str, str, Beta, float]]:
    d, lengths = dissimilarities(increments, method), np.array(increments.count())
    for algorithm, truth in product(method.algorithms, testable_truths(inputs.sheet, list(increments))[0]):
        outcome = None
        for beta in get_args(Beta):
            if outcome is None or algorithm == "online":
                variant = method.model_copy(update={"beta": beta})
                outcome = rate(labels_of(d, truth.kappa, algorithm, lengths, variant), truth.codes)
            yield algorithm, truth.name, beta, outcome
