"""The comparison's page and its three tables."""

import json
from collections import Counter
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import jinja2
import pandas as pd

from covclust.report.comparison import sentences, tables
from covclust.report.spreadsheet import csv_text
from covclust.report.tables.model import Table
from covclust.report.wording import joined
from covclust.study.differences import CELL, Built, Difference

PAGE = "index.html"
#: By this line of its page, an earlier comparison is known, and may be replaced.
SIGNATURE = '<meta name="generator" content="covclust compare">'


def files(base: Built, differences: list[Difference]) -> dict[str, str]:
    """The text of each file, by its name."""
    studies = [base, *(difference.study for difference in differences)]
    return {
        "settings.csv": csv_text(_settings(base, differences)),
        "rates.csv": csv_text(_stacked([(s, s.rates) for s in studies], ["markets", "rate"])),
        "moves.csv": csv_text(
            _stacked([(d.study, d.moves) for d in differences], ["market", "before", "after"])
        ),
        PAGE: _page(base, studies, differences),
    }


def _stacked(parts: list[tuple[Built, pd.DataFrame]], further: list[str]) -> pd.DataFrame:
    columns = ["study", *CELL, *further] + ["data"] * any(study.synthetic for study, _ in parts)
    marked = (table.assign(study=s.name, data="synthetic" * s.synthetic) for s, table in parts)
    return pd.DataFrame([row for table in marked for row in table.to_dict("records")], columns=columns)


def _settings(base: Built, differences: list[Difference]) -> pd.DataFrame:
    studies = [base, *(difference.study for difference in differences)]
    changes = (
        change
        for part in ("settings", "files", "versions")
        for d in differences
        for change in getattr(d, part)
    )
    records = [study.config | {"sha256": study.checksums, "versions": study.versions} for study in studies]
    rows = [
        [key, *(_as_cell(_at(record, key)) for record in records)] for key in {c.key: None for c in changes}
    ]
    return pd.DataFrame(rows, columns=["key", *(study.name for study in studies)], dtype=object)


def _at(settings: Any, key: str) -> Any:
    """The value at a dotted key, whose names may hold dots themselves. Places in a list count from 1.

    >>> _at({"assets": {"a.b": [{"path": "x.csv"}]}}, "assets.a.b.1.path")
    'x.csv'
    """
    if isinstance(settings, list):
        settings = {str(place): item for place, item in enumerate(settings, start=1)}
    if not isinstance(settings, dict):
        return None
    inner = (_at(settings[name], key[len(name) + 1 :]) for name in settings if key.startswith(f"{name}."))
    return settings.get(key, next((value for value in inner if value is not None), None))


def _as_cell(value: Any) -> Any:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, bool | list | dict) else value


def _page(base: Built, studies: list[Built], differences: list[Difference]) -> str:
    numbers = Counter[str]()

    def exhibit(table: Table) -> SimpleNamespace | None:
        numbers["Table"] += bool(table.panels)
        name = f"Table\N{NO-BREAK SPACE}C{numbers['Table']}"
        return SimpleNamespace(name=name, table=table, pictures=[]) if table.panels else None

    here = Path(__file__).parent
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader([here, here.parent / "page"]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        lstrip_blocks=True,
    )
    # Which studies are synthetic is said at the top, by name.
    templates.globals |= {"context": SimpleNamespace(synthetic=False, beside_paper=False)}
    return templates.get_template("comparison.html").render(
        title=f"{joined(difference.study.name for difference in differences)} against {base.name}",
        base=base,
        studies=studies,
        differences=differences,
        signature=SIGNATURE,
        exhibit=exhibit,
        sentences=sentences,
        tables=tables,
    )
