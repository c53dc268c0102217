"""Fail unless the tables just built equal the published ones, to the letter."""

import csv
import io
from difflib import unified_diff
from itertools import islice
from pathlib import Path

from covclust.core.errors import InputError
from covclust.stages.storage import log


def run(*, tables: list[Path]) -> None:
    built = tables[0].parents[1]
    published = built.parent / "published" / built.name / "tables"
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
    old, new = (path.read_bytes().decode(errors="replace") for path in (published, built))
    if old != new and built.suffix == ".csv":
        new = _without_later_columns(new, old, published)
    if old == new:
        return ""
    lines = unified_diff(old.splitlines(), new.splitlines(), str(published), str(built), n=0, lineterm="")
    return "\n".join(islice(lines, 12)) or f"{published} differs only in its line endings."


def _without_later_columns(new: str, old: str, published: Path) -> str:
    """A table that an earlier release published lacks the columns added since."""
    known, rows = next(csv.reader(io.StringIO(old)), []), list(csv.reader(io.StringIO(new, newline="")))
    if not known or not set(known) < set(rows[0]):
        return new
    log.warning("%s has no %s to compare.", published, ", ".join(c for c in rows[0] if c not in known))
    kept, text = [rows[0].index(column) for column in known], io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([row[i] for i in kept] for row in rows)
    return text.getvalue()
