"""Copy a study's results to where git keeps them."""

import shutil
from pathlib import Path


def run(*, results: list[Path], names: list[Path]) -> None:
    """`names` are the results' paths within the study's folder."""
    for result, name in zip(results, names, strict=True):
        built = result.parents[len(name.parts) - 1]
        copy = built.parent / "published" / built.name / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(result, copy)
