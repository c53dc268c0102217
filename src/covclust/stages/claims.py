"""Our results in; a verdict on each of the paper's claims out, and on the simulation's under each reading."""

from pathlib import Path

from covclust.jobs.storage import load_tables, save
from covclust.study.claims import claims as tested_claims
from covclust.study.readings import claims_by_reading


def run(*, results: list[Path], claims: Path, claim_readings: Path) -> None:
    tables = load_tables(results)
    by_reading = claims_by_reading(tables.get("readings"), tables.get("lengths"))
    save(tested_claims(tables["misclassification"], by_reading), claims)
    save(by_reading, claim_readings)
