"""A URL in; dated series out. The download is no rule's output, so Snakemake never deletes it."""

import os
from pathlib import Path

from covclust.reader.options import ReadOptions
from covclust.sources.download import fetch
from covclust.stages import ingest_file


def run(*, url: str, sha256: str, options: ReadOptions, store: Path, series: Path) -> None:
    # Neither a URL's secrets nor the mirror can change the result, so they are not in the recipe.
    url, mirror = os.environ.get(f"COVCLUST_URL_{sha256}", url), os.environ.get("COVCLUST_MIRROR")
    kept = fetch(url, sha256, store, Path(mirror).expanduser() if mirror else None)
    ingest_file.run(path=str(kept), name=kept.name, options=options, series=series)
