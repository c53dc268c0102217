"""Load what the report's stages show."""

from pathlib import Path

from covclust.config.context import Context
from covclust.names.sheet import MarketsSheet, read_sheet
from covclust.report.results import Results
from covclust.stages.storage import load_tables


def load_results(context: Context, tables: list[Path], sheet: Path | None) -> Results:
    markets = read_sheet(sheet, context.truths) if sheet else MarketsSheet([], {}, {})
    return Results(context, load_tables(tables), markets)
