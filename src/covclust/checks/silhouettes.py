"""How many clusters are there? The paper takes the number as known."""

import pandas as pd

from covclust.checks.case import Case
from covclust.core.counting import candidates, count_clusters
from covclust.core.scores import silhouette_widths


def run(case: Case) -> list[pd.DataFrame]:
    rows = []
    for algorithm in case.algorithms_and_medoids:
        for kappa in candidates(len(case.markets)):
            labels = case.labels(algorithm, kappa)
            rows.append((algorithm, kappa, len(set(labels)), silhouette_widths(case.d, labels).mean()))
    count = count_clusters(case.d, seed=case.settings.seed)
    return [
        pd.DataFrame(rows, columns=["algorithm", "kappa", "clusters", "silhouette"]),
        pd.DataFrame([(len(case.markets), count.k, count.p_value)], columns=["markets", "k", "p_value"]),
    ]
