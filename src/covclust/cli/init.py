"""`covclust init`: a folder with a config and a markets sheet to edit."""

import shlex
from argparse import Namespace
from pathlib import Path

from covclust.core.errors import InputError
from covclust.jobs.home import MARKETS

TEMPLATES = {"config.yaml": Path(__file__).with_name("template.yaml"), "markets.tsv": MARKETS}


def run(options: Namespace) -> None:
    folder: Path = options.folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, template in TEMPLATES.items():
            _write_new(folder / name, template.read_bytes())
    except OSError as error:
        raise InputError(f"{error.filename} cannot be made: {error.strerror}. Name another folder.") from None
    print(f"Edit them, then: cd {shlex.quote(str(folder))} && covclust run config.yaml --cores 2")


def _write_new(path: Path, content: bytes) -> None:
    try:
        with path.open("xb") as file:
            file.write(content)
        print(f"Wrote {path}.")
    except FileExistsError:
        print(f"Kept {path}, which already exists.")
