"""A URL in; dated series out. The download is no rule's output, so Snakemake never deletes it."""

import os
from pathlib import Path

from covclust.reader.options import ReadOptions
from covclust.sources.download import fetch
from covclust.stages import ingest_file


def run(*, url: str, sha256: str, options: ReadOptions, store: Path, series: Path) -> None:
    mirror = os.environ.get("COVCLUST_MIRROR")  # Not in the recipe, since it cannot change the result.
    kept = fetch(url, sha256, store, Path(mirror).expanduser() if mirror else None)
    ingest_file.run(path=str(kept), name=kept.name, options=options, series=series)
