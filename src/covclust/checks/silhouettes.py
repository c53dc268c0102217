"""How many clusters are there? The algorithms take the number as known."""

import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.core.counting import MOST_CLUSTERS, candidates, count_clusters
from covclust.core.scores import silhouette_widths

#: Past this many, the test for groups would take minutes.
MOST_TRIED = 40


def run(inputs: Inputs) -> list[pd.DataFrame]:
    rows, most = [], _most_clusters(inputs)
    for algorithm in inputs.algorithms_and_medoids:
        for kappa in candidates(len(inputs.markets), most):
            labels = inputs.labels(algorithm, kappa)
            rows.append((algorithm, kappa, len(set(labels)), silhouette_widths(inputs.d, labels).mean()))
    count = count_clusters(inputs.d, most, inputs.settings.seed)
    return [
        pd.DataFrame(rows, columns=["algorithm", "kappa", "clusters", "silhouette"]),
        pd.DataFrame([(len(inputs.markets), count.k, count.p_value)], columns=["markets", "k", "p_value"]),
    ]


def _most_clusters(inputs: Inputs) -> int:
    """Enough to go a little past the number that the study itself uses."""
    used = max(
        [truth.kappa for truth in inputs.truths]
        + [inputs.clusters if isinstance(inputs.clusters, int) else 0]
    )
    return MOST_CLUSTERS if used < MOST_CLUSTERS else min(used + 3, MOST_TRIED)
