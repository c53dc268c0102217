"""Does it hold on other data? A further source is clustered as an asset is, and by medoids too."""

import pandas as pd

from covclust.checks.case import Case
from covclust.checks.nulls import cell_draws
from covclust.series.findings import label


def run(case: Case) -> list[pd.DataFrame]:
    draws, periods = cell_draws(case, case.algorithms_and_medoids), case.increments.dropna(how="all").index
    own = draws["algorithm"].isin(case.method.algorithms)
    return [
        draws.assign(own=own, markets=len(case.markets), first=label(periods[0]), last=label(periods[-1]))
    ]
