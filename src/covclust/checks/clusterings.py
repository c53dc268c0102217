"""Ways to cluster a dataset, each of which can be repeated on surrogates. A subclass changes one step."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.config.method import Method
from covclust.core.choices import Algorithm
from covclust.core.measures import TOLERANCE
from covclust.inference.bootstrap import DRAW_TOLERANCE, resampled
from covclust.inference.sensitivity import Clusterer, shuffled_labels
from covclust.inference.surrogates import null_for
from covclust.study.clusters import clusterer, dissimilarities
from covclust.study.sensitivity import SHUFFLED
from covclust.study.truths import Truth, testable_truths

#: In a draw, a mean over row orders or resamples is taken over only this many. That widens chance's range, so
#: a test errs towards a larger p.
REPEATS = 6
#: The real markets' mean over row orders is good to about a point with this many.
MOST_SHUFFLES = 200

Series: TypeAlias = pd.DataFrame | np.ndarray
#: For each cell, its labels by repeat and market.
Labels = Sequence[np.ndarray] | np.ndarray


@dataclass(frozen=True)
class Clustering:
    """Some of a dataset's real series, and how they are clustered."""

    inputs: Inputs
    series: pd.DataFrame
    #: The method that the series were made for. Surrogates are put in the same form.
    method: Method
    algorithms: Sequence[Algorithm] = ("medoids",)

    @property
    def null(self) -> str:
        return null_for(self.method.measure)

    @cached_property
    def truths(self) -> list[Truth]:
        return testable_truths(self.inputs.sheet, list(self.series))[0]

    @cached_property
    def runs(self) -> dict[str, tuple[Algorithm, Method]]:
        """What is run on each matrix, by the name that its rows get as their `algorithm`."""
        return {algorithm: (algorithm, self.method) for algorithm in self.algorithms}

    @cached_property
    def cells(self) -> list[tuple[str, Truth]]:
        return [(name, truth) for name in self.runs for truth in self.truths]

    @cached_property
    def real(self) -> Labels:
        return self.labels(self.series)

    def labels(self, series: Series) -> Labels:
        """The clusters of the real series, or of an array that stands in for them."""
        return self._clustered(self._matrix_of(series))

    def matrix(self, series: Series, tolerance: float) -> np.ndarray:
        return dissimilarities(series, self.method, tolerance=tolerance)

    def _matrix_of(self, series: Series) -> np.ndarray:
        return self.matrix(series, TOLERANCE if series is self.series else DRAW_TOLERANCE)

    def _clustered(self, d: np.ndarray) -> np.ndarray:
        labels = [cluster(d, self._lengths) for cluster in self._clusterers]
        return np.array(labels, np.int32).reshape(len(labels), 1, len(d))

    @cached_property
    def _lengths(self) -> np.ndarray:
        return self.series.count().to_numpy(copy=True)

    @cached_property
    def _clusterers(self) -> list[Clusterer]:
        return [
            clusterer(a, truth.kappa, method) for a, method in self.runs.values() for truth in self.truths
        ]


class Resampled(Clustering):
    """Each cell over resamples of the periods."""

    def labels(self, series: Series) -> Labels:
        matrix = partial(self.matrix, tolerance=DRAW_TOLERANCE)
        matrices = resampled(matrix, np.asarray(series), self.inputs.block, range(REPEATS), self._generator)
        none = np.empty((len(self.cells), 0, series.shape[1]), np.int32)
        return np.concatenate([none, *map(self._clustered, matrices)], axis=1)

    @cached_property
    def _generator(self) -> np.random.Generator:
        return self.inputs.generator("bootstrap")


class AlsoShuffled(Clustering):
    """Each cell, then for each truth the study's algorithms together over shuffled row orders."""

    @cached_property
    def cells(self) -> list[tuple[str, Truth]]:
        return [(name, truth) for name in [*self.runs, SHUFFLED] for truth in self.truths]

    def labels(self, series: Series) -> Labels:
        d, own = self._matrix_of(series), self.inputs.method.algorithms
        shuffles = min(self.inputs.settings.shuffles, MOST_SHUFFLES) if series is self.series else REPEATS
        clusterers = [clusterer(a, truth.kappa, self.method) for truth in self.truths for a in own]
        labels = shuffled_labels(clusterers, d, self._lengths, range(shuffles), self._generator)
        by_truth = labels.reshape(len(self.truths), len(own), shuffles, len(d)).swapaxes(1, 2)
        return [*self._clustered(d), *by_truth.reshape(len(self.truths), shuffles * len(own), len(d))]

    @cached_property
    def _generator(self) -> np.random.Generator:
        return self.inputs.generator("row order")
