"""Keep outdated results from passing for current ones, and keep what users wrote.

`.written` lists the checksum and name of each file that covclust wrote in a study's reports folder. It says
nothing of what is current. `.published` lists those that it published from there.
"""

import json
import re
import shutil
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

from covclust.sources.checksums import sha256_of

_WRITTEN, _PUBLISHED = ".written", ".published"
_RESULT = re.compile(r"((?:.*?/)??reports/(?!published/)[^/]+)/((?:tables/|figures/)?[^/]+)")
_BANNER = (
    b'<p style="padding: 1rem; background: #a61b1b; color: #fff; font-weight: bold">'
    b"This page is out of date. The config, the data or the code changed after it was built. "
    b"Build the whole study again.</p>"
)


def before_replacing(path: Path, draft: Path) -> Path | None:
    """If `path` is a study's result, note that covclust wrote `draft`. Gives the copy made of an edit."""
    if not (result := _RESULT.fullmatch(path.as_posix())):
        return None
    folder, name = Path(result[1]), result[2]
    copy = _keep(path, name, folder / _WRITTEN, folder / "kept")
    _sign(draft, name, folder / _WRITTEN)
    return copy


def keep_edits(folder: Path, results: Collection[str]) -> list[Path]:
    """Before a run: copy each result that is not as covclust wrote it, since Snakemake may delete it."""
    with suppress(OSError, ValueError, TypeError):
        # Release 16407dd had a ledger. An entry without a recipe is a file that it merely found.
        ledger = json.loads((folder / ".ledger.json").read_bytes())
        with (folder / _WRITTEN).open("a", encoding="utf-8") as signatures:
            signatures.writelines(f"{checksum}  {name}\n" for name, recipe, checksum in ledger if recipe)
        (folder / ".ledger.json").unlink()
    copies = (_keep(folder / name, name, folder / _WRITTEN, folder / "kept") for name in results)
    return [copy for copy in copies if copy]


def keep_published(folder: Path, name: str, published: Path) -> list[Path]:
    """Before the result `name` is published: copy what it replaces, unless that was published from here."""
    _sign(folder / name, name, folder / _PUBLISHED)
    copy = _keep(published, name, folder / _PUBLISHED, folder / "kept/published")
    return [copy] if copy else []


def set_aside(
    folder: Path, results: Collection[str], is_current: Callable[[str], bool]
) -> tuple[list[str], list[str]]:
    """After a run: the results that now lie in `outdated/`, and others' files that are not current."""
    if not folder.is_dir():
        return [], []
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
    with suppress(OSError):  # On a full disk, the longer list stays.
        shorter = folder / f"{_WRITTEN}.new"
        shorter.write_text("".join(f"{ours[name]}  {name}\n" for name in sorted(ours)), "utf-8")
        shorter.replace(folder / _WRITTEN)
    for inner in ("outdated/tables", "outdated/figures", "outdated"):
        with suppress(OSError):  # unless it holds something
            (folder / inner).rmdir()
    return [name.removeprefix("outdated/") for name in sorted(ours) if "outdated/" in name], strangers


def _sign(file: Path, name: str, signatures: Path) -> None:
    with signatures.open("a", encoding="utf-8") as lines:
        lines.write(f"{sha256_of(file)}  {name}\n")


def _signed(signatures: Path) -> set[str]:
    return set(signatures.read_text("utf-8", "replace").splitlines()) if signatures.is_file() else set()


def _keep(file: Path, name: str, signatures: Path, kept: Path) -> Path | None:
    """A new copy of the file, unless it is missing, signed or kept already."""
    if not file.is_file() or f"{(checksum := sha256_of(file))}  {name}" in _signed(signatures):
        return None
    copy = (kept / name).with_stem(f"{file.stem}-{checksum[:8]}")
    if copy.exists() and copy.stat().st_size >= file.stat().st_size:  # A full disk can cut a copy short.
        return None
    copy.parent.mkdir(parents=True, exist_ok=True)
    return Path(shutil.copy2(file, copy))


def _names(folder: Path, within: str) -> list[str]:
    files = [file for inner in ("", "tables", "figures") for file in (folder / within / inner).glob("*")]
    return sorted(file.relative_to(folder).as_posix() for file in files if file.is_file())


def _ours(folder: Path) -> dict[str, str]:
    """The checksum of each file that is still as covclust wrote it, by its name."""
    signed = _signed(folder / _WRITTEN)
    found = {name: sha256_of(folder / name) for name in _names(folder, "") + _names(folder, "outdated")}
    return {name: checksum for name, checksum in found.items() if f"{checksum}  {name}" in signed}
