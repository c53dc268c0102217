"""Does it hold on other data? A further source is clustered as an asset is, and by medoids too."""

import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.checks.nulls import cell_draws
from covclust.series.findings import label


def run(inputs: Inputs) -> list[pd.DataFrame]:
    draws, periods = (
        cell_draws(inputs, inputs.algorithms_and_medoids),
        inputs.increments.dropna(how="all").index,
    )
    own = draws["algorithm"].isin(inputs.method.algorithms)
    return [
        draws.assign(own=own, markets=len(inputs.markets), first=label(periods[0]), last=label(periods[-1]))
    ]
