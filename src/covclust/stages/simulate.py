"""Run batches of repetitions of the simulation's experiments."""

from pathlib import Path

from covclust.config.simulation import Experiment, Simulation
from covclust.simulation.tables import tally
from covclust.stages.storage import save


def run(*, settings: dict[Experiment, Simulation], case: str, rates: list[Path]) -> None:
    """Each experiment's file is named after its first and last repetition."""
    for (experiment, design), path in zip(settings.items(), rates, strict=True):
        first, last = map(int, path.stem.split("-"))
        save(tally(design, experiment, case, range(first, last + 1)), path)
