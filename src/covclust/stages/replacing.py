"""Write a file whole or not at all."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from covclust.runs.outdated import before_replacing

log = logging.getLogger("covclust")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` once it is complete."""
    draft = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        yield draft
        if copy := before_replacing(path, draft):
            log.warning("%s was edited during the run, so it is copied to %s", path, copy)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    log.info("wrote %s", path)
