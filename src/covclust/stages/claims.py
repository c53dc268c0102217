"""Our results in; a verdict on each of the paper's claims out."""

from pathlib import Path

from covclust.stages.storage import load_tables, save
from covclust.study.claims import claims as tested_claims


def run(*, results: list[Path], claims: Path) -> None:
    tables = load_tables(results)
    save(tested_claims(tables["misclassification"], tables.get("simulation")), claims)
