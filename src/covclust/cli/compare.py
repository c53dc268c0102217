"""`covclust compare`: what differs between studies that have been built."""

import re
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path

from covclust.cli.files import emit, writing
from covclust.core.errors import InputError, listing
from covclust.jobs.naming import slug
from covclust.report.comparison.account import account
from covclust.report.comparison.files import PAGE, SIGNATURE, files
from covclust.runs.freshness import with_freshness
from covclust.runs.startup import shown
from covclust.runs.stored import REPORTS, folder_of, holds_results, read_provenance, read_study
from covclust.study.differences import Built, Difference

_LONGEST_FOLDER = 100


def run(options: Namespace) -> None:
    given = [options.base, *options.others]
    folders = list(map(folder_of, given))
    names = _names(given, folders)
    base, *others = map(_study, folders, names)
    differences = [Difference.between(base, other) for other in others]
    texts = files(base, differences)
    out = options.out or _usual_folder(names)
    _prepare(out, list(texts))
    try:
        emit(None, [account(base, differences)])
    finally:  # as in `covclust compare a b | head`
        with ExitStack() as drafts:  # None takes its place until all are written.
            for name, text in texts.items():
                drafts.enter_context(writing(out / name)).write_text(text, "utf-8", newline="")


def _study(folder: Path, name: str) -> Built:
    provenance = read_provenance(folder)
    return with_freshness(read_study(folder, name, provenance), folder, provenance)


def _names(given: list[str], folders: list[Path]) -> list[str]:
    """Short names that tell the studies apart."""
    places = [folder.resolve() for folder in folders]
    if twice := [name for name, place in zip(given, places, strict=True) if places.count(place) > 1]:
        raise InputError(f"{twice[0]} and {twice[1]} are the same folder. Name different studies.")
    lasts = [place.name for place in places]
    short = [
        place.name
        if lasts.count(place.name) == 1 and not folder.is_relative_to(REPORTS)
        else folder.as_posix().removeprefix(f"{REPORTS}/")
        for folder, place in zip(folders, places, strict=True)
    ]
    return short if len(set(short)) == len(short) else given


def _usual_folder(names: list[str]) -> Path:
    plain = "-vs-".join(re.sub(r"[^\w.-]+", "-", name).strip(".-") for name in names)
    return REPORTS / "comparisons" / (plain if len(plain.encode()) <= _LONGEST_FOLDER else slug(plain))


def _prepare(out: Path, names: list[str]) -> None:
    """Make the folder. Only an earlier comparison's files may be replaced."""
    try:
        if study := next(filter(holds_results, [out.resolve(), out.resolve().parent]), None):
            raise InputError(f"{shown(study)} holds a study's own results. Give --out a folder outside it.")
        there = [name for name in names if (out / name).exists()]
        if there and not (PAGE in there and SIGNATURE.encode() in (out / PAGE).read_bytes()):
            raise InputError(
                f"{out} has {listing(there)} already, and is no comparison. Give --out another folder."
            )
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out} cannot be written: {error.strerror}. Give --out another folder.") from None
