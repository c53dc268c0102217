"""The files that a command reads, and the places that it writes to."""

import csv
import io
import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from covclust.cli.parser import as_flags
from covclust.core.errors import InputError, listing
from covclust.reader.options import ReadOptions
from covclust.reader.paths import matching_files
from covclust.reader.read import read_file
from covclust.reader.reading import Reading, condensed
from covclust.report.spreadsheet import csv_text
from covclust.stages.storage import replacing

_PICTURES = (".png", ".pdf", ".svg")
#: A table with any other ending than these, .tsv and .parquet is written as CSV.
_NOT_WRITTEN = (
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".numbers", ".feather", ".arrow", ".ipc", ".orc", ".pq"),
    *(".dta", ".sav", ".sas7bdat", ".mat", ".rds", ".rdata", ".npy", ".npz", ".pkl", ".pickle", ".h5"),
    *(".hdf5", ".nc", ".db", ".sqlite", ".json", ".jsonl", ".xml", ".yaml", ".yml", ".html", ".htm", ".md"),
    *(".tex", ".docx", ".gz", ".bz2", ".xz", ".zst", ".zip", ".tar", ".7z", ".jpg", ".jpeg", *_PICTURES),
)
_CELLS_AT_ONCE = 1_000_000  # bounds the memory that a table takes as text

_recordings: list[list[str]] = []


def say(*lines: str, record: bool = True) -> None:
    """Notes go to standard error, so that standard output holds only the table."""
    for line in lines:
        print(line, file=sys.stderr)
    for said in _recordings if record else ():
        said += lines


@contextmanager
def recording() -> Iterator[list[str]]:
    """A list that gains each line that is said."""
    _recordings.append([])
    try:
        yield _recordings[-1]
    finally:
        _recordings.pop()


def read_input(options: Namespace, *, dates_required: bool) -> Reading:
    given = ReadOptions.checked({name: getattr(options, name) for name in ReadOptions.model_fields})
    reading = read_file(options.files, given, dates_required=dates_required)
    say(
        *map(as_flags, reading.account()),
        *(f"Warning: {as_flags(line)}" for line in condensed(reading.warnings)),
    )
    return reading


def check_outputs(
    sources: list[str],
    *tables: Path | None,
    picture: Path | None = None,
    page: Path | None = None,
    also_read: Path | None = None,
) -> None:
    """Refuse, before any work, a place or a format that cannot be written, and the user's own data."""
    given = [path for path in (*tables, picture, page) if path]
    others = [also_read] if also_read and also_read.exists() else []
    for path in given:
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{path} cannot be written. Name a file in a folder that exists.")
        if path.exists() and any(map(path.samefile, [*matching_files(sources), *others])):
            raise InputError(f"{path} is a file being read, and would be overwritten. Choose another name.")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{path} is write-protected. Choose another name.")
        if [other.resolve() for other in given].count(path.resolve()) > 1:
            raise InputError(f"{path} is named for two outputs. Give each its own file.")
        if path in tables and path.suffix.lower() in _NOT_WRITTEN:
            raise InputError(
                f"{path}: a table cannot be written as {path.suffix}. End its name in .csv, which "
                "spreadsheets open, or in .tsv or .parquet."
            )
    if page and page.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{page}: the report is a web page. End its name in .html.")
    if picture and picture.suffix.lower() not in _PICTURES:
        raise InputError(f"{picture}: end the picture's name in one of {listing(_PICTURES)}.")


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """Where to write, so that a write that fails leaves the file that was there."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device, which must not be replaced
            yield path
        else:
            with replacing(path.resolve()) as draft:  # resolved, so that a link stays a link
                draft.touch()
                if path.exists():
                    shutil.copymode(path, draft)
                yield draft
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"{path} cannot be written: {cause}. Choose another place.") from None
    say(f"Wrote {path}.")


def save_picture(draw: Callable[[], Any], path: Path) -> None:
    from covclust.report.figures.style import use_style, write  # matplotlib is slow to import

    use_style()
    figure = draw()
    with writing(path) as draft:
        write(figure, draft)


def write_table(path: Path | None, table: pd.DataFrame, float_format: str = "%.10g") -> None:
    """The columns of a table, in the format that the name asks for. With no path, to standard output."""
    _write(path, table, [csv_text(table, float_format)], index=False)


def write_exact(path: Path | None, table: pd.DataFrame) -> None:
    """The same for a table of numbers, with its index and every digit."""
    _write(path, table, exact_csv(table), index=True)


def _write(path: Path | None, table: pd.DataFrame, as_csv: Iterable[str], index: bool) -> None:
    if path and path.suffix.lower() == ".parquet":
        if repeated := listing(table.columns[table.columns.duplicated()]):
            raise InputError(f"{path}: Parquet cannot hold two columns named {repeated}. Write a .csv file.")
        with writing(path) as draft:
            table.to_parquet(draft, index=index)
    else:
        emit(path, map(_with_tabs, as_csv) if path and path.suffix.lower() == ".tsv" else as_csv)


def _with_tabs(text: str) -> str:
    with io.StringIO() as tabbed:
        csv.writer(tabbed, delimiter="\t", lineterminator="\n").writerows(csv.reader(io.StringIO(text)))
        return tabbed.getvalue()


def exact_csv(table: pd.DataFrame) -> Iterator[str]:
    """The index and every digit of the values, a few rows at a time."""
    yield csv_text(table[:0].rename_axis(table.index.name or "step").reset_index(allow_duplicates=True))
    # Made text as a whole, or a part that holds only midnights would lose its times.
    labels, values = table.index.astype(str), table.to_numpy(float)
    if table.index.dtype.kind not in "Mi":
        labels = labels.map(lambda name: csv_text(pd.DataFrame(columns=[name])).removesuffix("\n"))
    rows = _CELLS_AT_ONCE // table.shape[1] + 1
    for part in (slice(first, first + rows) for first in range(0, len(table), rows)):
        # Several times as quick as pandas, which writes the same digits.
        lines = (",".join(map(repr, row)).replace("nan", "") for row in values[part].tolist())
        yield "".join(map("{},{}\n".format, labels[part].tolist(), lines))


def emit(path: Path | None, parts: Iterable[str]) -> None:
    if path is None:
        sys.stdout.buffer.writelines(part.encode() for part in parts)
        sys.stdout.flush()
        return
    with writing(path) as draft, draft.open("wb") as file:
        file.writelines(part.encode() for part in parts)
