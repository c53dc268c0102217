"""A config that `extends` another: find its bases, and put their settings under its own."""

import filecmp
import glob
import os
import sys
from collections.abc import Iterator, Mapping
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

from covclust.config.loading import checked_study, read_config
from covclust.config.merging import check_assets_exist, merged
from covclust.config.study import Study, as_folder_name
from covclust.core.errors import InputError, errors_about, suggestion
from covclust.jobs.home import DEMO, PRESETS

#: Where `covclust run --set` saves its configs.
VARIANTS = Path("variants")
#: Snakemake reads only UTF-8. It is given a copy of any other config, under this folder by its whole path.
IN_UTF8 = Path(".snakemake", "utf-8")
_MOST_BASES = 50


def presets() -> dict[str, Path]:
    return {"demo": DEMO} | {path.stem: path for path in sorted(PRESETS.glob("*.yaml")) if path != DEMO}


def original(file: Path) -> Path:
    """The user's config, if Snakemake was given a copy of it."""
    _, is_copy, path = Path(file).as_posix().rpartition(f"{IN_UTF8.as_posix()}/")
    return Path("/", path) if is_copy else Path(file)


def config_file(name: str, beside: Path | None = None) -> Path:
    """A file, from the folder of `beside` or from here; or else a preset, or a saved variant."""
    path = Path(os.path.expanduser(name))  # noqa: PTH111, as Path.expanduser raises for an unknown user
    files = [Path(os.path.normpath(beside.parent / path))] if beside else []
    files = [file for file in files if beside and file.resolve() != beside.resolve()]
    named = {file.stem: file for file in VARIANTS.glob("*.yaml")} | presets()
    for file in [*files, path, named.get(name)]:
        if file and os.path.isfile(file):  # noqa: PTH113, as Path.is_file raises for too long a name
            return file
    hint = suggestion(name, named)
    raise InputError(
        f"{name}: no such file. Name a config, or a preset: {', '.join(presets())}."
        + (f" {hint}" if hint.startswith("Did") else "")
    )


def study_in(file: Path) -> Study:
    """The study that a config file describes, with all that it extends."""
    return checked_study(settings_in(file), file.name)


def settings_in(file: Path, below: tuple[Path, ...] = ()) -> dict[str, Any]:
    """A base's whole settings, with paths that start here. `below` are the files that extend it."""
    if file.resolve() in [other.resolve() for other in below] or len(below) > _MOST_BASES:
        chain = " extends ".join(other.name for other in (*below, file))
        raise InputError(f"{chain}, which has no end. Remove one `extends`.")
    return extended(_with_paths_from(file, read_config(file)), file, below)


def extended(given: Mapping[str, Any], file: Path | None, below: tuple[Path, ...] = ()) -> dict[str, Any]:
    """The settings `given` in a file, over those of its base. `extends` then lists all of its bases."""
    if (name := given.get("extends")) is None:
        return dict(given)
    origin = file.name if file else "the config"
    with errors_about(f"{origin}, at extends"):
        if not isinstance(name, str):
            raise InputError(f"name one preset or file, as in `extends: paper`, not {name!r}.")
        base_file = config_file(name, file)
    base = settings_in(base_file, (*below, file) if file else below)
    with errors_about(origin):
        check_assets_exist(base, given)
        bases = {str(base.get("study") or Study.model_fields["study"].default): str(base_file)}
        bases |= base.get("extends") or {}
        return merged(base, given) | {"study": _own_name(given, file, bases), "extends": bases}


def name_beside(wanted: str, bases: Mapping[str, str]) -> str:
    """A name for a study that neither a base nor a preset has."""
    taken = {name.casefold() for name in [*bases, *presets(), "published", "config", ""]}
    name = as_folder_name(wanted)
    return as_folder_name(f"{next(iter(bases))[:70]}-variant") if name.casefold() in taken else name


def folders_of(file: Path) -> list[Path]:
    """Where a config is likely to have been run from: its own folder, or as with config/, the one above."""
    if file.parent == PRESETS:
        return []
    return [Path(os.path.relpath(folder)) for folder in (file.parent, file.absolute().parent / "..")]


def _own_name(given: Mapping[str, Any], file: Path | None, bases: Mapping[str, str]) -> Any:
    name = given.get("study") or name_beside(file.stem if file else "", bases)
    if str(name).casefold() in map(str.casefold, bases):
        raise InputError(f"it would be built over its base, {name}. Give the study a name of its own.")
    return name


def _with_paths_from(file: Path, given: dict[str, Any]) -> dict[str, Any]:
    """A base under the working directory is taken to be run from here, and any other from where it lies."""
    given, near = deepcopy(given), folders_of(file)
    folders = [Path(), *near] if near and ".." not in near[0].parts else [*near, Path()]
    # All are read first, since a YAML alias can put one source in two places.
    for section, key, path in [(section, key, section[key]) for section, key in _paths(given)]:
        found = [Path(os.path.normpath(folder / path)) for folder in folders if _holds(folder, path)]
        if found and found[0] != Path(os.path.normpath(path)):
            section[key] = found[0].as_posix()
        if other := next((other for other in found[1:] if _differ(found[0], other)), None):
            _say_once(f"{file.name} names {path}, which is taken to be {found[0]} and not {other}.")
    return given


def _holds(folder: Path, path: str) -> bool:
    return bool(glob.glob(path, root_dir=folder) or glob.glob(glob.escape(path), root_dir=folder))  # noqa: PTH207


def _paths(given: dict[str, Any]) -> Iterator[tuple[dict[str, Any], str]]:
    places: list[tuple[Any, str]] = [(given, "markets"), (given, "mirror")]
    for part in (given.get("assets"), given.get("robustness")):
        for asset in part.values() if isinstance(part, dict) else ():
            sources = asset.get("sources") if isinstance(asset, dict) else None
            places += [(source, "path") for source in (sources if isinstance(sources, list) else [sources])]
    return (
        (section, key)
        for section, key in places
        if isinstance(section, dict) and isinstance(section.get(key), str)
    )


def _differ(one: Path, other: Path) -> bool:
    return one.is_file() and other.is_file() and not filecmp.cmp(one, other, shallow=False)


@cache
def _say_once(text: str) -> None:
    print(text, file=sys.stderr)
