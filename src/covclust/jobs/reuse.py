"""Find the outputs of a job that a variant's base has already run.

Two jobs do the same work if their code, settings and data are the same, and so are the bytes of their inputs.
"""

import hashlib
import json
import os
import re
from pathlib import Path
from typing import Any

from covclust.jobs.naming import flat
from covclust.jobs.stamps import Stamp, read_stamp

#: A variable with the folders in which each base may have been built, as JSON. No result depends on it.
BASES = "COVCLUST_BASES"


def work_of(recipe: dict[str, Any], inputs: dict[str, str]) -> str:
    """A checksum of what a job does, whatever its study is called. `inputs` has each input's checksum."""
    work = {key: value for key, value in recipe.items() if key not in ("after", "stamps", "written")}
    for part in ("inputs", "outputs"):
        work[part] = {
            name: [(_in_study("", file, recipe), inputs.get(file)) for file in flat({name: files})]
            for name, files in recipe[part].items()
        }
    return hashlib.sha256(json.dumps(work).encode()).hexdigest()


def done_before(recipe: dict[str, Any], stamp: Stamp) -> dict[str, tuple[Path, str]]:
    """For each output, the file and checksum of a base that has done this work. Empty if none has."""
    for base, folders in json.loads(os.environ.get(BASES) or "{}").items():
        for folder in folders:
            stamps, copies = Path(folder, _in_study(base, recipe["stamps"], recipe)), {}
            for output in flat(recipe["outputs"]):
                theirs = read_stamp(stamps, file := _in_study(base, output, recipe))
                same_work = theirs and (theirs.work, theirs.fetched) == (stamp.work, stamp.fetched)
                if not (theirs and same_work and theirs.describes(Path(folder, file))):
                    break
                copies[output] = Path(folder, file), theirs.content
            else:
                return copies
    return {}


def _in_study(name: str, path: str, recipe: dict[str, Any]) -> str:
    """The path that one of the recipe's files has in the study of another name."""
    own = re.escape(Path(recipe["stamps"]).parents[1].name)
    return re.sub(rf"\b(data/interim|reports)/{own}/", lambda found: f"{found[1]}/{name}/", path, count=1)
