"""How stages hand their results on: Parquet files, each written whole or not at all."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from covclust.sources.source_data import SourceData
from covclust.stages.replacing import log, replacing


def save(table: pd.DataFrame, path: Path, **keys: str) -> None:
    """Write a table, with a leading column for each of `keys`."""
    with replacing(path) as draft:
        table.assign(**keys)[[*keys, *table.columns]].to_parquet(draft)


def save_text(text: str, path: Path) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="")


def load(path: Path) -> pd.DataFrame:
    return pd.read_parquet(path)


def save_source_data(source_data: SourceData, path: Path) -> None:
    series = source_data.series.copy()
    series.attrs = {key: value for key, value in vars(source_data).items() if key != "series"}
    log.info("%s: %d series on %d dates", source_data.name, series.shape[1], len(series))
    with replacing(path) as draft:
        series.to_parquet(draft)


def load_source_data(path: Path) -> SourceData:
    series = load(path)
    details, series.attrs = series.attrs, {}  # left in place, pandas would copy them at every step
    return SourceData(series=series, **details)


def source_files(series: Iterable[Path]) -> list[dict[str, str]]:
    """The files that these series were read from, as provenance.json lists them."""
    return [
        {"source": source_data.name, "file": file, "sha256": checksum}
        for source_data in map(load_source_data, series)
        for file, checksum in source_data.checksums.items()
    ]


def load_tables(paths: Iterable[Path]) -> dict[str, pd.DataFrame]:
    """Tables by their file's name. Files of one name, from several jobs, are stacked in order."""
    parts = defaultdict(list)
    for path in paths:
        parts[path.stem].append(load(path))
    return {name: stacked(tables) for name, tables in parts.items()}


def stacked(tables: list[pd.DataFrame]) -> pd.DataFrame:
    # An empty table has no column types, and would blur those of the others.
    return pd.concat([table for table in tables if len(table)] or tables[:1], ignore_index=True)
