"""How many clusters do the data themselves suggest? The paper takes the number as known."""

import pandas as pd

from covclust.checks.case import Case
from covclust.core.counting import candidates
from covclust.core.scores import silhouette_widths


def run(case: Case) -> list[pd.DataFrame]:
    rows = []
    for algorithm in dict.fromkeys([*case.method.algorithms, "medoids"]):
        for kappa in candidates(len(case.markets)):
            labels = case.labels(algorithm, kappa)
            rows.append((algorithm, kappa, len(set(labels)), silhouette_widths(case.d, labels).mean()))
    return [pd.DataFrame(rows, columns=["algorithm", "kappa", "clusters", "silhouette"])]
