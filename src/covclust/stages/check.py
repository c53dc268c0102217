"""Run one check on both datasets of one asset."""

from importlib import import_module
from pathlib import Path

import pandas as pd

from covclust.checks.case import Case
from covclust.config.assets import DatasetName, Span
from covclust.config.fields import Kind
from covclust.config.method import Checks, Method
from covclust.jobs.storage import load, load_sheet, save, stacked


def run(
    *,
    check: str,
    monthly: Path,
    increments: list[Path],
    matrices: list[Path],
    sheet: Path,
    name: str,
    spans: dict[DatasetName, Span],
    kind: Kind,
    method: Method,
    settings: Checks,
    tables: list[Path],
) -> None:
    answer = import_module(f"covclust.checks.{check}").run
    histories, markets = load(monthly), load_sheet(sheet)
    answers: list[list[pd.DataFrame]] = []
    for (dataset, span), series, matrix in zip(spans.items(), increments, matrices, strict=True):
        d = load(matrix).to_numpy().copy()
        case = Case(dataset, load(series), d, histories, span, kind, markets, method, settings)
        answers.append([table.assign(dataset=dataset)[["dataset", *table]] for table in answer(case)])
    for path, *parts in zip(tables, *answers, strict=True):
        save(stacked(parts), path, asset=name)
