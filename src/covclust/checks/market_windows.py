"""Do short windows help on the markets?

The paper's measure is a mean over sliding windows. Its simulation takes one window of all the increments, and
says that any other length may be taken.
"""

import pandas as pd

from covclust.checks.case import Case, rate
from covclust.core.errors import InputError
from covclust.core.measures import MEASURES
from covclust.core.progress import tracked
from covclust.study.clusters import dissimilarities

WINDOWS = (5, 10, 23)
COLUMNS = ["algorithm", "truth", "window", "rate", "reason"]


def run(case: Case) -> list[pd.DataFrame]:
    rows: list[tuple] = []
    cells = [(algorithm, truth) for algorithm in case.algorithms_and_medoids for truth in case.truths]
    windows = WINDOWS if MEASURES[case.method.measure].windowed else ()
    for window in tracked(windows, f"Sliding windows over the {case.dataset} dataset"):
        try:
            d = dissimilarities(
                case.increments, case.method.model_copy(update={"window": window, "windows": None})
            )
        except InputError as error:
            rows += [(algorithm, truth.name, window, None, str(error)) for algorithm, truth in cells]
            continue
        rows += [(a, t.name, window, rate(case.labels(a, t.kappa, d), t.codes), "") for a, t in cells]
    return [pd.DataFrame(rows, columns=COLUMNS).astype({"rate": float})]
