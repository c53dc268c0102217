"""Algorithm 2 at every month, on the data known then. The paper reports only the last month."""

from itertools import pairwise

import numpy as np
import pandas as pd

from covclust.checks.case import Case, rate
from covclust.core.errors import InputError
from covclust.core.scores import matched_groups
from covclust.series.monthly import panel
from covclust.study.clusters import dissimilarities, labels_of
from covclust.study.datasets import FEWEST_INCREMENTS, unusable
from covclust.study.truths import testable_truths

RATES = ["truth", "month", "kappa", "markets", "misclassified", "rate", "reason"]
CLUSTERS = ["truth", "month", "market", "cluster"]


def run(case: Case) -> list[pd.DataFrame]:
    rates: list[tuple] = []
    labellings: dict[str, dict[str, pd.Series]] = {truth.name: {} for truth in case.truths}
    for month, known in _known_by_month(case).items():
        truths = testable_truths(case.sheet, list(known))[0]
        if not truths:
            continue
        try:
            d = dissimilarities(known, case.method)
        except InputError as error:
            rates += [
                (truth.name, month, truth.kappa, known.shape[1], None, None, str(error)) for truth in truths
            ]
            continue
        for truth in truths:
            labels = labels_of(d, truth.kappa, "online", known.count().to_numpy(copy=True), case.method)
            share = rate(labels, truth.codes)
            rates.append((truth.name, month, truth.kappa, len(d), round(share * len(d)), share, ""))
            labellings[truth.name][month] = pd.Series(labels, index=known.columns)

    clusters = [
        (truth.name, month, market, label)
        for truth in case.truths
        for month, labels in steadied(labellings[truth.name], truth.kappa).items()
        for market, label in labels.items()
    ]
    table = pd.DataFrame(rates, columns=RATES).astype({"misclassified": "Int64"})
    return [table, pd.DataFrame(clusters, columns=CLUSTERS)]


def steadied(labellings: dict[str, pd.Series], kappa: int) -> dict[str, pd.Series]:
    """Renumber each month's clusters to agree most with the next month's. The last keeps its numbers."""
    steady = dict(labellings)
    months = list(labellings)
    for month, following in reversed(list(pairwise(months))):
        now, later = labellings[month].align(steady[following], join="inner")
        numbers = matched_groups(now.to_numpy(copy=True), later.to_numpy(copy=True), kappa)
        numbers[numbers < 0] = np.setdiff1d(np.arange(kappa), numbers)
        steady[month] = pd.Series(numbers[labellings[month]], index=labellings[month].index)
    return steady


def _known_by_month(case: Case) -> dict[str, pd.DataFrame]:
    """The online dataset as it stood in each month, with the markets that had enough history by then."""
    if case.dataset != "online":
        return {}
    increments = panel(case.monthly, "increment").reindex(case.increments.index)[case.markets]
    if case.method.series == "returns":
        increments.iloc[0] = np.nan  # it reaches back before the dataset
    arrived = increments.notna().cumsum() >= FEWEST_INCREMENTS["online"]
    known = {}
    for month, present in arrived[arrived.any(axis=1)].iterrows():
        so_far = case.increments.loc[:month, present]
        known[str(month)] = so_far.drop(columns=list(unusable(so_far, case.method)))
    return known
