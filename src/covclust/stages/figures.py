"""Results in; figures out, each as PNG and PDF."""

from dataclasses import replace
from importlib import import_module
from pathlib import Path

from matplotlib.text import Text

from covclust.config.context import Context
from covclust.report.figures.style import use_style, write
from covclust.stages.results import load_results
from covclust.stages.storage import replacing
from covclust.study.repeats import without_repeats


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
    once = replace(results, tables=without_repeats(results.tables))
    use_style()
    for (kind, *subject), *paths in zip(drawings, png, pdf, strict=True):
        shown = results if subject[1:] else once  # A dataset's own figure is drawn even if it is a repeat.
        figure = import_module(f"covclust.report.figures.{kind}").draw(shown, *subject)
        for text in figure.findobj(Text):
            text.set_text(results.worded(text.get_text()))
        for path in paths:
            with replacing(path) as draft:
                write(figure, draft)
