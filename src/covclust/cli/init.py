"""`covclust init`: a folder with a config and a markets sheet to edit."""

import shlex
from argparse import Namespace
from pathlib import Path

import yaml

from covclust.cli.variant import reference
from covclust.core.errors import InputError
from covclust.jobs.home import MARKETS
from covclust.runs.extending import config_file, name_beside, study_in
from covclust.runs.startup import sheet_of

TEMPLATES = {"config.yaml": Path(__file__).with_name("template.yaml"), "markets.tsv": MARKETS}
_VARIANT = """# A variant of another study. Build it from this folder:  covclust run config.yaml --cores 2
{settings}
# Add the keys that you want to change. Mappings merge, lists are replaced, and null removes a key.
# method: {{series: returns}}
# simulation: null
"""


def run(options: Namespace) -> None:
    folder: Path = options.folder
    try:
        files = _variant(folder, config_file(options.base)) if options.base else _templates()
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            _write_new(folder / name, content)
    except OSError as error:
        raise InputError(f"{error.filename} cannot be made: {error.strerror}. Name another folder.") from None
    print(f"Edit them, then: cd {shlex.quote(str(folder))} && covclust run config.yaml --cores 2")


def _templates() -> dict[str, bytes]:
    return {name: template.read_bytes() for name, template in TEMPLATES.items()}


def _variant(folder: Path, file: Path) -> dict[str, bytes]:
    base, sheets = study_in(file), {}
    name = name_beside(folder.resolve().name, {base.study: str(file)} | base.extends)
    settings = {"extends": reference(file, folder), "study": name}
    if base.assets:
        if not (sheet := sheet_of(base)).is_file():
            raise InputError(f"{file}, at markets: {sheet}: no such file. Correct it there.")
        settings["markets"] = f"markets{sheet.suffix}"
        sheets = {settings["markets"]: sheet.read_bytes()}
    text = _VARIANT.format(settings=yaml.safe_dump(settings, allow_unicode=True, sort_keys=False))
    return {"config.yaml": text.encode()} | sheets


def _write_new(path: Path, content: bytes) -> None:
    try:
        with path.open("xb") as file:
            file.write(content)
        print(f"Wrote {path}.")
    except FileExistsError:
        print(f"Kept {path}, which already exists.")
