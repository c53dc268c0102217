"""Is it better than permuted labels? Fewer groups are easier to match, so each has its own chance rate."""

import pandas as pd

from covclust.checks.case import Case
from covclust.core.scores import adjusted_rand_index
from covclust.study.luck import Luck, against_luck

COLUMNS = ["algorithm", "truth", *Luck._fields, "ari"]


def run(case: Case) -> list[pd.DataFrame]:
    rows = []
    for algorithm, truth in case.cells():
        labels = case.labels(algorithm, truth.kappa)
        luck = against_luck(labels, truth.codes, case.settings.permutations, case.generator("chance"))
        rows.append((algorithm, truth.name, *luck, adjusted_rand_index(labels, truth.codes)))
    return [pd.DataFrame(rows, columns=COLUMNS)]
