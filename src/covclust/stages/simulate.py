"""Run a batch of repetitions of one of the simulation's experiments."""

from pathlib import Path

from covclust.config.simulation import Experiment, Simulation
from covclust.jobs.storage import save
from covclust.simulation.tables import tally


def run(
    *,
    settings: Simulation,
    experiment: Experiment,
    case: str,
    first: int,
    last: int,
    rates: Path,
) -> None:
    save(tally(settings, experiment, case, range(first, last + 1)), rates)
