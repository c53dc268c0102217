"""An asset's histories in; each dataset's increments and list of markets out."""

from pathlib import Path

from covclust.config.assets import Span
from covclust.config.fields import Kind
from covclust.config.method import Method
from covclust.core.errors import errors_about
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import load, save
from covclust.study.datasets import DatasetName, dataset_increments, membership


def run(
    *,
    history_table: Path,
    absent: Path,
    sheet: Path,
    name: str,
    spans: dict[DatasetName, Span],
    kind: Kind,
    method: Method,
    increments: list[Path],
    markets: list[Path],
) -> None:
    histories, missing, listed = load(history_table), dict(load(absent).to_numpy()), load_sheet(sheet).markets
    for (dataset, span), series, members in zip(spans.items(), increments, markets, strict=True):
        with errors_about(name):
            compared, left_out = dataset_increments(histories, dataset, span, kind, method)
        save(compared, series)
        save(
            membership(histories, compared, missing | left_out, listed), members, asset=name, dataset=dataset
        )
