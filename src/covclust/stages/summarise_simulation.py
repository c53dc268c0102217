"""Every batch's tally in; the mean rates, and the H functions behind them, out."""

from pathlib import Path

from covclust.config.simulation import Simulation
from covclust.simulation.tables import result_tables
from covclust.stages.export import export
from covclust.stages.storage import load, load_tables, save


def run(
    *, batches: list[Path], settings: Simulation, synthetic: bool, tables: list[Path], csv: list[Path]
) -> None:
    """A batch lies in <experiment>/<case>/."""
    files = {name: [path for path in batches if path.parts[-3] == name] for name in settings.experiments}
    results = result_tables(settings, {name: map(load, paths) for name, paths in files.items()})
    for path in tables:
        save(results[path.stem], path)
    export(load_tables(tables), csv, synthetic)
