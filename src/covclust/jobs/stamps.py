"""The stamp of a job's output: the recipe that made it, and the checksum of what the job wrote.

Dates can tell neither, since a copy of the folder has new ones.
"""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from covclust.jobs.naming import slug
from covclust.sources.checksums import sha256_of


class Stamp(NamedTuple):
    recipe: str  # its checksum
    fetched: str  # the checksums of the files that the job may have had to fetch
    work: str = ""  # as `reuse.work_of` gives it; empty if no job ran
    content: str = ""

    def describes(self, file: Path) -> bool:
        return file.is_file() and sha256_of(file) == self.content


def read_stamp(folder: str | Path, file: str) -> Stamp | None:
    """None for a file that has none, or whose stamp is not one of this release."""
    with suppress(OSError, TypeError, ValueError):
        return Stamp._make(Path(folder, slug(file)).read_text(encoding="ascii").split("\n"))
    return None


def write_stamp(folder: str, file: str, stamp: Stamp) -> None:
    """Each file has its own, because which rule makes it can depend on the config."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    draft = Path(folder, f".{slug(file)}")
    draft.write_text("\n".join(stamp), encoding="ascii")
    draft.replace(Path(folder, slug(file)))
