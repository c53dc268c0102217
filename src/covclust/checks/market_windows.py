"""Do short windows help on the markets?

The paper's measure is a mean over sliding windows. Its simulation takes one window of all the increments, and
says that any other length may be taken.
"""

import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.config.method import Method
from covclust.core.errors import InputError
from covclust.core.measures import MEASURES
from covclust.core.progress import tracked
from covclust.inference.permutation import rate
from covclust.study.clusters import dissimilarities

WINDOWS = (5, 10, 23)
COLUMNS = ["algorithm", "truth", "window", "rate", "reason"]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    rows: list[tuple] = []
    cells = [(algorithm, truth) for algorithm in inputs.algorithms_and_medoids for truth in inputs.truths]
    for method in tracked(
        windowed_methods(inputs.method), f"Sliding windows over the {inputs.dataset} dataset"
    ):
        window = method.window
        try:
            d = dissimilarities(inputs.increments, method)
        except InputError as error:
            rows += [(algorithm, truth.name, window, None, str(error)) for algorithm, truth in cells]
            continue
        rows += [(a, t.name, window, rate(inputs.labels(a, t.kappa, d), t.codes), "") for a, t in cells]
    return [pd.DataFrame(rows, columns=COLUMNS).astype({"rate": float})]


def windowed_methods(own: Method) -> list[Method]:
    windows = WINDOWS if MEASURES[own.measure].windowed else ()
    return [own.model_copy(update={"window": window, "windows": None}) for window in windows]
