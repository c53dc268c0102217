"""`covclust run --set` and `--as`: save a config that extends another."""

import os
import re
import shlex
import sys
import zlib
from pathlib import Path
from typing import Any

import yaml

from covclust.config.assignments import ASSIGNMENT, changes_of
from covclust.config.loading import checked_study, read_config
from covclust.config.study import as_folder_name
from covclust.core.errors import InputError
from covclust.runs.extending import VARIANTS, extended, presets, settings_in, study_in
from covclust.runs.startup import check_files


def split_off_changes(arguments: list[str]) -> tuple[list[str], str | None, list[str]]:
    """The values of --set and --as, and the other arguments, among them Snakemake's --set-threads."""
    values: dict[str, list[str]] = {"--set": [], "--as": []}
    rest: list[str] = []
    words, after_set = iter(arguments), False
    for word in words:
        flag, equals, value = word.partition("=")
        if word == "--":
            rest += [word, *words]
        elif flag in values:
            if not (value := value if equals else next(words, "")) or value.startswith("-"):
                raise InputError(f"{flag} needs a value, as in --set method.series=returns --as returns.")
            values[flag].append(value)
        elif after_set and not word.startswith("-") and equals:
            values["--set"].append(word)
            continue
        else:
            rest.append(word)
        after_set = flag == "--set"
    return values["--set"], values["--as"][-1] if values["--as"] else None, rest


def saved_variant(base: Path, assignments: list[str], name: str | None, builds_here: bool) -> Path:
    """The config that makes these changes to `base`. Nothing is saved unless it is a valid study."""
    study = study_in(base)
    changes = changes_of(assignments, settings_in(base), study.model_dump(mode="json"))
    if own := {"study", "extends"} & set(changes):
        raise InputError(
            f"--set cannot change `{own.pop()}`. Name the base first, and the variant with --as."
        )
    config = {
        "extends": reference(base, VARIANTS),
        "study": name or _name(study.study, assignments),
    } | changes
    if not name and _holds_another(VARIANTS / f"{config['study']}.yaml", config):
        config["study"] += f"-{zlib.crc32(str(config).encode()):08x}"
    file = VARIANTS / f"{config['study']}.yaml"
    variant = checked_study(extended(config, Path(VARIANTS, "--set")), "--set")
    if builds_here:
        check_files(variant, "--set")
    _check_free(variant.study, file, config)
    if not file.exists():
        try:
            VARIANTS.mkdir(exist_ok=True)
            file.write_text(yaml.safe_dump(config, allow_unicode=True, sort_keys=False), encoding="utf-8")
        except OSError as error:
            raise InputError(f"{error.filename} cannot be made: {error.strerror}.") from None
        print(f"Saved {file}. `covclust run {shlex.quote(file.stem)}` repeats it.", file=sys.stderr)
    return file


def reference(base: Path, folder: Path) -> str:
    """What `extends` calls the base, in a config in this folder."""
    preset = next((name for name, file in presets().items() if file == base.absolute()), None)
    return preset or Path(os.path.relpath(base, folder)).as_posix()


def _name(base: str, assignments: list[str]) -> str:
    words = [base]
    for key, how, value in (found.groups() for found in map(ASSIGNMENT.fullmatch, assignments) if found):
        words += [*key.split(".")[1:]] or [key]
        words += ["less"] * (how == "-=") + re.findall(r"\w+", value.lower())
    return as_folder_name("-".join(dict.fromkeys(words))[:60])


def _holds_another(file: Path, config: dict[str, Any]) -> bool:
    return file.exists() and read_config(file) != config


def _check_free(name: str, file: Path, config: dict[str, Any]) -> None:
    if _holds_another(file, config):
        raise InputError(f"{file} holds other changes. Give --as another name, or edit or delete that file.")
    built = Path("reports", name, "provenance.json")
    is_another = built.is_file() and not file.exists() and b'\n  "base": {' not in built.read_bytes()
    if name.casefold() in presets() or is_another:
        raise InputError(f"{name} is the name of another study. Give --as another name.")
