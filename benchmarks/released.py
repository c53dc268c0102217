"""A release, unpacked from the repository's history, to be timed beside today's code."""

import io
import subprocess
import zipfile
from pathlib import Path

RELEASE, SECOND_RELEASE, LAST_RELEASE = "3be1728", "16407dd", "5d4f85c"
ROOT = Path(__file__).parents[1]


def unpack_release(folder: Path, release: str = RELEASE) -> Path:
    archive = subprocess.run(["git", "archive", "--format=zip", release], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"This benchmark needs a clone whose history has commit {release}.")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder / release)
    return folder / release
