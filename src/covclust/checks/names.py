"""Do we misclassify the markets that the paper names?

Its Table 3 lists them, which says more than a count. Each list is set against ours, over shuffled row orders.
A reading that comes near was found by searching, so it is a hint and no more.
"""

from itertools import product
from typing import get_args

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.checks.row_order import shuffled
from covclust.config.method import Compared, Method
from covclust.study import paper
from covclust.study.clusters import clusterer, dissimilarities
from covclust.study.truths import testable_truths

#: Two lists are near if they differ by this many markets or fewer.
NEAR = 3
#: A list favours a series if this share of the orders come near with it, and twice as many as with the other.
OFTEN = 0.05
COLUMNS = ["series", "measure", "nearest", "share_within_3", "listed"]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    listed = paper.listed_markets(inputs.asset, inputs.dataset) if inputs.beside_paper else []
    rows = []
    for series, measure in product(get_args(Compared), paper.MEASURES) if listed else []:
        method = inputs.method.model_copy(update={"series": series, "measure": measure})
        if len(differences := _differences(inputs, method, listed)):
            rows.append((series, measure, differences.min(), np.mean(differences <= NEAR), len(listed)))
    table = pd.DataFrame(rows, columns=COLUMNS)
    return [table.assign(favours=favoured(table))]


def favoured(table: pd.DataFrame) -> str:
    """The series with which our list comes near to the paper's clearly more often, if there is one."""
    shares = table.groupby("series")["share_within_3"].max().sort_values()
    clear = len(shares) == 2 and shares.iloc[1] >= max(OFTEN, 2 * shares.iloc[0])
    return str(shares.index[1]) if clear else ""


def _differences(inputs: Inputs, method: Method, listed: list[str]) -> np.ndarray:
    """For each row order, the number of markets that are on one list and not on the other."""
    series = inputs.increments_under(method)[0]
    truths = [
        t for t in testable_truths(inputs.sheet, list(series))[0] if (t.name, t.kappa) == ("development", 2)
    ]
    if not truths:
        return np.array([])
    d, lengths = dissimilarities(series, method), series.count().to_numpy(copy=True)
    # Table 3 runs each algorithm on the dataset of its name.
    (labels,) = shuffled(inputs, [clusterer(inputs.dataset, 2, method)], d, lengths)
    wrong = labels != truths[0].codes
    wrong ^= wrong.mean(axis=1, keepdims=True) > 0.5  # The other match of clusters to groups is better.
    theirs = series.columns.isin(listed)
    return (wrong != theirs).sum(axis=1) + len(listed) - theirs.sum()
