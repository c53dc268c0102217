"""The first release, unpacked from the repository's history, to be timed beside today's code."""

import io
import subprocess
import zipfile
from pathlib import Path

RELEASE = "3be1728"
ROOT = Path(__file__).parents[1]


def unpack_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", "--format=zip", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"This benchmark needs a clone whose history has commit {RELEASE}.")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder / RELEASE)
    return folder / RELEASE
