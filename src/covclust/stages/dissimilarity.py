"""Increments in; the matrix of their dissimilarities out."""

from pathlib import Path

import pandas as pd

from covclust.config.method import Method
from covclust.markets.clusters import dissimilarities
from covclust.stages.storage import about, load, save


def run(*, increments: Path, name: str, dataset: str, method: Method, threads: int, matrix: Path) -> None:
    series = load(increments)
    with about(f"{name}, {dataset} dataset", "In a study, list a market under the asset's `exclude`."):
        d = dissimilarities(series, method, threads)
    save(pd.DataFrame(d, index=list(series), columns=list(series)), matrix)
