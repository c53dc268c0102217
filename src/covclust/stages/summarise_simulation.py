"""Every repetition's rates in; their means, and the H functions behind them, out."""

from pathlib import Path

from covclust.config.simulation import Simulation
from covclust.simulation.experiment import hurst_curves, summarise
from covclust.stages.storage import load, save


def run(*, batches: list[Path], settings: Simulation, simulation: Path, hurst: Path) -> None:
    save(summarise([load(path) for path in batches]), simulation)
    save(hurst_curves(settings), hurst)
