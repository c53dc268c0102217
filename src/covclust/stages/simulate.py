"""Run a batch of the simulation's repetitions."""

from pathlib import Path

from covclust.config.simulation import Simulation
from covclust.simulation.experiment import run_repetitions
from covclust.stages.storage import save


def run(*, settings: Simulation, case: str, first: int, last: int, rates: Path) -> None:
    save(run_repetitions(settings, case, range(first, last + 1)), rates)
