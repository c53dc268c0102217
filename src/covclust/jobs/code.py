"""The code that a job runs, so that a changed module or library reruns its jobs."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from importlib.util import resolve_name
from pathlib import Path

from covclust.jobs.home import PACKAGE
from covclust.sources.checksums import sha256_of

_TEMPLATES = ("*.html", "*.css", "*.js")
_checksum = cache(sha256_of)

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


@cache
def code_behind(*modules: str) -> dict[str, dict[str, str]]:
    """The checksum of each of the package's files that these modules need, and their libraries' versions."""
    files = sorted(files_behind(modules))
    imported = {name.split(".")[0] for file in files if file.suffix == ".py" for name in _imports(file)}
    # A job that records the versions depends on them all.
    imported |= set(LIBRARIES) if Path(__file__).resolve() in files else set()
    libraries = sorted({library for name in imported for library in LIBRARIES.get(name, ())})
    return {
        "code": {file.relative_to(PACKAGE).as_posix(): _checksum(file) for file in files},
        "libraries": {library: version_of(library) for library in libraries},
    }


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
    package, source = ".".join(file.relative_to(PACKAGE.parent).parent.parts), file.read_bytes()
    names = [package]
    for node in _statements(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names += [module, *(f"{module}.{alias.name}" for alias in node.names)]
    if b'"covclust.core.measures.{' in source:  # A measure is imported by its name.
        names += [f"covclust.core.measures.{path.stem}" for path in PACKAGE.glob("core/measures/*.py")]
    return names


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Expressions hold no imports, and walking them too would slow the start of every run."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)
