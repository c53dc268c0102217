"""Fill the page's template. Jinja escapes every value, so users' text stays text."""

from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import jinja2
from matplotlib.figure import Figure

from covclust.cli import cluster_picture, describe
from covclust.cli.clusters import Clusters
from covclust.cli.page import figures, tables
from covclust.cli.questions import Answers
from covclust.core.measures import MEASURES
from covclust.report.figures.style import use_style, write
from covclust.report.page import render as report
from covclust.report.tables.model import Table
from covclust.series.findings import label


def page(
    files: str, clusters: Clusters, rows: list[describe.Row], answers: Answers, account: list[str]
) -> str:
    """`account` is what the command said that it read, assumed and warned of."""
    use_style()
    numbers = Counter[str]()

    def exhibit(content: Table | Figure, caption: str = "") -> report.Exhibit | None:
        if isinstance(content, Table):
            numbers["Table"] += bool(content.panels)
            return report.Exhibit(f"Table {numbers['Table']}", content, []) if content.panels else None
        numbers["Figure"] += 1
        with TemporaryDirectory() as folder:
            write(content, png := Path(folder, "figure.png"))
            picture = report.picture("map", [], png)._replace(caption=caption)
        return report.Exhibit(f"Figure {numbers['Figure']}", None, [picture])

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader([Path(__file__).parent, Path(report.__file__).parent]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        lstrip_blocks=True,
    )
    templates.globals |= {"context": {"synthetic": False, "beside_paper": False}}
    return templates.get_template("clusters.html").render(
        files=files,
        clusters=clusters,
        rows=rows,
        answers=answers,
        account=account,
        warnings=[line for line in account if line.startswith(("Warning", "There may be no groups"))],
        compares=MEASURES[clusters.procedure.measure].compares,
        dates=[label(date) for date in clusters.prepared.compared.index[[0, -1]]],
        exhibit=exhibit,
        figures=figures,
        tables=tables,
        draw_map=cluster_picture.draw,
    )
