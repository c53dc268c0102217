"""Copy a study's results to where git keeps them."""

import shutil
from pathlib import Path


def run(*, results: list[Path], built: Path, published: Path) -> None:
    for result in results:
        copy = published / result.relative_to(built)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(result, copy)
