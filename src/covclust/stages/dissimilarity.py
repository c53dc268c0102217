"""Each dataset's increments in; the matrix of their dissimilarities out."""

from pathlib import Path

import pandas as pd

from covclust.config.assets import DATASETS
from covclust.config.method import Method
from covclust.core.errors import errors_about
from covclust.stages.storage import load, save
from covclust.study.clusters import dissimilarities

_REMEDY = "In a study, list a market under the asset's `exclude`."


def run(*, increments: list[Path], name: str, method: Method, threads: int, matrices: list[Path]) -> None:
    for dataset, series, matrix in zip(DATASETS, map(load, increments), matrices, strict=True):
        with errors_about(f"{name}, {dataset} dataset", _REMEDY):
            d = dissimilarities(series, method, threads)
        save(pd.DataFrame(d, index=list(series), columns=list(series)), matrix)
