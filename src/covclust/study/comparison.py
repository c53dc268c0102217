"""Clusters set against the ground truths."""

import numpy as np
import pandas as pd

from covclust.core.scores import matched_groups
from covclust.names.sheet import MarketsSheet
from covclust.study.truths import Truth, truth_among

CELL = ["asset", "dataset", "algorithm", "truth"]


def assigned_groups(labels: np.ndarray, truth: Truth) -> np.ndarray:
    """The group that each market's cluster stands for, in the best one-to-one match."""
    return matched_groups(labels, truth.codes, truth.kappa)[labels]


def compared(assignments: pd.DataFrame, sheet: MarketsSheet) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of misclassification.csv and of misclassified.csv."""
    counts, strays = [], []
    for cell, rows in assignments[assignments["truth"] != ""].groupby(CELL, sort=False):
        markets, labels = list(rows["market"]), rows["cluster"].to_numpy(copy=True)
        truth = truth_among(sheet, cell[-1], markets)
        assigned = assigned_groups(labels, truth)
        wrong = np.flatnonzero(assigned != truth.codes)
        empty = truth.kappa - len(set(labels))
        counts.append((*cell, truth.kappa, len(markets), len(wrong), len(wrong) / len(markets), empty))
        strays += [
            (*cell, markets[i], truth.groups[truth.codes[i]], truth.groups[assigned[i]]) for i in wrong
        ]
    return (
        pd.DataFrame(counts, columns=[*CELL, "kappa", "markets", "misclassified", "rate", "empty_clusters"]),
        pd.DataFrame(strays, columns=[*CELL, "market", "group", "assigned"]),
    )
