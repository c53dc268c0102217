"""Every asset's checks in; the tables that sum them up out, and all as CSV."""

from pathlib import Path

from covclust.checks.summary import summarise
from covclust.stages.export import export
from covclust.stages.storage import load_tables, save


def run(
    *,
    answers: list[Path],
    further: list[Path],
    beside_paper: bool,
    synthetic: bool,
    summaries: list[Path],
    csv: list[Path],
) -> None:
    """`further` are the audits and the lists of markets of the entries under `robustness`."""
    tables = load_tables(answers)
    made = summarise(tables, beside_paper)
    made |= {f"robustness_{name}": table for name, table in load_tables(further).items()}
    for path in summaries:
        save(made[path.stem], path)
    export(tables | load_tables(summaries), csv, synthetic)
