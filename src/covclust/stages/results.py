"""Load what the report's stages show."""

from pathlib import Path

from covclust.config.context import Context
from covclust.names.sheet import MarketsSheet
from covclust.report.results import Results
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import load_tables


def load_results(context: Context, tables: list[Path], sheet: Path | None) -> Results:
    markets = load_sheet(sheet) if sheet else MarketsSheet([], {}, {})
    return Results(context, load_tables(tables), markets)
