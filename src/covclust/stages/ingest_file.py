"""A user's file, or a glob of them, in; dated series out."""

from pathlib import Path

from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file
from covclust.reader.reading import condensed
from covclust.sources.checksums import sha256_of
from covclust.sources.source_data import SourceData
from covclust.stages.storage import log, save_source_data


def run(*, path: str, name: str, options: ReadOptions, series: Path) -> None:
    reading = read_file(path, options)
    warnings = condensed(reading.warnings)
    for line in reading.account() + warnings:
        log.info(line)
    # Files of one name in several folders keep the part of their path that tells them apart.
    common = next(f for f in reading.files[0].absolute().parents if _holds_all(f, reading.files))
    checksums = {file.absolute().relative_to(common).as_posix(): sha256_of(file) for file in reading.files}
    source_data = SourceData(
        name,
        reading.series,
        checksums,
        dropped=list(map(str, reading.dropped)),
        percent=sorted(reading.percent),
        other_names=reading.other_names,
        warnings=warnings,
        sheet=reading.sheet,
    )
    save_source_data(source_data, series)


def _holds_all(folder: Path, files: list[Path]) -> bool:
    return all(file.absolute().is_relative_to(folder) for file in files)
