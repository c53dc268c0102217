"""Is it better than chance, for markets that move together?

Markets that move together share their noise, so they cluster together even if they differ in nothing. Each
rate is set against those of alike markets: invented ones with the real correlations and gaps, but one
volatility and no memory.
"""

import pandas as pd

from covclust.checks.clusterings import Clustering
from covclust.checks.inputs import Inputs
from covclust.checks.nulls import null_draws
from covclust.study.pooling import outcomes


def run(inputs: Inputs) -> list[pd.DataFrame]:
    way = Clustering(inputs, inputs.increments, inputs.method, inputs.method.algorithms)
    draws = null_draws(inputs, {"": way}, inputs.draws).drop(columns="name")
    return [outcomes(draws, ["algorithm", "truth"]).drop(columns=["cells", "found"]), draws]
