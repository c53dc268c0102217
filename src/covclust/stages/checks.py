"""Run checks on both datasets of one asset."""

from importlib import import_module
from pathlib import Path

from covclust.checks.inputs import Inputs
from covclust.config.assets import DatasetName, Span
from covclust.config.fields import ClusterCount, Kind
from covclust.config.method import Checks, Method
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import load, save, stacked


def run(
    *,
    checks: dict[str, list[str]],
    histories: Path,
    increments: list[Path],
    matrices: list[Path],
    sheet: Path,
    name: str,
    spans: dict[DatasetName, Span],
    periods: dict[str, Span],
    clusters: ClusterCount | None = None,
    kind: Kind,
    method: Method,
    settings: Checks,
    beside_paper: bool,
    tables: list[Path],
) -> None:
    """`checks` has the names of each check's tables."""
    quoted, markets, files = load(histories), load_sheet(sheet), {path.stem: path for path in tables}
    for check, names in checks.items():
        answer, answers = import_module(f"covclust.checks.{check}").run, []
        for (dataset, span), series, matrix in zip(spans.items(), increments, matrices, strict=True):
            d = load(matrix).to_numpy().copy()
            inputs = Inputs(
                dataset,
                load(series),
                d,
                quoted,
                span,
                kind,
                markets,
                method,
                settings,
                spans=spans,
                periods=periods,
                clusters=clusters,
                asset=name,
                beside_paper=beside_paper,
            )
            answers.append([table.assign(dataset=dataset)[["dataset", *table]] for table in answer(inputs)])
        for table, *parts in zip(names, *answers, strict=True):
            save(stacked(parts), files[table], asset=name)
