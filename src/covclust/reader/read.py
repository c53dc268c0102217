"""Read dated series from a file, or from the files that a glob matches."""

import logging
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal

import pandas as pd

from covclust.core.errors import InputError, errors_about, listing
from covclust.reader import limits
from covclust.reader.folders import name_by_folders, own_name
from covclust.reader.formats.load import load_sheets
from covclust.reader.formats.separator import separator_of_series
from covclust.reader.layouts.join import join
from covclust.reader.layouts.remarks import when
from covclust.reader.layouts.sheets import read_sheets
from covclust.reader.options import ReadOptions
from covclust.reader.paths import Paths, described, matching_files
from covclust.reader.reading import Note, Reading, condensed
from covclust.reader.values.signs import check_codes, check_signs
from covclust.reader.values.words import TOTAL, fold

__all__ = ["Reading", "read_file", "read_series"]
_NO_VALUES = Note("", "Left out, since it holds no values.")


def read_series(
    path: Paths,
    *,
    sheet: str | None = None,
    dayfirst: bool | None = None,
    decimal: Literal[".", ","] | None = None,
    value: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    layout: Literal["wide", "long", "transposed"] | None = None,
    header_row: int | None = None,
    date_column: str | None = None,
    date_format: str | None = None,
    name_column: str | None = None,
    missing: str | None = None,
    duplicates: Literal["first", "last"] | None = None,
    timezone: str | None = None,
    signs: Literal["keep", "drop"] | None = None,
) -> pd.DataFrame:
    """Read a vendor's export as it was saved: ascending dates down the rows, and a float column a series.

    `path` is a CSV or other text table, a workbook, a Parquet, Feather or Stata file, or a glob or list of
    them. Times of day are kept if a series changes within a day. A UCR or .ts file has no dates: its rows
    are numbered, and its class labels are in ``.attrs["classes"]``.

    Each keyword overrides a guess, and is needed only when an `InputError` or a warning asks for it. The
    logger "covclust" is told what was understood and left out at level INFO, and what looks wrong at WARNING.

    Args:
        sheet: The name of the workbook's sheet to read.
        dayfirst: Whether 01/02/2020 is 1 February (True) or 2 January.
        decimal: The decimal mark.
        value: The field to take from a long or multi-field file. By default, the (adjusted) close.
        encoding: The encoding of a text file, such as "cp1250".
        separator: What parts the cells: one character, "tab" or "space".
        layout: A column a series ("wide"), a row an observation ("long"), or a row a series.
        header_row: The row, from 1, where the header starts.
        date_column: The header or letter of the column of dates.
        date_format: How dates are written, in the codes of `strptime`.
        name_column: The header or letter of a long file's series names.
        missing: More words or numbers that mean no value, split by "|".
        duplicates: Which of a date's differing values to keep, in the order of the file.
        timezone: The zone of a timestamp's day and time, such as "Europe/Berlin" or "UTC+2".
        signs: Whether minus signs are meant ("keep"), or are flags, as in CRSP's prices ("drop").

    >>> import pathlib, tempfile
    >>> text = "Spreads\\nDatum;Chile;Peru\\n28.02.2020;1.071,5;#N/A\\n31.01.2020;48;52,25\\n"
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export = pathlib.Path(folder, "export.csv")
    ...     _ = export.write_text(text)
    ...     read_series(export)  # doctest: +NORMALIZE_WHITESPACE
                 Chile   Peru
    date
    2020-01-31    48.0  52.25
    2020-02-28  1071.5    NaN
    """
    keywords = {name: given for name, given in locals().items() if name != "path"}
    reading = read_file(path, ReadOptions.checked(keywords))
    log = logging.getLogger("covclust")
    for line in reading.account():
        log.info("%s", line)
    for line in condensed(reading.warnings):
        log.warning("%s: %s", described(path), line)
    if reading.classes:
        reading.series.attrs["classes"] = reading.classes
    return reading.series


def read_file(path: Paths, options: ReadOptions, *, dates_required: bool = True) -> Reading:
    """The series in a file or glob, with the account of them."""
    files, subject = matching_files(path), described(path)
    with errors_about(subject):
        limits.check(len(files), limits.SERIES, "files")
    if len(files) == 1:
        reading = _read_one(files[0], options, dates_required)
    else:
        reading = _read_several(files, subject, options, dates_required)
    _settle_index(reading)
    return reading


def _read_several(files: list[Path], subject: str, options: ReadOptions, dates_required: bool) -> Reading:
    folder = os.path.commonpath([file.absolute() for file in files])
    parts = {os.path.relpath(file, folder): _read_part(file, options, dates_required) for file in files}
    indexes = {name: part.series.index for name, part in parts.items() if len(part.series)}
    undated = [name for name, index in indexes.items() if not isinstance(index, pd.DatetimeIndex)]
    if not indexes:
        raise InputError(f"{subject}: none of its {len(files):,} files holds a value. Export them again.")
    if 0 < len(undated) < len(indexes):
        raise InputError(f"{subject}: found no dates in {listing(undated)}. Leave it out, or read it alone.")
    for name in undated:
        _name_after(Path(name), parts[name])
    reading = Reading(files=files)
    reading.understood = condensed(
        Note("", " ".join(part.understood), name) for name, part in parts.items() if part.understood
    )
    for name, part in parts.items():
        reading.dropped += [replace(note, file=name) for note in part.dropped]
        reading.warnings += [replace(note, file=name) for note in part.warnings]
    reading.sheet = listing(dict.fromkeys(part.sheet for part in parts.values() if part.sheet))
    if not undated:
        name_by_folders(parts, options.duplicates, reading)
    with errors_about(subject):
        join(parts, options.duplicates, reading)
    return reading


def _name_after(file: Path, part: Reading) -> None:
    """With no dates, series of one name in several files cannot be pieces of one."""
    own = (file.parent / own_name(file)).as_posix()
    part.rename({name: f"{own} {name}" if len(part.listed) > 1 else own for name in part.listed})


def _read_part(file: Path, options: ReadOptions, dates_required: bool) -> Reading:
    """A download that found nothing leaves a file with no values, which does not stop the others."""
    try:
        return _read_one(file, options, dates_required)
    except InputError:
        with suppress(InputError):
            if not file.stat().st_size or _holds_no_values(file, options):
                return Reading(listed=[own_name(file)], warnings=[_NO_VALUES])
        raise


def _holds_no_values(file: Path, options: ReadOptions) -> bool:
    for sheet in load_sheets(file, options, separator_of_series)[0].values():
        is_unsplit = sheet.width == 1 and sheet.matches("[0-9]").any()
        has_numbers = sheet.matches(r"^\D{0,3}[0-9][^A-Za-z]*$")[1:].any()
        if is_unsplit or has_numbers or sheet.unsaved_formulas:
            return False
    return True


def _read_one(file: Path, options: ReadOptions, dates_required: bool) -> Reading:
    with errors_about(file):
        sheets, description = load_sheets(file, options, separator_of_series)
        reading = read_sheets(sheets, options, own_name(file), dates_required)
        _tidy(reading)
    check_signs(options.signs, reading)
    check_codes(reading)
    _check_totals(reading)
    reading.files = [file]
    reading.understood.insert(0, f"The file is {description}.")
    return reading


def _check_totals(reading: Reading) -> None:
    """Total is a company too, so the numbers must bear the name out."""
    series = reading.series
    for name in (name for name in series.columns if fold(name) in TOTAL and len(series.columns) > 2):
        own, others = series[name].dropna(), series.drop(columns=name)[series[name].notna()]
        errors = ((own - whole).abs().sum() for whole in (others.sum(axis=1), others.mean(axis=1).fillna(0)))
        if min(errors) < 0.01 * own.abs().sum():
            reading.warn("It is the sum or mean of the other series. If it is not wanted, delete it.", name)


def _tidy(reading: Reading) -> None:
    """Put the series in their promised form, without those that turned out to hold nothing."""
    series = reading.series
    reading.listed = reading.listed or list(series.columns)
    empty = series.columns[series.isna().all()]
    if len(empty) == len(series.columns):
        raise InputError("all its values are missing. Check it, and the options `value` and `missing`.")
    for name in empty:
        reading.drop("Left out, since all its values are missing.", name)
        reading.other_names.pop(name, None)
    series = series.drop(columns=empty)
    if isinstance(series.index, pd.DatetimeIndex):
        series = series.set_axis(series.index.as_unit("us").rename("date"))
    reading.series = series.sort_index()


def _settle_index(reading: Reading) -> None:
    """Keep the times of day only if some series changes within a day."""
    series, index = reading.series, reading.series.index
    if not isinstance(index, pd.DatetimeIndex):
        reading.series, span = series.reset_index(drop=True), f"{len(series):,} rows"
    else:
        days = series.groupby(index.normalize())
        is_timed = not index.is_normalized and (days.max() > days.min()).any(axis=None)
        if not (is_timed or index.is_normalized):
            reading.series = series = days.first()
        first, last = map(when, series.index[[0, -1]])
        span = f"{len(series):,} {'times' if is_timed else 'dates'}, from {first} to {last}"
        if is_timed and len(reading.zones) > 1.1 * days.ngroups + 1:
            reading.warn(
                "The timestamps are in several zones, and each keeps its own clock. To line them up, set the "
                "option `timezone` to UTC."
            )
    reading.understood.append(f"Found {len(series.columns):,} series on {span}.")
