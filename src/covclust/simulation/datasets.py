"""What is seen of the simulated paths at step t, in the paper's offline and online datasets."""

import numpy as np

from covclust.config.simulation import Simulation


def lengths_seen(settings: Simulation, t: int, group_size: int) -> dict[str, np.ndarray]:
    """For each dataset, how many values of each path are seen, group by group.

    Online, a path has none until it arrives, and each newcomer lags a step more than the last.
    """
    places = np.tile(np.arange(1, group_size + 1), len(settings.h))
    lag = np.maximum(places - settings.online_paths, 0)
    arrived = lag <= (t - 1) // settings.arrival_every
    return {
        "offline": np.full(len(places), settings.length_at(t)),
        "online": np.where(arrived, settings.initial_length + settings.growth * (t - lag), 0),
    }


def seen_increments(paths: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The increments of the first values of each path that has arrived, with NaN after them."""
    increments = np.diff(paths[: lengths.max()].compress(lengths > 0, axis=1), axis=0)
    increments[np.arange(1, len(increments) + 1)[:, None] >= lengths[lengths > 0]] = np.nan
    return increments
