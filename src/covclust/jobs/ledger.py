"""Which of the files in a study's reports folder covclust wrote, and from what.

A target rebuilds only its own results. The ledger lets a run see that others no longer follow from the
config, the data and the code. It moves them to `outdated/`, where nobody takes them for current.
"""

import json
import re
from collections.abc import Collection, Mapping
from pathlib import Path

from covclust.sources.checksums import sha256_of

OUTDATED = "outdated"
_LEDGER = ".ledger.json"
_DRAFT = re.compile(r"\.\d+\.(.+)")
_BANNER = (
    '<p style="padding: 1rem; background: #a61b1b; color: #fff; font-weight: bold">This page is out of date. '
    "The config, the data or the code changed after it was built. Build the whole study again.</p>"
)


class Ledger:
    """`recipes` has a checksum of all that goes into each result of the study as it now is, by its name."""

    def __init__(self, folder: Path, recipes: Mapping[str, str]) -> None:
        self._folder, self._recipes = folder, recipes
        try:
            stored = json.loads((folder / _LEDGER).read_bytes())
            # A name, the recipe that it was made by, and its checksum: none while its job may be running.
            self._entries = {name: (recipe, checksum) for name, recipe, checksum in stored}
        except (OSError, ValueError, TypeError):
            # Release 0.1.0 kept no ledger. Its results are known by their names, and are of unknown age.
            names = recipes if (folder / "provenance.json").is_file() else ()
            self._entries = {name: ("", self._checksum(name)) for name in names if self._checksum(name)}

    def before_run(self, current: Collection[str], to_build: Collection[str]) -> None:
        """Set aside what is out of date. `current` are the results that Snakemake finds up to date."""
        self._sweep_drafts()
        for name in current:
            self._entries[name] = (self._recipes[name], self._entries.get(name, ("", None))[1])
        for name in self._names():
            recipe, _ = self._entries[name]
            is_outdated = recipe != self._recipes.get(name) and not name.startswith(f"{OUTDATED}/")
            if is_outdated and self._is_ours(name):
                self._set_aside(name)
        self._entries |= {name: (self._recipes[name], None) for name in to_build}
        self._save()

    def after_run(self) -> None:
        """Record what was built, and drop the outdated copies of it."""
        for name in self._names():
            recipe, checksum = self._entries.pop(name)
            replaced = name.startswith(f"{OUTDATED}/") and self._is_current(name.removeprefix(f"{OUTDATED}/"))
            if replaced and checksum == self._checksum(name):
                (self._folder / name).unlink()
            elif found := self._checksum(name):
                self._entries[name] = (recipe, checksum or found)
        for folder in sorted((self._folder / OUTDATED).glob("**/"), reverse=True):
            if not any(folder.iterdir()):
                folder.rmdir()
        self._save()

    def set_aside(self) -> list[str]:
        return [
            name.removeprefix(f"{OUTDATED}/") for name in self._names() if name.startswith(f"{OUTDATED}/")
        ]

    def strangers(self) -> list[str]:
        """Files among the results that are not current, and that someone else wrote or changed."""
        files = [
            file
            for pattern in ("index.html", "tables/[!.]*", "figures/[!.]*")
            for file in self._folder.glob(pattern)
        ]
        names = sorted(file.relative_to(self._folder).as_posix() for file in files)
        return [name for name in names if not self._is_current(name)]

    def _names(self) -> list[str]:
        """A ledger may have come from elsewhere, so it is not trusted to stay in its folder."""
        return sorted(
            name for name in self._entries if not Path(name).is_absolute() and ".." not in Path(name).parts
        )

    def _is_current(self, name: str) -> bool:
        recipe, _ = self._entries.get(name, ("", None))
        return recipe == self._recipes.get(name) and (self._folder / name).is_file()

    def _is_ours(self, name: str) -> bool:
        found = self._checksum(name)
        return bool(found) and name in self._entries and self._entries[name][1] in (None, found)

    def _checksum(self, name: str) -> str | None:
        return sha256_of(self._folder / name) if (self._folder / name).is_file() else None

    def _set_aside(self, name: str) -> None:
        aside = f"{OUTDATED}/{name}"
        file, moved = self._folder / name, self._folder / aside
        if moved.exists() and not self._is_ours(aside):
            return
        moved.parent.mkdir(parents=True, exist_ok=True)
        file.replace(moved)
        if moved.suffix == ".html":
            page = moved.read_bytes().replace(b"<title>", b"<title>Out of date: ", 1)
            moved.write_bytes(page.replace(b"<body>", f"<body>{_BANNER}".encode(), 1))
        self._entries[aside] = (self._entries.pop(name)[0], self._checksum(aside))

    def _sweep_drafts(self) -> None:
        for file in self._folder.rglob(".*"):
            if draft := _DRAFT.fullmatch(file.name):
                name = file.with_name(draft[1]).relative_to(self._folder).as_posix()
                if name in self._recipes or name in self._entries:
                    file.unlink()

    def _save(self) -> None:
        if self._entries:
            self._folder.mkdir(parents=True, exist_ok=True)
            draft = self._folder / f"{_LEDGER}.draft"
            draft.write_text(json.dumps([[name, *self._entries[name]] for name in self._names()]))
            draft.replace(self._folder / _LEDGER)
