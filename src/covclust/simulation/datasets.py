"""What is seen of the simulated paths at step t, in the paper's offline and online datasets."""

import numpy as np

from covclust.config.simulation import Simulation


def offline_lengths(settings: Simulation, t: int) -> np.ndarray:
    """How many values of each path of a group are seen."""
    return np.full(settings.paths_per_group, settings.length_at(t))


def online_lengths(settings: Simulation, t: int) -> np.ndarray:
    """How many values of each path of a group are seen: 0 until it arrives. Each lags a step more."""
    lag = np.maximum(np.arange(1, settings.paths_per_group + 1) - settings.online_paths, 0)
    arrived = lag <= (t - 1) // settings.arrival_every
    return np.where(arrived, settings.initial_length + settings.growth * (t - lag), 0)


def seen_increments(paths: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The increments of each path's first values, with NaN after them."""
    increments = np.diff(paths[: lengths.max()], axis=0)
    increments[np.arange(1, len(increments) + 1)[:, None] >= lengths] = np.nan
    return increments
