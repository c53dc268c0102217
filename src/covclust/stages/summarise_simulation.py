"""Every batch's tally in; the mean rates, and the H functions behind them, out."""

from pathlib import Path

from covclust.config.simulation import Simulation
from covclust.jobs.storage import load, save
from covclust.simulation.tables import result_tables


def run(*, batches: list[Path], settings: Simulation, **outputs: Path) -> None:
    """A batch lies in <experiment>/<case>/. `outputs` are named after the tables."""
    files = {name: [path for path in batches if path.parts[-3] == name] for name in settings.experiments}
    tables = result_tables(settings, {name: map(load, paths) for name, paths in files.items()})
    for name, path in outputs.items():
        save(tables[name], path)
