"""The rates of a way of clustering on the real markets, and under the null hypothesis that suits it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from covclust.checks.clusterings import REPEATS, Clustering
from covclust.checks.inputs import Inputs
from covclust.core.progress import tracked
from covclust.inference.permutation import dealt_groups, rates
from covclust.inference.surrogates import ALIKE
from covclust.study.truths import Truth

#: Draw 0 is the real markets.
COLUMNS = ["name", "algorithm", "truth", "null", "draw", "rate", "one_cluster_rate"]


def null_draws(inputs: Inputs, clusterings: Mapping[str, Clustering], draws: int) -> pd.DataFrame:
    """A row for each cell of each clustering, and each draw. A draw is the same in both datasets."""
    clusterings = {name: way for name, way in clusterings.items() if way.cells}
    generator, labellings = (
        inputs.generator("alike markets"),
        {name: [way.real] for name, way in clusterings.items()},
    )
    stand_ins = {
        name: inputs.surrogates.standing_in_for(way.series, way.method)
        for name, way in clusterings.items()
        if way.null == ALIKE
    }
    for _ in tracked(
        range(draws if stand_ins else 0), f"Drawing alike markets for the {inputs.dataset} dataset"
    ):
        moves = inputs.surrogates.draw(generator)
        for name, stand_in in stand_ins.items():
            labellings[name].append(clusterings[name].labels(stand_in(moves)))

    tables = []
    for name, way in clusterings.items():
        for (algorithm, truth), *labels in zip(way.cells, *labellings[name], strict=True):
            if way.null == ALIKE:
                by_draw = _mean_rates(labels, truth.codes)
            else:
                groups = permuted(inputs, truth, way.series.columns, draws)
                null = [rates(repeat, groups) for repeat in labels[0][:REPEATS]] or [np.full(draws, np.nan)]
                by_draw = np.r_[_mean_rates(labels, truth.codes), np.mean(null, axis=0)]
            values = name, algorithm, truth.name, way.null, range(draws + 1), by_draw, truth.one_cluster_rate
            tables.append(pd.DataFrame(dict(zip(COLUMNS, values, strict=True))))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=COLUMNS)


def permuted(inputs: Inputs, truth: Truth, markets: pd.Index, draws: int) -> np.ndarray:
    """Permutations of the true groups. A market has the same ranks in every dataset and asset."""
    ranks = inputs.generator("permuted labels").random((draws, len(inputs.sheet.markets)))
    return dealt_groups(truth.codes, ranks[:, pd.Index(inputs.sheet.markets).get_indexer(markets)])


def _mean_rates(labels: list[np.ndarray], groups: np.ndarray) -> np.ndarray:
    """For each draw, the mean rate over its repeats. It is NaN if none could be clustered."""
    repeats = np.array([len(labelling) for labelling in labels])
    each = rates(np.concatenate(labels).astype(np.int64), groups) if repeats.any() else np.zeros(0)
    totals = np.bincount(np.repeat(np.arange(len(labels)), repeats), each, len(labels))
    return totals / np.where(repeats, repeats, np.nan)
