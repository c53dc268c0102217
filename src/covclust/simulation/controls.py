"""Two controls of the paper's experiment: its measure without log*, and groups that do not differ.

The online dataset has fewer paths, and the best match of clusters to groups flatters a small sample. On
identical groups, that is all that the online algorithm's lead can come from.
"""

from collections.abc import Iterator

import numpy as np

from covclust.config.simulation import IDENTICAL_GROUPS, NO_LOG, READINGS, Simulation
from covclust.core.progress import tracked
from covclust.simulation import monte_carlo
from covclust.simulation.experiment import growing_matrices
from covclust.simulation.sampling import sampler

KEYS = ["control", "t", "measure", "row_order", "dataset", "algorithm"]


def scores(settings: Simulation, case: str, repetitions: range) -> Iterator[monte_carlo.Score]:
    """The seeds are the simulation's, so `plain` gets its paths. Identical groups copy its middle one's H."""
    hursts = monte_carlo.hurst_functions(settings, case, settings.length)
    samplers = [sampler(hurst, settings.sampler) for hurst in hursts]
    controls = {
        NO_LOG: (samplers, ("plain",)),
        IDENTICAL_GROUPS: ([samplers[len(samplers) // 2]] * len(samplers), READINGS),
    }
    fewer_steps = settings.model_copy(update={"at": settings.control_times})
    for control, (draws, measures) in controls.items():
        for repetition in tracked(repetitions, f"Simulating the {case} case, {control}"):
            generator = monte_carlo.seeded(settings, case, repetition)
            paths = np.hstack([draw(settings.paths_per_group, generator) for draw in draws])
            orders = monte_carlo.row_orders(paths.shape[1], generator)
            for measure in measures:
                for t, dataset, seen, d in growing_matrices(fewer_steps, paths, measure):
                    own = monte_carlo.ALGORITHMS[dataset][:1]
                    for name, order in orders.items():
                        for score in monte_carlo.mistakes(settings, d, measure, own, seen, order):
                            yield control, t, measure, name, dataset, *score
