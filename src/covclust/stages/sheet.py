"""The user's markets sheet in; the study's own copy of it out."""

import shutil
from pathlib import Path


def run(*, path: Path, sheet: Path) -> None:
    shutil.copyfile(path, sheet)
