"""The first steps of the estimator and of the functions that go from increments to clusters."""

from collections.abc import Sequence

import numpy as np

from covclust.api.hurst import remark_on
from covclust.api.inputs import as_windows
from covclust.api.warnings import warn, warn_of_unit
from covclust.core.arguments import check_choice
from covclust.core.choices import Algorithm
from covclust.core.comparable import Comparison
from covclust.core.errors import InputError
from covclust.core.measures import Measure
from covclust.core.unit_effect import unit_effect
from covclust.inference.procedure import Procedure


def checked_procedure(
    measure: Measure, algorithm: Algorithm, window: object = None, windows: object = None
) -> Procedure:
    check_choice("measure", measure, Measure)
    check_choice("algorithm", algorithm, Algorithm)
    return Procedure(measure, algorithm, *as_windows(window, windows))


def compared(
    x: np.ndarray, names: Sequence[object], procedure: Procedure, k: int, count_is: str = ""
) -> Comparison:
    """The matrix of the series that can be compared, with a warning for each doubt about them."""
    d, kept, left_out = comparison = procedure.compare(x, names)
    if k > len(kept):
        problem = f"{len(kept)} of {count_is}{len(names)} series can be compared, too few for {k} clusters."
        raise InputError(" ".join([problem, *left_out]))
    if left_out:
        warn(" ".join([*left_out, "The label -1 stands for no cluster."]))
    remark_on(x[:, kept], [names[column] for column in kept], procedure.measure)
    warn_of_unit(
        unit_effect(x, d, procedure.measure, window=procedure.window, windows=procedure.windows, kept=kept)
    )
    return comparison
