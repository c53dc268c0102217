"""Would a simpler measure do?

The volatility measure compares only standard deviations. The correlation measure asks whether markets move
together, which a measure with no term across series cannot see.
"""

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.config.method import Method
from covclust.core.clustering import cluster
from covclust.core.errors import InputError
from covclust.core.scores import adjusted_rand_index
from covclust.inference.permutation import rate
from covclust.study.clusters import dissimilarities, why_left_out
from covclust.study.datasets import unusable
from covclust.study.truths import testable_truths

COLUMNS = ["measure", "truth", "markets", "rate", "ari", "correlation", "reason"]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    rows = []
    for measure in dict.fromkeys([inputs.method.measure, "volatility", "correlation"]):
        method = (
            inputs.method
            if measure == inputs.method.measure
            else Method(measure=measure, align=inputs.method.align)
        )
        try:
            rows += _scores(inputs, method)
        except InputError as error:
            rows += [(measure, truth.name, 0, None, None, None, str(error)) for truth in inputs.truths]
    return [pd.DataFrame(rows, columns=COLUMNS)]


def _scores(inputs: Inputs, method: Method) -> list[tuple]:
    left_out = unusable(inputs.increments, method)
    kept = ~inputs.increments.columns.isin(list(left_out))
    increments = inputs.increments.loc[:, kept]
    d = dissimilarities(increments, method)
    pairs = np.triu_indices_from(d, 1)
    ours, theirs = inputs.d[np.ix_(kept, kept)][pairs], d[pairs]
    correlation = np.corrcoef(ours, theirs)[0, 1] if len(set(ours)) > 1 and len(set(theirs)) > 1 else np.nan
    reason = why_left_out(left_out, inputs.markets)

    rows = []
    for truth in testable_truths(inputs.sheet, list(increments))[0]:
        labels = cluster(d, truth.kappa, "medoids")
        scores = rate(labels, truth.codes), adjusted_rand_index(labels, truth.codes)
        rows.append((method.measure, truth.name, len(d), *scores, correlation, reason))
    return rows
