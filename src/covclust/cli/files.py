"""The file that a command reads, and the places that it writes to."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from covclust.cli.parser import as_flags
from covclust.core.errors import InputError
from covclust.reader.options import ReadOptions
from covclust.reader.paths import matching_files
from covclust.reader.read import read_file
from covclust.reader.reading import Reading, condensed


def say(*lines: str) -> None:
    """Notes go to standard error, so that standard output holds only the table."""
    for line in lines:
        print(line, file=sys.stderr)


def read_given(options: Namespace, *, dates_required: bool) -> Reading:
    given = ReadOptions.checked({name: getattr(options, name) for name in ReadOptions.model_fields})
    reading = read_file(options.file, given, dates_required=dates_required)
    say(
        *map(as_flags, reading.account()),
        *(f"Warning: {as_flags(line)}" for line in condensed(reading.warnings)),
    )
    return reading


def check_outputs(source: str, *outputs: Path | None) -> None:
    """Refuse, before any work, a place that cannot be written or that holds the user's data."""
    given = [path for path in outputs if path]
    for path in given:
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{path} cannot be written. Name a file in a folder that exists.")
        if path.exists() and any(map(path.samefile, matching_files(source))):
            raise InputError(f"{path} is a file being read, and would be overwritten. Choose another name.")
    if len({path.resolve() for path in given}) < len(given):
        raise InputError(f"{given[0]} is named for two outputs. Give each its own file.")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None
    say(f"Wrote {path}.")


def emit(text: str, path: Path | None) -> None:
    if path is None:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
        return
    with writing(path):
        path.write_bytes(text.encode())
