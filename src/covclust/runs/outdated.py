"""Keep outdated results from passing for current ones, and keep what users wrote.

`.written` lists the checksum and name of each file that covclust wrote in a study's reports folder. It says
nothing of what is current.
"""

import json
import re
import shutil
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

from covclust.sources.checksums import sha256_of

_WRITTEN = ".written"
_BANNER = (
    b'<p style="padding: 1rem; background: #a61b1b; color: #fff; font-weight: bold">'
    b"This page is out of date. The config, the data or the code changed after it was built. "
    b"Build the whole study again.</p>"
)


def sign(path: Path, draft: Path) -> None:
    """Note that covclust wrote `draft`, if it is about to become one of a study's results."""
    for folder in path.parents[:2]:
        if (folder / _WRITTEN).is_file():
            with (folder / _WRITTEN).open("a", encoding="utf-8") as signatures:
                signatures.write(f"{sha256_of(draft)}  {path.relative_to(folder)}\n")


def keep_edits(folder: Path, results: Collection[str]) -> list[Path]:
    """Before a run: copy each result that is not as covclust wrote it, since Snakemake may replace it."""
    folder.mkdir(parents=True, exist_ok=True)
    with (
        (folder / _WRITTEN).open("a", encoding="utf-8") as signatures,
        suppress(OSError, ValueError, TypeError),
    ):
        # Release 16407dd had a ledger. An entry without a recipe is a file that it merely found.
        for name, recipe, checksum in json.loads((folder / ".ledger.json").read_bytes()):
            signatures.write(f"{checksum}  {name}\n" if recipe else "")
        (folder / ".ledger.json").unlink()
    ours, copies = _ours(folder), []
    for name in results:
        if (file := folder / name).is_file() and name not in ours:
            copy = (folder / "kept" / name).with_stem(f"{file.stem}-{sha256_of(file)[:8]}")
            if not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                copies.append(Path(shutil.copy2(file, copy)))
    return copies


def set_aside(
    folder: Path, results: Collection[str], is_current: Callable[[str], bool]
) -> tuple[list[str], list[str]]:
    """After a run: the results that now lie in `outdated/`, and others' files that are not current."""
    ours, strangers = _ours(folder), []
    for name in _names(folder, ""):
        file, moved = folder / name, folder / "outdated" / name
        is_free = f"outdated/{name}" in ours or not moved.exists()
        if draft := re.fullmatch(r"\.\d+\.(.+)", file.name):
            if Path(name).with_name(draft[1]).as_posix() in results:  # A killed job left it.
                file.unlink()
        elif name in results and is_current(name):
            if ours.pop(f"outdated/{name}", None):
                moved.unlink()
        elif name in ours and is_free:
            moved.parent.mkdir(parents=True, exist_ok=True)
            file.replace(moved)
            if moved.suffix == ".html":
                page = moved.read_bytes().replace(b"<title>", b"<title>Out of date: ", 1)
                moved.write_bytes(re.sub(rb"<body.*?>", rb"\g<0>" + _BANNER, page, count=1))
            del ours[name]
            ours[f"outdated/{name}"] = sha256_of(moved)
        elif name in results or (file.parent != folder and not file.name.startswith(".")):
            strangers.append(name)
    (folder / _WRITTEN).write_text("".join(f"{ours[name]}  {name}\n" for name in sorted(ours)), "utf-8")
    for inner in ("outdated/tables", "outdated/figures", "outdated"):
        with suppress(OSError):  # unless it holds something
            (folder / inner).rmdir()
    return [name.removeprefix("outdated/") for name in sorted(ours) if "outdated/" in name], strangers


def _names(folder: Path, within: str) -> list[str]:
    files = [file for inner in ("", "tables", "figures") for file in (folder / within / inner).glob("*")]
    return sorted(file.relative_to(folder).as_posix() for file in files if file.is_file())


def _ours(folder: Path) -> dict[str, str]:
    """The checksum of each file that is still as covclust wrote it, by its name."""
    signed = set((folder / _WRITTEN).read_text("utf-8", "replace").splitlines())
    found = {name: sha256_of(folder / name) for name in _names(folder, "") + _names(folder, "outdated")}
    return {name: checksum for name, checksum in found.items() if f"{checksum}  {name}" in signed}
