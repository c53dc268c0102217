"""Where the workflow and its presets are: inside the installed package, or at the top of a checkout."""

import os
import shlex
import sys
import zlib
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


def python_command(in_conda: bool, variables: dict[str, str]) -> str:
    """A command that runs Python with this very package, whatever else is installed, and these variables.

    It names a short script, so that no path of this machine reaches Snakemake's report.
    """
    folder = Path(".snakemake", "covclust", slug(str(PACKAGE))[-8:])
    folder.mkdir(parents=True, exist_ok=True)
    lines = [f"export {name}={shlex.quote(value)}" for name, value in variables.items()]
    if INSTALLED and in_conda:  # The package's real neighbours would hide conda's own libraries.
        with suppress(FileExistsError):
            (folder / "covclust").symlink_to(PACKAGE)
    if in_conda or not INSTALLED:
        path = folder.absolute() if INSTALLED else PACKAGE.parent
        lines.append(f'export PYTHONPATH={shlex.quote(str(path))}"${{PYTHONPATH:+:$PYTHONPATH}}"')
    # -P keeps a user's own random.py or config.py in the working directory from being imported.
    lines.append(f'exec {"python" if in_conda else shlex.quote(sys.executable)} -P "$@"\n')
    text = "\n".join(lines).encode(errors="surrogateescape")
    script, draft = folder.with_name(f"python-{zlib.crc32(text):08x}"), folder / str(os.getpid())
    if not script.exists():
        draft.write_bytes(text)
        draft.replace(script)
    return f"sh {script}"
