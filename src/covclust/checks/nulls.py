"""The rates of a way of clustering on the real markets, and under the null hypothesis that suits it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.config.method import Method
from covclust.core.choices import Algorithm
from covclust.core.progress import tracked
from covclust.inference.permutation import dealt_groups, rates
from covclust.inference.surrogates import ALIKE, null_for
from covclust.study.clusters import dissimilarities, labels_of
from covclust.study.truths import Truth, testable_truths

#: Draw 0 is the real markets.
COLUMNS = ["driver", "algorithm", "truth", "null", "draw", "rate", "one_cluster_rate"]


@dataclass(frozen=True)
class Clustering:
    """Some of a dataset's real series, and how they are clustered."""

    inputs: Inputs
    series: pd.DataFrame
    #: The method that the series were made for. Surrogates are put in the same form.
    method: Method
    matrix: Callable[..., np.ndarray]
    null: str
    algorithms: Sequence[Algorithm] = ("medoids",)

    @cached_property
    def cells(self) -> list[tuple[Algorithm, Truth]]:
        truths = testable_truths(self.inputs.sheet, list(self.series))[0]
        return [(algorithm, truth) for algorithm in self.algorithms for truth in truths]

    @cached_property
    def lengths(self) -> np.ndarray:
        return self.series.count().to_numpy(copy=True)

    def labels(self, series: pd.DataFrame | np.ndarray) -> list[np.ndarray]:
        """For each cell, the clusters of these series, which are the real ones or stand in for them."""
        d = self.matrix(series)
        return [labels_of(d, t.kappa, algorithm, self.lengths, self.method) for algorithm, t in self.cells]


def measured_by(method: Method) -> Callable[..., np.ndarray]:
    return partial(dissimilarities, method=method)


def cell_draws(inputs: Inputs, algorithms: Sequence[Algorithm]) -> pd.DataFrame:
    """The draws of the study's own measure."""
    method = inputs.method
    own = Clustering(
        inputs, inputs.increments, method, measured_by(method), null_for(method.measure), algorithms
    )
    return driver_draws(inputs, {"": own}).drop(columns="driver")


def driver_draws(inputs: Inputs, clusterings: Mapping[str, Clustering]) -> pd.DataFrame:
    """A row for each cell of each clustering, and each draw. A draw is the same in both datasets."""
    draws, generator = inputs.settings.draws_at(inputs.frequency), inputs.generator("alike markets")
    labellings = {name: [way.labels(way.series)] for name, way in clusterings.items()}
    stand_ins = {
        name: inputs.surrogates.standing_in_for(way.series, way.method)
        for name, way in clusterings.items()
        if way.null == ALIKE and way.cells
    }
    for _ in tracked(range(draws), f"Drawing alike markets for the {inputs.dataset} dataset"):
        moves = inputs.surrogates.draw(generator)
        for name, stand_in in stand_ins.items():
            labellings[name].append(clusterings[name].labels(stand_in(moves)))

    rows = []
    for name, way in clusterings.items():
        for (algorithm, truth), *labels in zip(way.cells, *labellings[name], strict=True):
            codes = truth.codes if way.null == ALIKE else permuted(inputs, truth, way.series.columns, draws)
            by_draw = rates(np.array(labels), codes)
            cell, one_cluster = (name, algorithm, truth.name, way.null), truth.one_cluster_rate
            rows += [(*cell, draw, rate, one_cluster) for draw, rate in enumerate(by_draw)]
    return pd.DataFrame(rows, columns=COLUMNS)


def permuted(inputs: Inputs, truth: Truth, markets: pd.Index, draws: int) -> np.ndarray:
    """The true groups, then `draws` permutations. A market has the same ranks in every dataset and asset."""
    ranks = inputs.generator("permuted labels").random((draws, len(inputs.sheet.markets)))
    places = pd.Index(inputs.sheet.markets).get_indexer(markets)
    return np.vstack([truth.codes, dealt_groups(truth.codes, ranks[:, places])])
