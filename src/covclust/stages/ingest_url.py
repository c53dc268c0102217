"""A URL in; dated series out. The download is no rule's output, so Snakemake never deletes it."""

from pathlib import Path

from covclust.reader.options import ReadOptions
from covclust.sources.download import fetch
from covclust.stages import ingest_file


def run(
    *, url: str, sha256: str, options: ReadOptions, store: Path, mirror: Path | None = None, series: Path
) -> None:
    kept = fetch(url, sha256, store, mirror and mirror.expanduser())
    ingest_file.run(path=str(kept), name=kept.name, options=options, series=series)
