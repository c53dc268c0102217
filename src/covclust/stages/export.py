"""Tables from many jobs in; one CSV file for each out."""

from pathlib import Path

from covclust.jobs.storage import load_tables, save_text
from covclust.report.spreadsheet import csv_text


def run(*, parts: list[Path], synthetic: bool, tables: list[Path]) -> None:
    whole = load_tables(parts)
    for path in tables:
        table = whole[path.stem]
        save_text(csv_text(table.assign(data="synthetic") if synthetic else table), path)
