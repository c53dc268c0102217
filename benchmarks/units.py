"""How much the unit of the data harms the paper measure's clusters, and how often that gets a warning."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from benchmarks.measuring import print_table
from covclust import misclassification_rate
from covclust.core.clustering import cluster
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.unit_effect import BEST_SIZE, unit_effect

SIZES = (0.001, 0.01, 0.1, 0.3, 1, BEST_SIZE, 30, 100, 1000)
#: A panel is harmed if so much more of it is misclassified than at the best size.
HARM = 0.1


def panels() -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Heavy-tailed increments of median size 1, in two groups whose volatilities differ by some ratio."""
    generator = np.random.default_rng(1)
    memory_and_common = (0, 0), (0, 1), (0.4, 0), (-1, 0)  # the last is like the changes of returns
    for (memory, common), rows, count, ratio, _ in product(
        memory_and_common, (60, 250, 2500), (12, 60), (1.5, 2.5, 5), range(3)
    ):
        noise = generator.standard_t(6, (rows + 1, count)) + common * generator.standard_t(6, (rows + 1, 1))
        groups = np.arange(count) % 2
        x = (noise[1:] + memory * noise[:-1]) * ratio**groups * generator.lognormal(0, 0.08, count)
        yield x / np.median(np.sqrt((x**2).mean(axis=0))), groups


def wrong(d: np.ndarray, groups: np.ndarray) -> float:
    return np.mean([misclassification_rate(cluster(d, 2, name), groups) for name in ("offline", "medoids")])


def trials() -> Iterator[dict[str, float]]:
    for x, groups in panels():
        best = wrong(dissimilarity_matrix(BEST_SIZE * x), groups)
        for size in SIZES:
            d = dissimilarity_matrix(size * x)
            effect, rate = unit_effect(size * x, d, "paper"), wrong(d, groups)
            rescaled = wrong(dissimilarity_matrix(effect.factor * size * x), groups) if effect else rate
            yield {
                "size": size,
                "misclassified": rate,
                "panels harmed": rate > best + HARM,
                "warned, of those harmed": bool(effect) if rate > best + HARM else np.nan,
                "warned, of the others": np.nan if rate > best + HARM else bool(effect),
                "misclassified after multiplying as told": rescaled,
                "by `log-euclidean`": wrong(dissimilarity_matrix(size * x, "log-euclidean"), groups),
            }


def main() -> None:
    table = pd.DataFrame(trials(), dtype=float).groupby("size").mean()
    cells = table.map(lambda share: "–" if np.isnan(share) else f"{share:.0%}")
    print_table(["Size of the increments", *table], ([f"{size:g}", *row] for size, row in cells.iterrows()))
