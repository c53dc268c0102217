"""Fail unless the tables just built equal the published ones."""

import csv
import io
import math
from difflib import unified_diff
from itertools import islice
from pathlib import Path

from covclust.core.errors import InputError, listing
from covclust.stages.replacing import log

#: Another processor rounds differently. Outside the market tables, two numbers agree if they differ by no
#: more than this share of the larger, or by this much outright.
RELATIVE, ABSOLUTE = 1e-6, 1e-8


def run(*, tables: list[Path], further: list[Path] | None = None) -> None:
    """`tables` must agree to the letter. With `further`, every published table is compared."""
    built = [*tables, *(further or [])][0].parents[1]
    published = built.parent / "published" / built.name / "tables"
    if not published.is_dir():
        raise InputError(
            f"nothing is published in {published}. Verify a study that is, as with "
            "`--configfile config/paper.yaml` in a checkout, or build the `publish` target first."
        )
    names = [table.name for table in tables] if further is None else _published(published, tables + further)
    exact = dict.fromkeys(further or [], False) | dict.fromkeys(tables, True)
    differences = [
        _difference(published / name, table, exact[table])
        if (table := built / "tables" / name) in exact
        else f"{published / name} is not among the tables that this config builds."
        for name in names
    ]
    if differences := [text for text in differences if text]:
        raise InputError(
            f"{len(differences)} of {len(names)} tables differ from the published ones. "
            "If the change is meant, build the `publish` target.\n" + "\n".join(differences)
        )
    within = f", with numbers outside the market tables to {RELATIVE:g} of their size" if further else ""
    log.warning("Verified: all %d tables equal those in %s%s.", len(names), published, within)


def _published(folder: Path, built: list[Path]) -> list[str]:
    names = sorted(file.name for file in folder.glob("[!.]*") if file.suffix in (".csv", ".md", ".tex"))
    if not names:
        raise InputError(f"{folder} holds no table. Build the `publish` target first.")
    if unpublished := [table.name for table in built if table.name not in names]:
        log.warning("Not published, so not compared: %s.", listing(unpublished, 50))
    return names


def _difference(published: Path, built: Path, exact: bool) -> str:
    if not published.is_file():
        return f"{published} is missing."
    # Git for Windows checks text out with CRLF.
    old, new = (
        path.read_bytes().decode(errors="replace").replace("\r\n", "\n") for path in (published, built)
    )
    if old != new and built.suffix == ".csv":
        new = _as_published(new, old, published, exact)
    if old == new:
        return ""
    lines = unified_diff(old.split("\n"), new.split("\n"), str(published), str(built), n=0, lineterm="")
    return "\n".join(islice(lines, 12))


def _as_published(new: str, old: str, published: Path, exact: bool) -> str:
    """The built table less the columns added since. Unless `exact`, numbers that agree are made equal."""
    old_rows, rows = (list(csv.reader(io.StringIO(text, newline=""))) for text in (old, new))
    if old_rows and old_rows[0] and set(known := old_rows[0]) < set(rows[0]):
        log.warning("%s has no %s to compare.", published, ", ".join(c for c in rows[0] if c not in known))
        kept = [rows[0].index(column) for column in known]
        rows = [[row[i] for i in kept] for row in rows]
    for row, old_row in zip(rows, [] if exact else old_rows, strict=False):
        if len(row) == len(old_row):
            row[:] = [then if _close(now, then) else now for now, then in zip(row, old_row, strict=True)]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _close(one: str, other: str) -> bool:
    if one.isdecimal() and other.isdecimal():  # a count, or a name
        return False
    try:
        return math.isclose(float(one), float(other), rel_tol=RELATIVE, abs_tol=ABSOLUTE)
    except ValueError:
        return False
