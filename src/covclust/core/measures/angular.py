"""The angular likelihood: how well each H explains the direction of a block of increments, whatever its size.

This is the definition, written to be read. `kernels/roughness.py` computes the same, faster.

A move is an increment that is neither missing nor a stale quote. The next move makes up for a stale quote, so
those are closed up. A missing increment is lost, so it breaks the series.

The mean of the moves is either taken as zero, or `free`. Then only their differences are scored, so any mean
drops out, and H may reach 2.
"""

import math
from functools import cache

import numpy as np

#: Rows in a block, and rows from the start of one block to that of the next.
BLOCK, STRIDE = 30, 6
#: The number of values of H that are scored, and the lowest of them.
GRID, LOWEST = 16, 0.01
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
#: Rounding alone makes zeros up to so many times as common as the smallest steps, up and down together.
ROUNDED_ZEROS = 1.5


def moves(increments: np.ndarray) -> np.ndarray:
    """Which increments are moves. A zero is a stale quote, unless rounding explains its column's zeros."""
    moving, zero = ~np.isnan(increments), increments == 0
    for column in np.flatnonzero(zero.any(axis=0)):
        sizes = abs(increments[moving[:, column] & ~zero[:, column], column])
        repeats = np.count_nonzero(sizes < 1.001 * sizes.min(initial=np.inf)) - 1
        if zero[:, column].sum() > ROUNDED_ZEROS * repeats:
            moving[:, column] &= ~zero[:, column]
    return moving


def angles(free: bool) -> np.ndarray:
    """The grid that is scored is even in the angle, and so finest at its ends, where scores bend most."""
    lowest = math.asin(math.sqrt(LOWEST / (1 + free)))
    return np.linspace(lowest, math.pi / 2 - lowest, GRID)


def hurst_of(angle: np.ndarray, free: bool) -> np.ndarray:
    return (1 + free) * np.sin(angle) ** 2


@cache
def predictors(free: bool) -> np.ndarray:
    """[k, j, H]: the weight of the move j rows back in the error of a prediction from the last k moves.

    The moves are taken as fractional Gaussian noise, under which each such error has variance 1.
    """
    # What is scored, as sums of moves and then of the path's values: the moves, or their differences.
    scored = np.diff(np.eye(BLOCK), int(free), axis=0)
    of_path = scored @ np.diff(np.eye(BLOCK + 1), axis=0)
    lag, hurst = abs(np.arange(BLOCK + 1)[:, None] - np.arange(BLOCK + 1)), hurst_of(angles(free), free)
    covariances = of_path @ lag ** (2 * hurst[:, None, None]) @ of_path.T
    whiteners = np.linalg.inv(np.linalg.cholesky(covariances / covariances[:, :1, :1])) @ scored
    weights = np.zeros((BLOCK, BLOCK, GRID))
    for k in range(free, BLOCK):
        weights[k, : k + 1] = whiteners[:, k - free, k::-1].T
    return weights


def estimates(series: np.ndarray, times: np.ndarray, bandwidth: float, free: bool) -> np.ndarray:
    """At each time, the H with the highest score over the blocks nearby. NaN if there are none."""
    moving = moves(series[:, None])[:, 0]
    first, last = np.flatnonzero(moving)[[0, -1]]
    rows = first + np.flatnonzero((moving | np.isnan(series))[first : last + 1])
    starts = np.arange(STRIDE - BLOCK, len(rows) - 1, STRIDE)
    blocks = [series[rows[max(start, 0) : start + BLOCK]] for start in starts]
    if free:
        blocks = [without_shocks(block) for block in blocks]
    telling = np.array([tells(block, free) for block in blocks])
    scores = np.array([block_scores(blocks[index], free) for index in np.flatnonzero(telling)])
    middles = np.clip(starts + BLOCK // 2, 0, len(rows) - 1)
    centres = starts + (BLOCK - 1) / 2 + rows[middles] - middles
    distances = (times[:, None] - centres[telling]) / bandwidth
    weights = np.exp(-(distances**2) / 2) * (abs(distances) <= REACH)
    return np.array([peak(row @ scores, free) if row.any() else np.nan for row in weights])


def without_shocks(block: np.ndarray) -> np.ndarray:
    """With NaN for each move far from the mean, unless nothing else tells. It would look like roughness."""
    if not tells(block, free=True):
        return block
    rest = np.where(shocks(abs(block - np.nanmean(block))), np.nan, block)
    return rest if tells(rest, free=True) else block


def shocks(sizes: np.ndarray) -> np.ndarray:
    return sizes * (np.count_nonzero(~np.isnan(sizes)) - 1) > SHOCK * (np.nansum(sizes) - sizes)


def tells(block: np.ndarray, free: bool) -> bool:
    """Whether it says anything of H: two scored values must follow each other, and not both be zero."""
    sizes = abs(np.diff(block, int(free)))
    return bool((sizes[1:] + sizes[:-1] > 0).any())


def block_scores(block: np.ndarray, free: bool) -> np.ndarray:
    """A score for each H.

    A large jump that the next moves do not answer would pull H to 0.5. So with a zero mean the block may
    instead take the jump as a shock from outside, from which nothing is predicted.
    """
    scores = log_likelihoods(block, free)
    if not free and shocks(abs(block)).any():
        return np.maximum(scores, log_likelihoods(block, free, int(np.nanargmax(abs(block)))) - SHOCK_COST)
    return scores


def log_likelihoods(block: np.ndarray, free: bool, shock: int | None = None) -> np.ndarray:
    """Of the moves, with the scale set by the errors' mean size. Each break restarts the prediction."""
    errors, stretches, known = [], [], 0
    for row, move in enumerate(block):
        if not np.isnan(move) and known >= free:  # With a free mean, nothing predicts the first move.
            weights = predictors(free)[known, : known + 1]
            errors.append(block[row - known : row + 1][::-1] @ weights)
            stretches.append(weights[0])
        known = 0 if np.isnan(move) or row == shock else known + 1
    scale = np.mean(np.abs(errors), axis=0) / MEAN_SIZE
    densities = -(FREEDOM + 1) / 2 * np.log1p((errors / scale) ** 2 / FREEDOM)
    return (densities + np.log(stretches / scale)).sum(axis=0)


def peak(scores: np.ndarray, free: bool) -> float:
    """The H at the top of the parabola through the best score and its neighbours."""
    best, grid = min(max(int(scores.argmax()), 1), GRID - 2), angles(free)
    low, middle, high = scores[best - 1 : best + 2]
    bend = max(2 * middle - low - high, 1e-12)
    shift = np.clip((high - low) / (2 * bend), -1, 1)
    if free and 1 < best < GRID - 2:  # This grid is twice as wide. Without a cubic term, H is 0.01 too high.
        cubic = np.diff(scores[best - 2 : best + 3], 3).mean() / 6
        shift = np.clip(shift + cubic * (3 * shift**2 - 1) / bend, -1, 1)
    return float(hurst_of(grid[best] + shift * (grid[1] - grid[0]), free))
