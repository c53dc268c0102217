"""What does the matrix look like? Two coordinates for each market, by classical scaling."""

import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.study.clusters import map_points


def run(inputs: Inputs) -> list[pd.DataFrame]:
    return [map_points(inputs.d, inputs.markets)]
