"""Every asset's checks in; the tables that sum them up out, and all as CSV."""

from pathlib import Path

from covclust.stages.export import export
from covclust.stages.storage import load_tables, save
from covclust.study import evidence as summary


def run(*, answers: list[Path], synthetic: bool, summaries: list[Path], csv: list[Path]) -> None:
    tables = load_tables(answers)
    cells = summary.checks_table(tables)
    made = {"checks": cells, "evidence": summary.evidence(cells, tables["specifications"], tables["choices"])}
    for path in summaries:
        save(made[path.stem], path)
    export(tables | load_tables(summaries), csv, synthetic)
