"""A seed in; invented series for the sheet's markets out."""

from pathlib import Path

from covclust.config.fields import Kind, StudyFrequency, Unit
from covclust.series.units import conversion, standard_unit
from covclust.sources.source_data import SourceData
from covclust.sources.synthetic import synthetic_series
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import save_source_data


def run(
    *,
    sheet: Path,
    holds: tuple[Kind, Unit | None],
    seed: int,
    series: Path,
    frequency: StudyFrequency = "monthly",
) -> None:
    markets, (kind, unit) = load_sheet(sheet), holds
    invented = synthetic_series(kind, markets.groups, markets.markets, seed, daily=frequency != "monthly")
    scale = conversion(standard_unit(kind), unit) if unit else 1
    save_source_data(SourceData(f"synthetic (seed {seed})", invented * scale), series)
