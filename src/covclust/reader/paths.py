"""Find the files that a path or a glob names."""

import glob
import os
from pathlib import Path

from covclust.core.errors import InputError, suggestion


def matching_files(path: str | os.PathLike[str]) -> list[Path]:
    """The file at `path`, or else the files that it matches as a glob, sorted."""
    given = Path(os.path.expanduser(path))  # noqa: PTH111, as Path.expanduser raises for "~$book.xlsx"
    try:
        if given.is_dir():
            raise InputError(f"{path} is a folder. Name a file in it, or several, as in {given / '*.csv'}.")
        if given.exists():
            return [given]
        matches = map(Path, glob.glob(str(given), recursive=True))  # noqa: PTH207, as it may be absolute
        # Excel keeps a lock file, ~$name.xlsx, beside each workbook that is open.
        files = sorted(match for match in matches if match.is_file() and not match.name.startswith("~$"))
        if not files:
            raise InputError(f"{path}: no such file. {_remedy(given)}")
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Check the path.") from None
    return files


def _remedy(given: Path) -> str:
    neighbours = sorted(entry.name for entry in given.parent.iterdir()) if given.parent.is_dir() else []
    hint = suggestion(given.name, neighbours)
    if hint.startswith("Did you mean"):
        return hint
    return "Check the path." + ("" if given.is_absolute() else " It starts at the working directory.")
