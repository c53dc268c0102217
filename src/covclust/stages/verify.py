"""Fail unless the tables just built equal the published ones, byte for byte."""

from difflib import unified_diff
from itertools import islice
from pathlib import Path

from covclust.core.errors import InputError
from covclust.stages.storage import log


def run(*, tables: list[Path], published: Path) -> None:
    if not published.is_dir():
        raise InputError(
            f"nothing is published in {published}. Verify a study that is, as with "
            "`--configfile config/paper.yaml` in a checkout, or build the `publish` target first."
        )
    differences = [text for table in tables if (text := _difference(published / table.name, table))]
    if differences:
        raise InputError(
            f"{len(differences)} of {len(tables)} tables differ from the published ones. "
            "If the change is meant, build the `publish` target.\n" + "\n".join(differences)
        )
    log.warning("Verified: all %d tables equal those in %s.", len(tables), published)


def _difference(published: Path, built: Path) -> str:
    if not published.is_file():
        return f"{published} is missing."
    if published.read_bytes() == built.read_bytes():
        return ""
    old, new = (
        path.read_text(encoding="utf-8", errors="replace").splitlines() for path in (published, built)
    )
    lines = unified_diff(old, new, str(published), str(built), n=0, lineterm="")
    return "\n".join(islice(lines, 12)) or f"{published} differs only in its line endings."
