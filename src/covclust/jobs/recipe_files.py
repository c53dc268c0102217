"""A recipe on disk: `<job>/<checksum>.json`, which is newer than any result made by another recipe."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from covclust.core.errors import InputError, listing
from covclust.jobs.home import PACKAGE
from covclust.sources.checksums import sha256_of


def offer(path: Path, recipe: dict[str, Any]) -> None:
    """Put the file where Snakemake will look for it. A dry run may do this while another run is at work."""
    if not path.exists():
        _write(path, recipe)
    elif _rivals(path):  # Either may have made the results, and a copied folder's dates cannot say which.
        path.touch()


def is_behind(result: Path, path: Path) -> bool:
    """Whether this result was made before the recipe was written."""
    return not path.exists() or result.stat().st_mtime < json.loads(path.read_bytes())["written"]


@contextmanager
def following(path: Path, recipe: dict[str, Any]) -> Iterator[None]:
    """Run a job by this recipe, and fail if its code or data were at any time not those of the recipe."""
    checksums = {PACKAGE / name: checksum for name, checksum in recipe["code"].items()}
    checksums |= {Path(name): checksum for name, checksum in recipe["data"].items()}
    dates = {file: _date(file) for file in checksums}
    changed = {file for file in checksums if not dates[file] or sha256_of(file) != checksums[file]}
    _drop_rivals(path)
    try:
        yield
    finally:
        _drop_rivals(path)
        if changed := changed | {file for file in dates if _date(file) != dates[file]}:
            _write(path, recipe)  # and so outdates what the job wrote
    if changed:
        raise InputError(f"{listing(sorted(map(str, changed)))} changed after the run began. Run it again.")


def _write(path: Path, recipe: dict[str, Any]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.getpid()}")
    draft.touch()
    # With a date inside, Snakemake cannot take a recipe that has come back for one that never left.
    draft.write_text(json.dumps(recipe | {"written": draft.stat().st_mtime}, indent=1))
    draft.replace(path)


def _rivals(path: Path) -> set[Path]:
    return set(path.parent.glob("*.json")) - {path}


def _drop_rivals(path: Path) -> None:
    for rival in _rivals(path):
        rival.unlink(missing_ok=True)


def _date(file: Path) -> int | None:
    return file.stat().st_ctime_ns if file.is_file() else None
