"""A study's tables in; every verdict of its report out, and the clusters' descriptions as CSV."""

from pathlib import Path

from covclust.stages.export import export
from covclust.stages.storage import load_tables, save
from covclust.study.verdicts import verdicts


def run(*, results: list[Path], beside_paper: bool, synthetic: bool, table: Path, csv: list[Path]) -> None:
    tables = load_tables(results)
    tables[table.stem] = verdicts(tables, beside_paper)
    save(tables[table.stem], table)
    export(tables, csv, synthetic)
