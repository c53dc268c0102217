"""Fill the page's templates. Jinja escapes every value, so users' text stays text."""

import base64
import io
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import yaml
from PIL import Image

from covclust.core.errors import counted
from covclust.core.measures import MEASURES
from covclust.report.captions import caption_of
from covclust.report.page import (
    appendix,
    clusters,
    elsewhere,
    finding,
    lookup,
    measured,
    report_tables,
    robust,
    simulated,
    variant,
)
from covclust.report.results import Results, where
from covclust.report.tables.model import Table
from covclust.report.wording import against_chance, joined, measure_name, percent, percents
from covclust.study.repeats import repeated_datasets, without_repeats


class Picture(NamedTuple):
    kind: str
    subject: list[str]
    source: str
    width: int
    height: int
    caption: str


class Exhibit(NamedTuple):
    """A table, or the pictures of one kind. Its name has a letter, which the paper's tables have not."""

    name: str
    table: Table | None
    pictures: list[Picture]


def picture(kind: str, subject: list[str], png: Path) -> Picture:
    """A figure to embed. With 256 colours it looks the same and is a third of the size, which suits mail."""
    with Image.open(png) as image, io.BytesIO() as smaller:
        reduced = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        reduced.save(smaller, "png")
        source = "data:image/png;base64," + base64.b64encode(smaller.getvalue()).decode()
        return Picture(kind, subject, source, *image.size, caption_of(kind))


def page(results: Results, pictures: list[Picture], provenance: dict[str, Any]) -> str:
    repeated = repeated_datasets(results["markets"]) if results.has("markets") else []
    pictures = [p for p in pictures if not (p.subject[1:] == ["online"] and p.subject[0] in repeated)]
    results = replace(results, tables=without_repeats(results.tables))
    unshown, numbers = list(pictures), Counter[str]()

    def exhibit(content: Table | str, letter: str = "R") -> Exhibit | None:
        """The next table or figure, unless it is empty or has been shown."""
        table = content if isinstance(content, Table) and content.panels else None
        drawn = [picture for picture in unshown if picture.kind == content]
        unshown[:] = [picture for picture in unshown if picture.kind != content]
        series = f"{'Table' if table else 'Figure'}\N{NO-BREAK SPACE}{letter}"
        numbers[series] += bool(table or drawn)
        return Exhibit(f"{series}{numbers[series]}", table, drawn) if table or drawn else None

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        lstrip_blocks=True,
    )
    record = {key: value for key, value in provenance.items() if key != "config"}
    modules = [appendix, clusters, elsewhere, finding, lookup, measured, report_tables, robust]
    modules += [simulated, variant]
    templates.globals |= {module.__name__.rpartition(".")[2]: module for module in modules}
    templates.globals |= {"results": results, "context": results.context, "study": results.study}
    templates.globals |= {"provenance": record, "exhibit": exhibit, "where": where, "MEASURES": MEASURES}
    filters: list[Any] = [
        against_chance,
        counted,
        joined,
        measure_name,
        percent,
        percents,
        results.in_sentence,
    ]
    templates.filters |= {function.__name__: function for function in filters}
    config = yaml.safe_dump(
        provenance["config"], sort_keys=False, allow_unicode=True, default_flow_style=None
    )
    source = templates.get_template("page.html").render(config_text=config, repeated=repeated)
    return results.worded(source, html=True)
