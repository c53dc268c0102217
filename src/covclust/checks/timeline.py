"""What would the online algorithm have said at the time?

The paper reports only the last month. Here markets join as they reach the history that the online dataset
asks for. A weekly or daily study is clustered on up to 800 evenly spaced dates.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.core.errors import InputError
from covclust.core.progress import tracked
from covclust.inference.over_time import ABSENT, steadied
from covclust.inference.permutation import rate
from covclust.series.findings import label
from covclust.series.histories import panel
from covclust.series.periods import MONTH, calendar_of, window
from covclust.study.clusters import dissimilarities, labels_of
from covclust.study.datasets import changes_within, unusable
from covclust.study.truths import Truth, testable_truths

RATES = ["truth", "month", "kappa", "markets", "misclassified", "rate", "reason"]
CLUSTERS = ["truth", "month", "market", "cluster"]
MOST_STEPS = 800  # of weeks or days. Each step is a whole matrix


def run(inputs: Inputs) -> list[pd.DataFrame]:
    rates: list[tuple] = []
    labellings: dict[str, dict[str, pd.Series]] = {truth.name: {} for truth in inputs.truths}
    for month, known in _known_by_period(inputs):
        truths = testable_truths(inputs.sheet, list(known))[0]
        if not truths:
            continue
        try:
            d = dissimilarities(known, inputs.method)
        except InputError as error:
            rates += [
                (truth.name, month, truth.kappa, known.shape[1], None, None, str(error)) for truth in truths
            ]
            continue
        for truth in truths:
            labels = labels_of(d, truth.kappa, "online", known.count().to_numpy(copy=True), inputs.method)
            share = rate(labels, truth.codes)
            rates.append((truth.name, month, truth.kappa, len(d), round(share * len(d)), share, ""))
            labellings[truth.name][month] = pd.Series(labels, index=known.columns)

    clusters = [
        (truth.name, *cluster)
        for truth in inputs.truths
        for cluster in _steadied(labellings[truth.name], inputs, truth)
    ]
    table = pd.DataFrame(rates, columns=RATES).astype({"misclassified": "Int64"})
    return [table, pd.DataFrame(clusters, columns=CLUSTERS)]


def _steadied(
    labellings: dict[str, pd.Series], inputs: Inputs, truth: Truth
) -> Iterator[tuple[str, str, int]]:
    """Each period, market and cluster. The last period keeps its numbers, as in the main tables."""
    table = pd.DataFrame(labellings, inputs.markets).T.fillna(ABSENT).astype(int)
    for month, labels in zip(table.index, steadied(table.to_numpy()[::-1], truth.kappa)[::-1], strict=True):
        yield from (
            (month, market, n) for market, n in zip(inputs.markets, labels, strict=True) if n != ABSENT
        )


def _known_by_period(inputs: Inputs) -> Iterator[tuple[str, pd.DataFrame]]:
    """The online dataset as it stood in each period, with the markets that had enough history by then."""
    if inputs.dataset != "online":
        return
    values, calendar = panel(inputs.histories, "value"), calendar_of(inputs.increments.index)
    values = values.reindex(pd.period_range(*window(values, "online", inputs.span)))
    counts = changes_within(inputs.histories, "increment", values)[inputs.markets].notna().cumsum()
    arrived = (counts.reindex(inputs.increments.index) >= calendar.fewest).to_numpy()
    rows = np.flatnonzero(arrived.any(axis=1))
    stride = 1 if calendar == MONTH else -(-len(rows) // MOST_STEPS)
    for row in tracked(rows[::-stride][::-1], "Clustering each date of the timeline"):
        so_far = inputs.increments.iloc[: row + 1, arrived[row]]
        yield label(so_far.index[-1]), so_far.drop(columns=list(unusable(so_far, inputs.method)))
