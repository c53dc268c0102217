"""A recipe on disk, and the stamp that names the recipe by which a file was made.

Dates alone cannot tell that, since a copy of the folder has new ones.
"""

import json
import os
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from covclust.core.errors import InputError, listing
from covclust.jobs.home import PACKAGE
from covclust.jobs.naming import slug
from covclust.sources.checksums import sha256_of


def offer(path: Path, recipe: dict[str, Any]) -> None:
    """Put the file where Snakemake will look for it, and make it newer than what another recipe made.

    A dry run may do this while another run is at work.
    """
    if not (path.exists() and is_followed(path, recipe)):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        # With a date inside, Snakemake cannot take a recipe that has come back for one that never left.
        draft.write_text(json.dumps(recipe | {"written": time.time()}, indent=1))
        draft.replace(path)


def is_followed(path: Path, recipe: dict[str, Any]) -> bool:
    """Whether this recipe was the last to make all of its outputs."""
    signature = _signature(path, recipe)
    return all(_stamp_of(file, recipe) == signature for file in flat(recipe["outputs"]))


def stamp_if_touched(path: Path, recipe: dict[str, Any]) -> None:
    """After a run: `snakemake --touch` vouches for outputs by giving them a later date than their recipe."""
    dates = [Path(file).stat().st_mtime for file in flat(recipe["outputs"]) if Path(file).exists()]
    if dates and path.exists() and min(dates) >= path.stat().st_mtime:
        _stamp(recipe, _signature(path, recipe))


@contextmanager
def following(path: Path, recipe: dict[str, Any]) -> Iterator[None]:
    """Run a job by this recipe, and fail if its code, data or inputs were not those of the recipe."""
    checksums = {PACKAGE / name: checksum for name, checksum in recipe["code"].items()}
    checksums |= {Path(name): checksum for name, checksum in recipe["data"].items()}
    dates = {file: _date(file) for file in checksums}
    changed = {file for file in checksums if not dates[file] or sha256_of(file) != checksums[file]}
    stamps = {file: stamp for file in recipe["after"] if (stamp := _stamp_of(file, recipe))}
    stale = [file for file, stamp in stamps.items() if not stamp.startswith(recipe["after"][file])]
    _stamp(recipe, "unfinished")
    yield
    if changed := changed | {file for file in dates if _date(file) != dates[file]}:
        raise InputError(f"{listing(sorted(map(str, changed)))} changed after the run began. Run it again.")
    if stale:
        raise InputError(f"this job's input is out of date: {listing(stale)}. Run the jobs before it too.")
    _stamp(recipe, _signature(path, recipe))
    for other in set(path.parent.glob("*.json")) - {path}:
        other.unlink(missing_ok=True)


def flat(files: Mapping[str, Any]) -> list[str]:
    return [path for paths in files.values() for path in ([paths] if isinstance(paths, str) else paths)]


def _signature(path: Path, recipe: dict[str, Any]) -> str:
    """The checksums of the recipe, and of the files that the job may have had to fetch."""
    fetched = sorted(file for pattern in recipe["fetched"] for file in Path().glob(pattern))
    return "\n".join([path.stem, *map(sha256_of, fetched)])


def _stamp_of(file: str, recipe: dict[str, Any]) -> str | None:
    with suppress(FileNotFoundError):
        return Path(recipe["stamps"], slug(file)).read_text()
    return None


def _stamp(recipe: dict[str, Any], text: str) -> None:
    """Each file has its own stamp, because which rule makes it can depend on the config."""
    Path(recipe["stamps"]).mkdir(parents=True, exist_ok=True)
    for file in flat(recipe["outputs"]):
        Path(recipe["stamps"], slug(file)).write_text(text)


def _date(file: Path) -> int | None:
    return file.stat().st_ctime_ns if file.is_file() else None
