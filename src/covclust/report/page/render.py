"""Fill the page's template. Jinja escapes every value, so users' text stays text."""

import base64
import io
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import yaml
from PIL import Image

from covclust.report.captions import caption_of
from covclust.report.page import answers, check_tables, data_tables
from covclust.report.page.finding import finding, headline, simulation_finding
from covclust.report.results import Results
from covclust.report.tables.table1 import table_1
from covclust.report.tables.table2 import table_2

HERE = Path(__file__).parent


class Picture(NamedTuple):
    kind: str
    subject: list[str]
    source: str
    width: int
    height: int
    caption: str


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
        simulation_finding=simulation_finding,
        answers=answers,
        check_tables=check_tables,
        data_tables=data_tables,
        table_1=table_1,
        table_2=table_2,
        provenance=provenance,
        config=yaml.safe_dump(
            provenance["config"], sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
    )
