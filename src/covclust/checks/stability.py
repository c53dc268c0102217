"""How stable are the clusters?

The periods are resampled in blocks, the same for every market, and clustered again. Stable is not the same as
real: series that differ only by degrees can be split in the same place every time.
"""

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.checks.resampling import resampled_matrices
from covclust.inference.stability import stability
from covclust.study.clusters import cluster_count

CLUSTERS = ["algorithm", "cluster", "jaccard", "resamples"]
MARKETS = ["algorithm", "market", "cluster", "confidence"]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    algorithms, k = inputs.method.algorithms, cluster_count(inputs.clusters, inputs.d)
    resamples = [
        [inputs.labels(a, k, d) for a in algorithms] for d in (resampled_matrices(inputs) if k > 1 else [])
    ]
    clusters, markets = [], []
    for algorithm, *labellings in zip(algorithms, *resamples, strict=True) if resamples else []:
        labels = inputs.labels(algorithm, k)
        found = stability(labels, np.array(labellings), k)
        clusters += [(algorithm, n, found.jaccard[n], len(labellings)) for n in np.unique(labels)]
        markets += [(algorithm, *row) for row in zip(inputs.markets, labels, found.confidence, strict=True)]
    return [pd.DataFrame(clusters, columns=CLUSTERS), pd.DataFrame(markets, columns=MARKETS)]
