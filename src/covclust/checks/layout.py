"""What does the matrix look like? Two coordinates for each market, by classical scaling."""

import pandas as pd

from covclust.checks.case import Case
from covclust.study.clusters import map_points


def run(case: Case) -> list[pd.DataFrame]:
    return [map_points(case.d, case.markets)]
