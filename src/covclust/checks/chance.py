"""Would clusters of these sizes match a ground truth as well by luck? Two groups are easier than four."""

import numpy as np
import pandas as pd

from covclust.checks.case import Case, rate
from covclust.core.scores import adjusted_rand_index

COLUMNS = ["algorithm", "truth", "rate", "chance_rate", "p_value", "ari"]


def run(case: Case) -> list[pd.DataFrame]:
    rows = []
    for algorithm, truth in case.cells():
        labels = case.labels(algorithm, truth.kappa)
        generator = case.generator("chance")
        draws = range(case.settings.permutations)
        by_luck = np.array([rate(labels, generator.permutation(truth.codes)) for _ in draws])
        observed = rate(labels, truth.codes)
        # The observed labelling counts as one of the permutations, so p is never 0.
        p_value = (1 + np.sum(by_luck <= observed)) / (1 + len(by_luck))
        ari = adjusted_rand_index(labels, truth.codes)
        rows.append((algorithm, truth.name, observed, by_luck.mean(), p_value, ari))
    return [pd.DataFrame(rows, columns=COLUMNS)]
