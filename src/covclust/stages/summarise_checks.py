"""Every asset's checks in; checks.csv's rows, and the evidence for each ground truth, out."""

from pathlib import Path

from covclust.jobs.storage import load_tables, save
from covclust.study import evidence as summary


def run(*, answers: list[Path], checks: Path, evidence: Path) -> None:
    tables = load_tables(answers)
    cells = summary.checks_table(tables)
    save(cells, checks)
    save(summary.evidence(cells, tables["specifications"], tables["choices"]), evidence)
