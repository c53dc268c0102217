"""Increments in; the matrix of their dissimilarities out."""

from pathlib import Path

import pandas as pd

from covclust.config.method import Method
from covclust.core.errors import errors_about
from covclust.jobs.storage import load, save
from covclust.study.clusters import dissimilarities


def run(*, increments: Path, name: str, dataset: str, method: Method, threads: int, matrix: Path) -> None:
    series = load(increments)
    with errors_about(f"{name}, {dataset} dataset", "In a study, list a market under the asset's `exclude`."):
        d = dissimilarities(series, method, threads)
    save(pd.DataFrame(d, index=list(series), columns=list(series)), matrix)
