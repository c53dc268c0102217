"""The rates of a way of clustering on the real markets, and under the null hypothesis that suits it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from covclust.checks.case import Case
from covclust.config.method import Method
from covclust.core.choices import Algorithm
from covclust.core.progress import tracked
from covclust.study.alike import AlikeMarkets
from covclust.study.clusters import dissimilarities, labels_of
from covclust.study.luck import rates
from covclust.study.pooling import ALIKE, PERMUTED
from covclust.study.truths import Truth, testable_truths

#: Draw 0 is the real markets.
COLUMNS = ["driver", "algorithm", "truth", "null", "draw", "rate", "one_cluster_rate"]


@dataclass(frozen=True)
class Clustering:
    """Some of a dataset's real series, and how they are clustered."""

    case: Case
    series: pd.DataFrame
    #: The method that the series were made for. Alike markets are put in the same form.
    method: Method
    matrix: Callable[[pd.DataFrame], np.ndarray]
    null: str
    algorithms: Sequence[Algorithm] = ("medoids",)

    @cached_property
    def cells(self) -> list[tuple[Algorithm, Truth]]:
        truths = testable_truths(self.case.sheet, list(self.series))[0]
        return [(algorithm, truth) for algorithm in self.algorithms for truth in truths]

    @cached_property
    def lengths(self) -> np.ndarray:
        return self.series.count().to_numpy(copy=True)

    def labels(self, series: pd.DataFrame) -> list[np.ndarray]:
        """For each cell, the clusters of these series, which are the real ones or stand in for them."""
        d = self.matrix(series)
        return [labels_of(d, t.kappa, algorithm, self.lengths, self.method) for algorithm, t in self.cells]


def measured_by(method: Method) -> Callable[[pd.DataFrame], np.ndarray]:
    return partial(dissimilarities, method=method)


def null_for(method: Method) -> str:
    """Alike markets keep the real correlation, so they would match any grouping by it."""
    return PERMUTED if method.measure == "correlation" else ALIKE


def cell_draws(case: Case, algorithms: Sequence[Algorithm]) -> pd.DataFrame:
    """The draws of the study's own measure."""
    own = Clustering(
        case, case.increments, case.method, measured_by(case.method), null_for(case.method), algorithms
    )
    return driver_draws(case, {"": own}).drop(columns="driver")


def driver_draws(case: Case, clusterings: Mapping[str, Clustering]) -> pd.DataFrame:
    """A row for each cell of each clustering, and each draw. A draw is the same in both datasets."""
    draws, generator = case.settings.draws_at(case.frequency), case.generator("alike markets")
    markets = AlikeMarkets(case.monthly, case.spans or {case.dataset: case.span}, case.kind)
    labellings = {name: [way.labels(way.series)] for name, way in clusterings.items()}
    stand_ins = {
        name: markets.standing_in_for(way.series, way.method)
        for name, way in clusterings.items()
        if way.null == ALIKE and way.cells
    }
    for _ in tracked(range(draws), f"Drawing alike markets for the {case.dataset} dataset"):
        moves = markets.draw(generator)
        for name, stand_in in stand_ins.items():
            labellings[name].append(clusterings[name].labels(stand_in(moves)))

    rows = []
    for name, way in clusterings.items():
        for (algorithm, truth), *labels in zip(way.cells, *labellings[name], strict=True):
            codes = truth.codes if way.null == ALIKE else _permuted(case, truth, way.series.columns, draws)
            by_draw = rates(np.array(labels), codes)
            cell, one_cluster = (name, algorithm, truth.name, way.null), truth.one_cluster_rate
            rows += [(*cell, draw, rate, one_cluster) for draw, rate in enumerate(by_draw)]
    return pd.DataFrame(rows, columns=COLUMNS)


def _permuted(case: Case, truth: Truth, markets: pd.Index, draws: int) -> np.ndarray:
    """The true groups, then `draws` permutations of them.

    Each draw ranks all the sheet's markets at random, and deals out the groups by rank. So datasets and
    assets that share markets give them much the same wrong groups, as they give them the same true ones.
    """
    ranks = case.generator("permuted labels").random((draws, len(case.sheet.markets)))
    places = ranks[:, pd.Index(case.sheet.markets).get_indexer(markets)].argsort().argsort()
    return np.vstack([truth.codes, np.sort(truth.codes)[places]])
