"""Does it hold on other data?

A further source is clustered as an asset is, then over shuffled row orders, and by medoids.
"""

import pandas as pd

from covclust.checks.clusterings import AlsoShuffled
from covclust.checks.inputs import Inputs
from covclust.checks.nulls import null_draws
from covclust.series.findings import label


def run(inputs: Inputs) -> list[pd.DataFrame]:
    way = AlsoShuffled(inputs, inputs.increments, inputs.method, inputs.algorithms_and_medoids)
    draws = null_draws(inputs, {"": way}, inputs.draws).drop(columns="name")
    periods, own = (
        inputs.increments.dropna(how="all").index,
        draws["algorithm"].isin(inputs.method.algorithms),
    )
    return [
        draws.assign(own=own, markets=len(inputs.markets), first=label(periods[0]), last=label(periods[-1]))
    ]
