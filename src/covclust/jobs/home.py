"""Where the workflow and its presets are: inside the installed package, or at the top of a checkout."""

import sys
from pathlib import Path

from covclust.core.errors import InputError

PACKAGE = Path(__file__).resolve().parents[1]
INSTALLED = (PACKAGE / "bundled").is_dir()
HOME = PACKAGE / "bundled" if INSTALLED else PACKAGE.parents[1]

SNAKEFILE = HOME / "workflow" / "Snakefile"
PROFILES = HOME / "workflow" / "profiles"
PRESETS = HOME / "config"
DEMO = PRESETS / "config.yaml"
MARKETS = PRESETS / "markets.tsv"
ENVIRONMENT = str(HOME / "workflow" / "envs" / "covclust.yaml")


def require_posix() -> None:
    if sys.platform == "win32":
        raise InputError(
            "the workflow needs a POSIX shell, so on Windows run it in WSL (`wsl --install`). "
            "`covclust cluster`, `covclust read` and the Python functions need none."
        )
