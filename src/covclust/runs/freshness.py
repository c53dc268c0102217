"""Whether a folder's results are out of date, as far as that can be told without Snakemake."""

import json
import os
import shlex
from collections.abc import Iterator, Mapping
from contextlib import chdir, suppress
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any

from covclust.config.changes import differences
from covclust.config.loading import checked_study, read_config
from covclust.config.merging import merged
from covclust.config.study import Study
from covclust.core.errors import InputError, listing
from covclust.jobs.code import version_of
from covclust.jobs.home import PACKAGE
from covclust.jobs.stamps import read_stamp
from covclust.reader.paths import matching_files
from covclust.report.wording import joined
from covclust.runs.extending import VARIANTS, config_file, extended
from covclust.runs.startup import public_config, sheet_of, shown
from covclust.runs.stored import REPORTS, TABLES, checksums_by_source
from covclust.sources.checksums import sha256_of
from covclust.study.differences import Built


def with_freshness(study: Built, folder: Path, provenance: Mapping[str, Any]) -> Built:
    """The study with the reasons why it is out of date, and a note of what could not be checked."""
    folder = Path(os.path.normpath(folder.absolute()))  # not resolved, as reports/ may be a link
    outdated, unchecked = list(_set_aside(folder)), ["config", "data", "code"]
    reports = folder.parent.parent if folder.parent.name == "published" else folder.parent
    if reports.name == REPORTS.name:
        with chdir(reports.parent):
            recorded, now = provenance.get("config", {}), None
            with suppress(OSError, ValueError):
                now = _study_now(provenance.get("command", ""), recorded)
                changes = [change.key for change in differences(recorded, public_config(now))]
                outdated += [f"its config now differs at {listing(changes, 4)}"] * bool(changes)
                unchecked.remove("config")
            with suppress(OSError, ValueError):
                outdated += _changed_data(now or Study.model_validate(recorded), provenance)
                unchecked.remove("data")
            with suppress(OSError, ValueError, LookupError):
                outdated += _changed_since_stamped(folder.relative_to(reports.parent))
                unchecked.remove("code")
    if outdated or not unchecked:
        return replace(study, outdated=outdated)
    note = f"cannot tell whether the {joined(unchecked, 'or')} changed after the build"
    return replace(study, notes=[*study.notes, note])


def _set_aside(folder: Path) -> Iterator[str]:
    names = ["provenance.json", *(f"tables/{table}.csv" for table in TABLES)]
    if folder.name == "outdated":
        yield "a run has set these results aside"
    elif gone := [n for n in names if (folder / "outdated" / n).exists() and not (folder / n).exists()]:
        yield f"what a run has moved to outdated/ is left out ({listing(Path(name).name for name in gone)})"


def _study_now(command: str, recorded: Mapping[str, Any]) -> Study:
    """What the recorded command would build today. The keys that it gave to --config count as unchanged."""
    words = shlex.split(command)

    def after(flag: str) -> list[str]:
        following = words[words.index(flag) + 1 :] if flag in words else []
        return list(takewhile(lambda word: not word.startswith("--"), following))

    variants = [str(VARIANTS / f"{name}.yaml") for name in after("--as")]
    given: dict[str, Any] = {}
    for file in map(config_file, variants or after("--configfile") or after("run") or ["demo"]):
        given = merged(given, read_config(file))
    overridden = {key: recorded.get(key) for key in (word.partition("=")[0] for word in after("--config"))}
    study = checked_study(extended(given, file) | overridden, file.name)
    if study.study != recorded.get("study"):
        raise InputError(f"{file} now describes another study.")
    return study


def _changed_data(study: Study, provenance: Mapping[str, Any]) -> list[str]:
    """Of the user's own files. A download is fixed by the checksum in the config."""
    paths = [source.path for asset in study.assets.values() for source in asset.sources if source.path]
    files = {shown(path): matching_files(path) for path in paths}
    then = checksums_by_source(provenance)
    files |= {"markets sheet": [sheet_of(study)]} if "markets sheet" in then else {}
    changed = [name for name in then if name in files and then[name] != set(map(sha256_of, files[name]))]
    return [f"its data have changed ({listing(changed, 4)})"] * bool(changed)


def _changed_since_stamped(folder: Path) -> list[str]:
    """By the recipes of the jobs that made its tables, and of all the jobs before them."""
    kept = Path("data/interim", folder.relative_to(REPORTS), "recipes")
    files, waiting, edited = {file.stem: file for file in kept.glob("**/*.json")}, [], []
    for table in filter(Path.exists, (folder / f"tables/{table}.csv" for table in TABLES)):
        if (stamp := read_stamp(kept / ".stamps", table.as_posix())) is None:
            raise LookupError(table)
        waiting.append(stamp.recipe)
        edited += [table.name] * (not stamp.describes(table))
    recipes: dict[str, Any] = {}
    while waiting:
        if (checksum := waiting.pop()) not in files:  # A job that runs deletes its earlier recipes.
            return ["a run has begun to rebuild it, and has not finished"]
        if checksum not in recipes:
            recipes[checksum] = json.loads(files[checksum].read_bytes())
            waiting += recipes[checksum]["after"].values()
    code, libraries = (
        {pair for r in recipes.values() for pair in r[k].items()} for k in ("code", "libraries")
    )
    is_same = all((PACKAGE / name).is_file() and sha256_of(PACKAGE / name) == then for name, then in code)
    upgraded = sorted({library for library, then in libraries if version_of(library) != then})
    return [
        *[f"its results have been edited ({listing(edited)})"] * bool(edited),
        *["covclust's code has changed"] * (not is_same),
        *[f"the version of {listing(upgraded)} has changed"] * bool(upgraded),
    ]
