"""Find the files that a path, a glob or several of those name."""

import glob
import os
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from covclust.core.errors import InputError, listing, suggestion

Paths = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


def matching_files(paths: Paths) -> list[Path]:
    """The files that the paths name or match. They are sorted, so a shell may expand a glob in any order."""
    if isinstance(paths, str | os.PathLike):
        return _matches(paths)
    files = {os.path.abspath(file): file for path in paths for file in _matches(path)}  # noqa: PTH100
    if not files:
        raise InputError("no file is named. Give a path, or several.")
    return sorted([file for file in files.values() if not _is_lock(file)] or files.values())


def described(paths: Paths) -> str:
    """What a message calls the paths."""
    return str(paths) if isinstance(paths, str | os.PathLike) else listing(paths, most=2)


def _is_lock(file: Path) -> bool:
    """Excel keeps a lock file, ~$name.xlsx, beside each workbook that is open."""
    return file.name.startswith("~$")


def _matches(path: str | os.PathLike[str]) -> list[Path]:
    given = Path(os.path.expanduser(path))  # noqa: PTH111, as Path.expanduser raises for "~$book.xlsx"
    try:
        if given.is_dir():
            raise InputError(f"{path} is a folder. {_files_in(given)}")
        if given.exists():
            return [given]
        matches = map(Path, glob.glob(str(given), recursive=True))  # noqa: PTH207, as it may be absolute
        files = sorted(match for match in matches if match.is_file() and not _is_lock(match))
        if not files:
            raise InputError(f"{path}: no such file. {_remedy(given)}")
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Check the path.") from None
    return files


def _files_in(folder: Path) -> str:
    """A pattern for the commonest kind of file in a folder, or in the folders that it holds."""
    files = (file for depth in ("*", "*/*", "*/*/*") for file in folder.glob(depth) if file.is_file())
    inside = (file.relative_to(folder) for file in islice(files, 1000))
    kinds = Counter(
        "*/" * (len(f.parts) - 1) + f"*{f.suffix}" for f in inside if "/." not in f"/{f.as_posix()}"
    )
    if not kinds:
        return "It holds no files. Name a file."
    pattern = Path(glob.escape(str(folder)), kinds.most_common(1)[0][0])
    return f"Name a file in it, or several, as in {pattern}."


def _remedy(given: Path) -> str:
    neighbours = sorted(entry.name for entry in given.parent.iterdir()) if given.parent.is_dir() else []
    hint = suggestion(given.name, neighbours)
    if hint.startswith("Did you mean"):
        return hint
    return "Check the path." + ("" if given.is_absolute() else " It starts at the working directory.")
