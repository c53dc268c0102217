"""Copy a study's results to where git keeps them."""

import shutil
from pathlib import Path

from covclust.core.errors import listing
from covclust.runs.outdated import keep_published
from covclust.stages.replacing import log, replacing


def run(*, results: list[Path], names: list[Path]) -> None:
    """`names` are the results' paths within the study's folder."""
    kept = []
    for result, name in zip(results, names, strict=True):
        built = result.parents[len(name.parts) - 1]
        published = built.parent / "published" / built.name / name
        published.parent.mkdir(parents=True, exist_ok=True)
        kept += keep_published(built, name.as_posix(), published)
        with replacing(published) as draft:
            shutil.copyfile(result, draft)
    if kept:
        names_kept = listing((copy.name for copy in kept), 5)
        log.warning(
            "Not known to be as covclust published it, so copied to %s: %s",
            built / "kept/published",
            names_kept,
        )
