"""Our results in; a verdict on each of the paper's claims out, and on the simulation's under each reading."""

from pathlib import Path

from covclust.stages.export import export
from covclust.stages.storage import load_tables, save
from covclust.study.readings import claim_tables


def run(*, results: list[Path], tables: list[Path], csv: list[Path]) -> None:
    verdicts = claim_tables(load_tables(results))
    for path in tables:
        save(verdicts[path.stem], path)
    export(load_tables(tables), csv, synthetic=False)
