"""What would the online algorithm have said at the time?

The paper reports only the last month. Here markets join as they reach the history that the online dataset
asks for. A weekly or daily study is clustered on up to 800 evenly spaced dates.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from covclust.checks.case import Case, rate
from covclust.core.errors import InputError
from covclust.core.progress import tracked
from covclust.core.scores import matched_groups
from covclust.series.findings import label
from covclust.series.histories import panel
from covclust.series.periods import MONTH, calendar_of, window
from covclust.study.clusters import dissimilarities, labels_of
from covclust.study.datasets import changes_within, unusable
from covclust.study.truths import testable_truths

RATES = ["truth", "month", "kappa", "markets", "misclassified", "rate", "reason"]
CLUSTERS = ["truth", "month", "market", "cluster"]
MOST_STEPS = 800  # of weeks or days. Each step is a whole matrix


def run(case: Case) -> list[pd.DataFrame]:
    rates: list[tuple] = []
    labellings: dict[str, dict[str, pd.Series]] = {truth.name: {} for truth in case.truths}
    for month, known in _known_by_period(case):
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
        (truth.name, month, market, cluster)
        for truth in case.truths
        for month, labels in steadied(labellings[truth.name], truth.kappa).items()
        for market, cluster in labels.items()
    ]
    table = pd.DataFrame(rates, columns=RATES).astype({"misclassified": "Int64"})
    return [table, pd.DataFrame(clusters, columns=CLUSTERS)]


def steadied(labellings: dict[str, pd.Series], kappa: int) -> dict[str, pd.Series]:
    """Renumber each period's clusters to agree most with the next one's. The last keeps its numbers."""
    steady = dict(labellings)
    months = list(labellings)
    for month, following in reversed(list(pairwise(months))):
        now, later = labellings[month].align(steady[following], join="inner")
        numbers = matched_groups(now.to_numpy(copy=True), later.to_numpy(copy=True), kappa)
        numbers[numbers < 0] = np.setdiff1d(np.arange(kappa), numbers)
        steady[month] = pd.Series(numbers[labellings[month]], index=labellings[month].index)
    return steady


def _known_by_period(case: Case) -> Iterator[tuple[str, pd.DataFrame]]:
    """The online dataset as it stood in each period, with the markets that had enough history by then."""
    if case.dataset != "online":
        return
    values, calendar = panel(case.monthly, "value"), calendar_of(case.increments.index)
    values = values.reindex(pd.period_range(*window(values, "online", case.span)))
    counts = changes_within(case.monthly, "increment", values)[case.markets].notna().cumsum()
    arrived = (counts.reindex(case.increments.index) >= calendar.fewest).to_numpy()
    rows = np.flatnonzero(arrived.any(axis=1))
    stride = 1 if calendar == MONTH else -(-len(rows) // MOST_STEPS)
    for row in tracked(rows[::-stride][::-1], "Clustering each date of the timeline"):
        so_far = case.increments.iloc[: row + 1, arrived[row]]
        yield label(so_far.index[-1]), so_far.drop(columns=list(unusable(so_far, case.method)))
