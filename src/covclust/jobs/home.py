"""Where the workflow and its presets are: inside the installed package, or at the top of a checkout."""

import shlex
import sys
from contextlib import suppress
from pathlib import Path

from covclust.core.errors import InputError
from covclust.jobs.naming import slug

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


def python_command(in_conda: bool) -> str:
    """The start of a command that runs Python with this very package, whatever else is installed."""
    # -P keeps a user's own random.py or config.py in the working directory from being imported.
    python = f"{'python' if in_conda else shlex.quote(sys.executable)} -P"
    if INSTALLED and not in_conda:
        return python
    folder = PACKAGE.parent
    if INSTALLED:  # The package's real neighbours would hide conda's own libraries.
        folder = Path(".snakemake", slug(str(PACKAGE))).absolute()
        folder.mkdir(parents=True, exist_ok=True)
        with suppress(FileExistsError):
            (folder / "covclust").symlink_to(PACKAGE)
    return f"PYTHONPATH={shlex.quote(str(folder))}${{PYTHONPATH:+:$PYTHONPATH}} {python}"
