"""What every check starts from."""

import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from covclust.config.assets import DatasetName, Span
from covclust.config.fields import ClusterCount, Frequency, Kind
from covclust.config.method import Checks, Method
from covclust.core.choices import Algorithm
from covclust.names.sheet import MarketsSheet
from covclust.series.periods import block_length, calendar_of
from covclust.study.clusters import labels_of
from covclust.study.datasets import dataset_increments
from covclust.study.surrogates import MarketSurrogates
from covclust.study.truths import Truth, testable_truths


@dataclass(frozen=True)
class Inputs:
    """One dataset of one asset, as the main tables analysed it."""

    dataset: DatasetName
    increments: pd.DataFrame
    d: np.ndarray
    histories: pd.DataFrame
    span: Span
    kind: Kind
    sheet: MarketsSheet
    method: Method
    settings: Checks
    spans: Mapping[DatasetName, Span] | None = None  # of all the asset's datasets, if it has others
    asset: str = ""
    beside_paper: bool = False
    periods: Mapping[str, Span] = field(default_factory=dict)  # further spans of the asset, by name
    clusters: ClusterCount | None = None  # of a study with no ground truth

    @property
    def frequency(self) -> Frequency:
        return calendar_of(self.histories["month"]).frequency

    @cached_property
    def markets(self) -> list[str]:
        return list(self.increments.columns)

    @cached_property
    def lengths(self) -> np.ndarray:
        return self.increments.count().to_numpy(copy=True)

    @cached_property
    def truths(self) -> list[Truth]:
        return testable_truths(self.sheet, self.markets)[0]

    @cached_property
    def surrogates(self) -> MarketSurrogates:
        return MarketSurrogates(self.histories, self.spans or {self.dataset: self.span}, self.kind)

    @property
    def draws(self) -> int:
        return self.settings.draws_at(self.frequency)

    @property
    def block(self) -> int:
        """Periods in a block of the bootstrap."""
        return block_length(self.settings.block, self.frequency)

    @property
    def algorithms_and_medoids(self) -> list[Algorithm]:
        return list(dict.fromkeys([*self.method.algorithms, "medoids"]))

    def cells(self) -> Iterator[tuple[Algorithm, Truth]]:
        """The dataset's cells of Table 2."""
        return ((algorithm, truth) for algorithm in self.method.algorithms for truth in self.truths)

    def labels(self, algorithm: Algorithm, k: int, d: np.ndarray | None = None) -> np.ndarray:
        return labels_of(self.d if d is None else d, k, algorithm, self.lengths, self.method)

    def increments_under(self, method: Method) -> tuple[pd.DataFrame, dict[str, str]]:
        """What another method would compare in this dataset, and the reason for each market left out."""
        return dataset_increments(self.histories, self.dataset, self.span, self.kind, method)

    def generator(self, purpose: str) -> np.random.Generator:
        """Random numbers that depend on the seed and their purpose, and on nothing else in the study."""
        return np.random.default_rng([self.settings.seed, zlib.crc32(purpose.encode())])
