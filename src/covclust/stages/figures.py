"""Results in; figures out, each as PNG and PDF."""

from importlib import import_module
from pathlib import Path

from covclust.config.context import Context
from covclust.report.figures.style import use_style, write
from covclust.stages.results import load_results
from covclust.stages.storage import replacing


def run(
    *,
    tables: list[Path],
    sheet: Path | None = None,
    context: Context,
    drawings: list[list[str]],
    png: list[Path],
    pdf: list[Path],
) -> None:
    """Each drawing is a kind of figure, followed by its subject."""
    results = load_results(context, tables, sheet)
    use_style()
    for (kind, *subject), *paths in zip(drawings, png, pdf, strict=True):
        figure = import_module(f"covclust.report.figures.{kind}").draw(results, *subject)
        for path in paths:
            with replacing(path) as draft:
                write(figure, draft)
