"""The angular likelihood: how well each H explains the direction of a block of increments, whatever its size.

This is the definition, written to be read. `kernels/roughness.py` computes the same, faster.

A move is an increment that is neither missing nor zero. A zero is taken for a stale quote, which the next
move makes up for, so zeros are closed up. A missing increment is lost, so it breaks the series.
"""

import math
from functools import cache

import numpy as np

#: Rows in a block, and rows from the start of one block to that of the next.
BLOCK, STRIDE = 30, 6
#: The grid that is scored is H = sin(angle)^2, from 0.01 to 0.99. It is finest where scores bend most.
ANGLES = np.linspace(math.asin(0.1), math.acos(0.1), 16)
#: The degrees of freedom of Student's t, the law taken for the errors of prediction.
FREEDOM = 12.0
#: The mean size of a draw from that law.
MEAN_SIZE = math.sqrt(FREEDOM / math.pi) * math.gamma((FREEDOM - 1) / 2) / math.gamma(FREEDOM / 2)
#: A move over so many times the mean size of its block's others (4 standard deviations) may be a shock.
SHOCK = 4 * math.sqrt(math.pi / 2)
#: What a block's score pays for calling it one.
SHOCK_COST = 1.0
#: Blocks more than so many bandwidths from a time have no weight.
REACH = 5.0


@cache
def predictors() -> np.ndarray:
    """[k, j, H]: the weight of the move j rows back in the error of a prediction from the last k moves.

    The moves are taken as fractional Gaussian noise, under which each such error has variance 1.
    """
    lag, power = abs(np.arange(BLOCK)[:, None] - np.arange(BLOCK)), 2 * np.sin(ANGLES[:, None, None]) ** 2
    covariances = ((lag + 1) ** power - 2 * lag**power + abs(lag - 1) ** power) / 2
    whiteners = np.linalg.inv(np.linalg.cholesky(covariances))
    weights = np.zeros((BLOCK, BLOCK, len(ANGLES)))
    for k in range(BLOCK):
        weights[k, : k + 1] = whiteners[:, k, k::-1].T
    return weights


def estimates(series: np.ndarray, times: np.ndarray, bandwidth: float) -> np.ndarray:
    """At each time, the H with the highest score over the blocks nearby. NaN if there are none."""
    first, last = np.flatnonzero(abs(series) > 0)[[0, -1]]
    rows = first + np.flatnonzero(series[first : last + 1] != 0)
    closed = np.nan_to_num(series[rows])
    starts = np.arange(STRIDE - BLOCK, len(closed) - 1, STRIDE)
    blocks = [closed[max(start, 0) : start + BLOCK] for start in starts]
    telling = np.array([((block[1:] != 0) & (block[:-1] != 0)).any() for block in blocks])
    scores = np.array([block_scores(block) for block, tells in zip(blocks, telling, strict=True) if tells])
    middles = np.clip(starts + BLOCK // 2, 0, len(closed) - 1)
    centres = starts + (BLOCK - 1) / 2 + rows[middles] - middles
    distances = (times[:, None] - centres[telling]) / bandwidth
    weights = np.exp(-(distances**2) / 2) * (abs(distances) <= REACH)
    return np.array([peak(row @ scores) if row.any() else np.nan for row in weights])


def block_scores(block: np.ndarray) -> np.ndarray:
    """A score for each H. The block has 0 wherever an increment is missing.

    A large jump that the next moves do not answer would pull H to 0.5. So the block may instead take the jump
    as a shock from outside, from which nothing is predicted.
    """
    sizes = abs(block)
    largest = int(sizes.argmax())
    scores = log_likelihoods(block)
    if sizes[largest] > SHOCK * (sizes.sum() - sizes[largest]) / (np.count_nonzero(block) - 1):
        return np.maximum(scores, log_likelihoods(block, shock=largest) - SHOCK_COST)
    return scores


def log_likelihoods(block: np.ndarray, shock: int | None = None) -> np.ndarray:
    """Of the moves, with the scale set by the errors' mean size. Each break restarts the prediction."""
    errors, stretches, known = [], [], 0
    for row, move in enumerate(block):
        if move:
            weights = predictors()[known, : known + 1]
            errors.append(block[row - known : row + 1][::-1] @ weights)
            stretches.append(weights[0])
        known = known + 1 if move and row != shock else 0
    scale = np.mean(np.abs(errors), axis=0) / MEAN_SIZE
    densities = -(FREEDOM + 1) / 2 * np.log1p((errors / scale) ** 2 / FREEDOM)
    return (densities + np.log(stretches / scale)).sum(axis=0)


def peak(scores: np.ndarray) -> float:
    """The H at the top of the parabola through the best score and its neighbours."""
    best = min(max(int(scores.argmax()), 1), len(ANGLES) - 2)
    low, middle, high = scores[best - 1 : best + 2]
    shift = np.clip((high - low) / (2 * max(2 * middle - low - high, 1e-12)), -1, 1)
    return math.sin(ANGLES[best] + shift * (ANGLES[1] - ANGLES[0])) ** 2
