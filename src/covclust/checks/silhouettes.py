"""How many clusters are there? The paper takes the number as known."""

import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.core.counting import candidates, count_clusters
from covclust.core.scores import silhouette_widths


def run(inputs: Inputs) -> list[pd.DataFrame]:
    rows = []
    for algorithm in inputs.algorithms_and_medoids:
        for kappa in candidates(len(inputs.markets)):
            labels = inputs.labels(algorithm, kappa)
            rows.append((algorithm, kappa, len(set(labels)), silhouette_widths(inputs.d, labels).mean()))
    count = count_clusters(inputs.d, seed=inputs.settings.seed)
    return [
        pd.DataFrame(rows, columns=["algorithm", "kappa", "clusters", "silhouette"]),
        pd.DataFrame([(len(inputs.markets), count.k, count.p_value)], columns=["markets", "k", "p_value"]),
    ]
