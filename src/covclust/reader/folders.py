"""Name the series that go by their files' names, where files in several folders share a name."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from covclust.core.errors import listing
from covclust.reader.reading import Reading
from covclust.reader.values.date_numbers import number_form
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.words import composed


def own_name(file: Path) -> str:
    return composed(Path(re.sub(r"\.(gz|zip|bz2|xz)$", "", file.name)).stem)


def name_by_folders(parts: dict[str, Reading], keep: str | None, reading: Reading) -> None:
    """Files of one name are pieces of a series, unless they differ on a date. `parts` go by their paths."""
    lone = {path: part for path, part in parts.items() if part.listed == [own_name(Path(path))]}
    names = dict(zip(lone, _differing(list(map(Path, lone))), strict=True))
    sharing = defaultdict(list)
    for path, part in lone.items():
        sharing[part.listed[0]].append(path)
    if keep and len(sharing) > 1 and not _dates(sharing):
        return  # the files' names tell the series apart, and one folder corrects another
    sharing_folders = [paths for paths in sharing.values() if len({names[path] for path in paths}) > 1]
    if any(_contradict([lone[path].series for path in paths]) for paths in sharing_folders):
        reading.understood.append("Files share a name, so the part of its path that differs names a series.")
        for path, part in lone.items():
            part.rename({part.listed[0]: names[path]})
        return
    for paths in sharing_folders:
        reading.warn(
            f"{listing(paths, most=3)} were joined into one series, since they share a name and differ on no "
            "date. If they are several instruments, give each file its own name."
        )


def _differing(files: list[Path]) -> list[str]:
    """Each path without the levels that all share, or that are dates, as in 2019/AAPL.csv."""
    paths = [[*map(composed, file.parent.parts), own_name(file)] for file in files]
    if len({len(path) for path in paths}) == 1:
        levels = [level for level in zip(*paths, strict=True) if len(set(level)) > 1 and not _dates(level)]
        paths = [[level[place] for level in levels] for place in range(len(paths))]
    return ["/".join(path) for path in paths]


def _dates(texts: Iterable[str]) -> bool:
    """Tickers may be numbers too, so only a year or what starts with one counts."""
    return all(spelling(text) or number_form([text]) in ("year", "YYYYMM", "YYYYMMDD") for text in texts)


def _contradict(pieces: list[pd.DataFrame]) -> bool:
    values = pd.concat([piece.iloc[:, 0] for piece in pieces if len(piece)] or [pd.Series()]).groupby(level=0)
    return bool((values.max() > values.min()).any())
