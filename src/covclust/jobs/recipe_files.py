"""A recipe on disk, and whether a job's files follow it."""

import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from covclust.core.errors import InputError, listing
from covclust.jobs.home import PACKAGE
from covclust.jobs.naming import flat
from covclust.jobs.reuse import work_of
from covclust.jobs.stamps import Stamp, read_stamp, write_stamp
from covclust.sources.checksums import sha256_of


def write_recipe(path: Path, recipe: dict[str, Any]) -> None:
    """Put the file where Snakemake will look for it, newer than any output that does not follow it.

    A dry run may do this while another run is at work.
    """
    if path.exists() and _all_follow(path, recipe):
        return
    for file in map(Path, flat(recipe["outputs"])):
        if file.exists() and file.stat().st_mtime > time.time():  # as from a machine whose clock is ahead
            os.utime(file, (time.time() - 1,) * 2)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.getpid()}")
    # With a date inside, Snakemake cannot take a recipe that has come back for one that never left.
    draft.write_text(json.dumps(recipe | {"written": time.time()}, indent=1))
    draft.replace(path)


def follows(file: str, path: Path, recipe: dict[str, Any]) -> bool:
    """Whether the file is as this recipe made it, or has been deleted since, which Snakemake sees to."""
    stamp = read_stamp(recipe["stamps"], file)
    if not stamp or (stamp.recipe, stamp.fetched) != (path.stem, _fetched(recipe)):
        return False
    return stamp.describes(Path(file)) or not Path(file).exists()


def stamp_if_touched(path: Path, recipe: dict[str, Any]) -> None:
    """After a run: `snakemake --touch` vouches for outputs by giving them a later date than their recipe."""
    dates = [Path(file).stat().st_mtime for file in flat(recipe["outputs"]) if Path(file).exists()]
    if dates and path.exists() and min(dates) >= path.stat().st_mtime and not _all_follow(path, recipe):
        _stamp(path, recipe)


@contextmanager
def following(path: Path, recipe: dict[str, Any]) -> Iterator[Stamp]:
    """Run a job by this recipe, and fail if its code, data or inputs were not those of the recipe.

    A job that fails leaves the stamps alone, so each output that it did not change is as good as before.
    """
    checksums = {PACKAGE / name: checksum for name, checksum in recipe["code"].items()}
    checksums |= {Path(name): checksum for name, checksum in recipe["data"].items()}
    dates = {file: _date(file) for file in checksums}
    changed = {file for file in checksums if not dates[file] or sha256_of(file) != checksums[file]}
    inputs = {file: sha256_of(Path(file)) for file in flat(recipe["inputs"]) if Path(file).is_file()}
    # On a cluster, a stamp can be slower to show than its file.
    stamps = {file: stamp for file in recipe["after"] if (stamp := read_stamp(recipe["stamps"], file))}
    wanted = {file: (recipe["after"][file], inputs.get(file)) for file in stamps}
    if stale := [file for file, stamp in stamps.items() if (stamp.recipe, stamp.content) != wanted[file]]:
        raise InputError(
            f"this job's input is out of date, or has been changed: {listing(stale)}. "
            "Run it again, with the jobs before it."
        )
    work = work_of(recipe, inputs)
    yield Stamp(path.stem, _fetched(recipe), work)
    if changed := changed | {file for file in dates if _date(file) != dates[file]}:
        raise InputError(f"{listing(sorted(map(str, changed)))} changed after the run began. Run it again.")
    _stamp(path, recipe, work)
    for other in set(path.parent.glob("*.json")) - {path}:
        other.unlink(missing_ok=True)


def _all_follow(path: Path, recipe: dict[str, Any]) -> bool:
    return all(follows(file, path, recipe) for file in flat(recipe["outputs"]))


def _fetched(recipe: dict[str, Any]) -> str:
    return " ".join(
        map(sha256_of, sorted(file for pattern in recipe["fetched"] for file in Path().glob(pattern)))
    )


def _stamp(path: Path, recipe: dict[str, Any], work: str = "") -> None:
    fetched = _fetched(recipe)
    for file in flat(recipe["outputs"]):
        content = sha256_of(Path(file)) if Path(file).exists() else ""
        write_stamp(recipe["stamps"], file, Stamp(path.stem, fetched, work, content))


def _date(file: Path) -> int | None:
    return file.stat().st_ctime_ns if file.is_file() else None
