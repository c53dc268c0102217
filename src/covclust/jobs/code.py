"""A fingerprint of the code that a job runs, so that a changed module or library reruns its jobs."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from covclust.jobs.home import PACKAGE
from covclust.sources.checksums import fingerprint

_TEMPLATES = ("*.html", "*.css")

#: The libraries that a number or a picture can depend on, each with those that it computes through.
LIBRARIES = {
    "numpy": ["numpy"],
    "scipy": ["scipy", "numpy"],
    "numba": ["numba", "llvmlite"],
    "pandas": ["pandas", "numpy", "pyarrow"],
    "pyarrow": ["pyarrow"],
    "python_calamine": ["python-calamine"],
    "xlrd": ["xlrd"],
    "matplotlib": ["matplotlib"],
    "PIL": ["pillow"],
}


def code_fingerprint(modules: Iterable[str]) -> str:
    files = sorted(files_behind(modules))
    imported = {name.split(".")[0] for file in files if file.suffix == ".py" for name in _imports(file)}
    libraries = sorted({library for name in imported for library in LIBRARIES.get(name, ())})
    return " ".join([fingerprint(files), *(f"{library}={version_of(library)}" for library in libraries)])


@cache
def version_of(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:
        return "not installed"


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


@cache
def _file_of(module: str) -> Path | None:
    top, *inner = module.split(".")
    # The top module only points at the public functions, and following it would tie every job to them all.
    if top != "covclust" or not inner:
        return None
    path = PACKAGE.joinpath(*inner)
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()), None)


@cache
def _imports(file: Path) -> list[str]:
    names, source = [], file.read_bytes()
    for node in _statements(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    if b'"covclust.core.measures.{' in source:
        # A measure is imported by its name in the table.
        names += [f"covclust.core.measures.{path.stem}" for path in PACKAGE.glob("core/measures/*.py")]
    return names


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Expressions hold no imports, and walking them too would slow the start of every run."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)
