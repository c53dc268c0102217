"""Every result and figure in; index.html out."""

import json
from dataclasses import replace
from pathlib import Path

from covclust.config.context import Context
from covclust.config.study import Study
from covclust.report.page import render
from covclust.stages.results import load_results
from covclust.stages.storage import save_text, source_files


def run(
    *,
    tables: list[Path],
    figures: list[Path],
    provenance: Path,
    further: list[Path],
    sheet: Path | None = None,
    context: Context,
    drawings: list[list[str]],
    page: Path,
) -> None:
    pictures = [
        render.picture(kind, subject, png) for (kind, *subject), png in zip(drawings, figures, strict=True)
    ]
    record = json.loads(provenance.read_text(encoding="utf-8"))
    # The `markets` target builds provenance.json, and must not need the files under `robustness`.
    for file in source_files(further):
        if all(file["sha256"] != known["sha256"] for known in record["files"]):
            record["files"].append(file)
    results = replace(load_results(context, tables, sheet), described=Study.model_validate(record["config"]))
    save_text(render.page(results, pictures, record), page)
