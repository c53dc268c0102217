"""What runs in place of a stage whose outputs a variant's base already has."""

import shutil
from pathlib import Path

from covclust.core.errors import InputError
from covclust.sources.checksums import sha256_of
from covclust.stages.replacing import log, replacing


def run(*, copies: dict[str, tuple[Path, str]]) -> None:
    """`copies` has the base's file, and its checksum, for each output."""
    for output, (file, checksum) in copies.items():
        log.info("reused %s", file)
        with replacing(Path(output)) as draft:
            shutil.copyfile(file, draft)
            if sha256_of(draft) != checksum:
                raise InputError(f"{file} changed while it was being copied. Run it again.")
