"""A fingerprint of the code that a job runs, so that editing a module reruns the jobs that import it."""

import ast
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from covclust.jobs.home import PACKAGE
from covclust.sources.checksums import fingerprint

_TEMPLATES = ("*.html", "*.css")


def code_fingerprint(modules: Iterable[str]) -> str:
    return fingerprint(sorted(files_behind(modules)))


def files_behind(modules: Iterable[str]) -> set[Path]:
    """The files of these modules and of all that they import from the package, with their templates."""
    found: set[Path] = set()
    waiting = list(modules)
    while waiting:
        file = _file_of(waiting.pop())
        if file and file not in found:
            found.add(file)
            waiting += _imports(file)
    folders = {file.parent for file in found if file.name != "__init__.py"} - {PACKAGE}
    return found | {file for folder in folders for pattern in _TEMPLATES for file in folder.glob(pattern)}


def _file_of(module: str) -> Path | None:
    top, *inner = module.split(".")
    # The top module only points at the public functions, and following it would tie every job to them all.
    if top != "covclust" or not inner:
        return None
    path = PACKAGE.joinpath(*inner)
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()), None)


@cache
def _imports(file: Path) -> list[str]:
    names = []
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return names
