"""Tickers in; dated series out, from a snapshot that is fetched first if it is not complete."""

from datetime import date
from pathlib import Path

from covclust.sources.checksums import sha256_of
from covclust.sources.source_data import SourceData
from covclust.sources.yahoo.fetching import fetch_snapshot
from covclust.sources.yahoo.options import Yahoo
from covclust.sources.yahoo.reading import read_snapshot
from covclust.stages.storage import log, save_source_data


def run(*, request: Yahoo, day: date, store: Path, series: Path) -> None:
    fetch_snapshot(request, store, day)
    snapshot = read_snapshot(request, store, day)
    for market, reason in snapshot.failed.items():
        log.warning("Yahoo Finance gave nothing for %s: %s", market, reason)
    checksums = {file.name: sha256_of(file) for file in snapshot.files}
    prices = snapshot.series.reindex(columns=list(request.tickers))
    save_source_data(
        SourceData(f"Yahoo Finance on {day}", prices, checksums, snapshot.notes, failed=snapshot.failed),
        series,
    )
