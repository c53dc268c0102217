"""Read back a folder of results, whichever release wrote it."""

import csv
import hashlib
import io
import json
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from covclust.config.study import Study
from covclust.core.errors import InputError, listing, suggestion
from covclust.reader.text import read_text
from covclust.report.spreadsheet import inert
from covclust.runs.startup import public_config
from covclust.study.differences import CELL, CLAIM, QUESTION, SIMULATED, Built
from covclust.study.evidence import ALL_ASSETS
from covclust.study.verdicts.match import MATCH, untested
from covclust.study.verdicts.row import FOUND, NOT_FOUND, Verdict

REPORTS = Path("reports")
_TEST = ["rate", "null_rate", "p_value", "draws"]
#: The columns that name a row of each table that is read, and the further ones that it must have.
TABLES = {
    "misclassification": (CELL, ["markets", "rate"]),
    "assignments": ([*CELL, "market"], ["cluster"]),
    "verdicts": (QUESTION, ["verdict", *_TEST, "value", "low", "high", "met", "tried"]),
    "pooled": (["asset", "truth"], ["found", *_TEST]),
    "evidence": (["truth"], ["supported", "rate", "chance_rate"]),
    "claims": (["claim"], ["verdict", "ours"]),
    "simulation": ([*SIMULATED, "t"], ["rate", "se"]),
}
_COUNTS = {"markets", "cluster", "t", "draws", "met", "tried"}
_SHARES = {"rate", "null_rate", "chance_rate", "p_value", "se"}
_YES_OR_NO = {"true": FOUND, "false": NOT_FOUND}
_REMEDY = "Build the study again, or restore the file as covclust wrote it."


def holds_results(folder: Path) -> bool:
    with suppress(OSError):  # as for too long a name
        return any(
            (folder / inner / f"tables/{t}.csv").is_file() for t in TABLES for inner in ("", "outdated")
        )
    return False


def folder_of(study: str) -> Path:
    """A name under reports/, or else a folder. One that starts with a dot is always a folder."""
    for folder in ([] if study.startswith(".") else [REPORTS / study]) + [Path(study)]:
        if holds_results(folder):
            return folder
    folders = sorted([*REPORTS.glob("*"), *REPORTS.glob("published/*")])
    built = [folder.relative_to(REPORTS).as_posix() for folder in folders if holds_results(folder)]
    raise InputError(
        f"{study}: no results of that name, in {REPORTS}/ or as a folder. "
        + (f"{suggestion(study, built)} " if built else "")
        + "`covclust run` builds a study."
    )


def read_provenance(folder: Path) -> dict[str, Any]:
    """Empty if there is none, as after the target `simulation` alone."""
    if not (file := folder / "provenance.json").is_file():
        return {}
    with suppress(ValueError, TypeError, KeyError, RecursionError):
        record = json.loads(read_text(file))
        parts = {"command": str, "files": list, "versions": dict, "config": dict}
        texts = [entry[key] for entry in record["files"] for key in ("source", "file", "sha256")]
        if all(isinstance(record[k], kind) for k, kind in parts.items()) and set(map(type, texts)) <= {str}:
            return record | {"config": _with_defaults(record["config"])}
    raise InputError(f"{file} is not the record of a study. {_REMEDY}")


def read_study(folder: Path, name: str, provenance: Mapping[str, Any]) -> Built:
    tables = {table: _read_table(folder / f"tables/{table}.csv") for table in TABLES}
    verdicts, notes = _verdicts(tables)
    steps = tables["simulation"]
    return Built(
        name,
        tables["misclassification"],
        tables["assignments"],
        verdicts,
        steps[steps["t"] == steps["t"].max()],
        provenance.get("config", {}),
        {source: _joint(sums) for source, sums in checksums_by_source(provenance).items()},
        provenance.get("versions", {}),
        synthetic=any("data" in table for table in tables.values()),
        notes=notes + ["no provenance.json, so the settings cannot be compared"] * (not provenance),
    )


def checksums_by_source(provenance: Mapping[str, Any]) -> dict[str, set[str]]:
    sums = defaultdict(set)
    for entry in provenance.get("files", []):
        sums[entry["source"]].add(entry["sha256"])
    return dict(sums)


def _joint(sums: set[str]) -> str:
    return (hashlib.sha256("".join(sorted(sums)).encode()).hexdigest() if len(sums) > 1 else min(sums))[:12]


def _with_defaults(config: dict[str, Any]) -> dict[str, Any]:
    """A key that a later release added is no difference while it has its default."""
    with suppress(ValueError):  # The record leaves out an empty list.
        return _filled(config, public_config(Study.model_validate({"truths": []} | config)))
    return config


def _filled(recorded: Any, whole: Any) -> Any:
    """Only single values are filled in, since a section that is missing was switched off."""
    if isinstance(recorded, list) and isinstance(whole, list) and len(recorded) == len(whole):
        return list(map(_filled, recorded, whole))
    if not (isinstance(recorded, dict) and isinstance(whole, dict)):
        return recorded
    added = {key: v for key, v in whole.items() if key not in recorded and not isinstance(v, dict | list)}
    return {key: _filled(value, whole.get(key)) for key, value in recorded.items()} | added


def _verdicts(tables: Mapping[str, pd.DataFrame]) -> tuple[pd.DataFrame, list[str]]:
    """Earlier releases wrote no verdicts.csv, and their headline is taken from the table that had it."""
    lacks = "no verdicts.csv, so only the headline and any claims are compared"
    if len(rows := tables["verdicts"]):
        notes = []
    elif len(
        rows := tables["pooled"].rename(columns={"found": "verdict"}).assign(question=MATCH, subject="")
    ):
        notes = [f"{lacks}, by pooled.csv"]
    elif len(rows := tables["evidence"].rename(columns={"supported": "verdict", "chance_rate": "null_rate"})):
        rows = rows.assign(question=MATCH, asset=ALL_ASSETS, subject="")
        notes = [
            f"{lacks}, by evidence.csv. Its chance is that of permuted labels, and its rule is an earlier one"
        ]
    else:
        rows = pd.DataFrame(untested(tables["misclassification"]), columns=Verdict._fields)
        notes = ["no verdicts in its tables, so none can be compared"]
    claims = tables["claims"].rename(columns={"claim": "subject"}).assign(question=CLAIM, truth="", asset="")
    records = [*rows.to_dict("records"), *claims.to_dict("records")]
    return pd.DataFrame(records, columns=[*Verdict._fields, "ours"]), notes


def _read_table(file: Path) -> pd.DataFrame:
    """The columns that a comparison needs. All is text until it is known to be a number, as NA is a name."""
    keys, further = TABLES[file.stem]
    if not file.is_file():
        return pd.DataFrame(columns=keys + further)
    try:
        header, *rows = [row for row in csv.reader(io.StringIO(read_text(file), newline="")) if any(row)] or [
            []
        ]
    except csv.Error as error:
        raise InputError(f"{file} cannot be read as CSV: {error}. {_REMEDY}") from None
    if missing := [column for column in keys + further if header.count(column) != 1]:
        raise InputError(
            f"{file} must have one column each for {listing(missing)}, between commas. {_REMEDY}"
        )
    if ragged := [row for row in rows if len(row) != len(header)]:
        raise InputError(f"{file}: the row {listing(ragged[0], 6)} does not fit the header. {_REMEDY}")
    table = pd.DataFrame([list(map(_as_text, row)) for row in rows], columns=header, dtype=object)
    table = table[keys + further + ["data"] * ("data" in header and len(rows) > 0)]
    if len(twice := table.loc[table.duplicated(keys), keys]):
        raise InputError(f"{file} has two rows for {listing(twice.iloc[0])}. {_REMEDY}")
    return table.assign(**{column: _parsed(table[column], file) for column in table})


def _as_text(cell: str) -> str:
    return cell[1:] if inert(cell[1:]) == cell else cell


def _parsed(texts: pd.Series, file: Path) -> pd.Series:
    if texts.name in ("found", "supported"):
        values = texts.str.lower().map(_YES_OR_NO)
        valid = values.notna()
    elif texts.name in _COUNTS | _SHARES | {"value", "low", "high"}:
        values = pd.to_numeric(texts, errors="coerce").astype(float)
        # A cell has no more clusters than markets.
        most = len(texts) if texts.name == "cluster" else 1 if texts.name in _SHARES else 1e15
        valid = values.between(0 if texts.name in _COUNTS | _SHARES else -most, most)
        valid &= (values % 1 == 0) | (texts.name not in _COUNTS)
        valid |= (texts == "") & (texts.name not in ("cluster", "markets", "t"))
    else:
        return texts
    if not valid.all():
        raise InputError(f"{file}: {texts[~valid].iloc[0]!r} is no value of `{texts.name}`. {_REMEDY}")
    return values.astype(int) if texts.name in ("cluster", "markets", "t") else values
