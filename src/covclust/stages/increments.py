"""An asset's histories in; one dataset's increments and its list of markets out."""

from pathlib import Path

from covclust.config.assets import Span
from covclust.config.fields import Kind
from covclust.config.method import Method
from covclust.core.errors import errors_about
from covclust.jobs.storage import load, load_sheet, save
from covclust.study.datasets import DatasetName, dataset_increments, membership


def run(
    *,
    monthly: Path,
    absent: Path,
    sheet: Path,
    name: str,
    dataset: DatasetName,
    span: Span,
    kind: Kind,
    method: Method,
    increments: Path,
    markets: Path,
) -> None:
    histories = load(monthly)
    with errors_about(name):
        compared, left_out = dataset_increments(histories, dataset, span, kind, method)
    reasons = dict(load(absent).to_numpy()) | left_out
    save(compared, increments)
    table = membership(histories, compared, reasons, load_sheet(sheet).markets)
    save(table, markets, asset=name, dataset=dataset)
