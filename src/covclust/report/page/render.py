"""Fill the page's template. Jinja escapes every value, so users' text stays text."""

import base64
import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import yaml
from PIL import Image

from covclust.checks import CHECKS
from covclust.core.measures import MEASURES
from covclust.report.captions import caption_of, question_of
from covclust.report.page import check_tables, data_tables, simulated
from covclust.report.page.answers import ANSWERS
from covclust.report.page.caveats import caveats
from covclust.report.page.finding import finding, headline
from covclust.report.results import Results
from covclust.report.tables.model import Table
from covclust.report.tables.table1 import table_1
from covclust.report.tables.table2 import table_2
from covclust.report.wording import capital, joined, measure_name

HERE = Path(__file__).parent


class Picture(NamedTuple):
    kind: str
    subject: list[str]
    source: str
    width: int
    height: int
    caption: str


class Question(NamedTuple):
    """A check's part of the page."""

    heading: str
    paragraphs: list[str]
    tables: list[Table]
    figures: Sequence[str]
    further_figures: Sequence[str]  # folded away


def picture(kind: str, subject: list[str], png: Path) -> Picture:
    """A figure to embed. With 256 colours it looks the same and is a third of the size, which suits mail."""
    with Image.open(png) as image, io.BytesIO() as smaller:
        image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
            smaller, "png"
        )
        source = "data:image/png;base64," + base64.b64encode(smaller.getvalue()).decode()
        caption = caption_of(kind)
        return Picture(kind, subject, source, *image.size, caption)


def page(results: Results, pictures: list[Picture], provenance: dict[str, Any]) -> str:
    results = replace(results, config=provenance["config"])
    checksums = [file["sha256"] for file in provenance["files"]]
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {"results": results, "context": results.context, "pictures": pictures}
    return templates.get_template("page.html").render(
        headline=headline(results),
        finding=finding(results),
        caveats=caveats(checksums) if results.context.beside_paper else [],
        what_is_compared=_what_is_compared(results),
        questions=list(_questions(results)) if results.has("checks") else [],
        simulated=simulated,
        check_tables=check_tables,
        data_tables=data_tables,
        table_1=table_1,
        table_2=table_2,
        provenance=provenance,
        config=yaml.safe_dump(
            provenance["config"], sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
    )


def _questions(results: Results) -> Iterator[Question]:
    for name, check in CHECKS.items():
        written = [table for table in check.tables if table not in check.internal]
        filled = list(filter(results.has, written))
        if name == "layout" or (written and not filled):  # the maps stand beside the matrices
            continue
        heading, introduction = question_of(name)
        paragraphs = [introduction, *(ANSWERS[name](results).splitlines() if name in ANSWERS else [])]
        if name in check_tables.TABLES:
            tables = [check_tables.TABLES[name](results)]
        else:
            tables = [] if name in ANSWERS else [check_tables.first_rows(results, table) for table in filled]
        detailed = [*check.asset_figures, *check.dataset_figures]
        figures = (check.figures, detailed) if check.figures else (detailed, [])
        yield Question(heading, list(filter(None, paragraphs)), tables, *figures)


def _what_is_compared(results: Results) -> str:
    if not results.context.labels:
        return ""
    measure, series = results.context.measure, results.config["method"]["series"]
    inputs = (
        f"{results.inputs(asset, measure, series)} ({label})"
        for asset, label in results.context.labels.items()
    )
    return (
        f"{capital(measure_name(measure))} compares markets by {MEASURES[measure].compares}. "
        f"It was given {joined(inputs)}."
    )
