"""Do the groups differ in their Hurst exponent?

Each group's mean H is set against the first group's, on moves over 1, 4 and 16 periods. Markets that move
together share their errors, so the interval comes from resampling whole years, the same for every market.
"""

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.config.method import Method
from covclust.core.errors import InputError
from covclust.core.hurst.horizons import profiles
from covclust.core.progress import tracked
from covclust.inference.bootstrap import resampled
from covclust.series.audit import running
from covclust.series.periods import CALENDARS
from covclust.study.hurst_gaps import FEWEST_BLOCKS, Gap, gaps

HORIZONS = (1, 4, 16)
#: Periods in a block: a year, which is long beside the longest horizon wherever that can be estimated.
YEAR = {"monthly": 12, "weekly": 52, "daily": 250}
#: Only a standard error is taken from them, and this many fix it to 7%.
MOST_RESAMPLES = 100
COLUMNS = ["truth", "horizon", *Gap._fields, "frequency"]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    moves, block = _moves(inputs), max(inputs.settings.block or 0, YEAR[inputs.frequency])
    estimates, blocks = profiles(moves, HORIZONS), len(moves) // block
    by_resample = np.full((min(inputs.settings.resamples, MOST_RESAMPLES), *estimates.shape), np.nan)
    if blocks >= FEWEST_BLOCKS:
        rounds = tracked(by_resample, f"Resampling H in the {inputs.dataset} dataset")
        generator = inputs.generator("hurst groups")
        by_resample[:] = list(resampled(lambda x: profiles(x, HORIZONS), moves, block, rounds, generator))
    rows = [
        (truth.name, horizon, *gap, inputs.frequency)
        for truth in inputs.truths
        for position, horizon in enumerate(HORIZONS)
        for gap in gaps(truth, estimates[position], by_resample[:, position], blocks)
    ]
    return [pd.DataFrame(rows, columns=COLUMNS)]


def _moves(inputs: Inputs) -> np.ndarray:
    """What H is estimated from, with 0 on a holiday, whose move is in the next row."""
    try:
        moves = inputs.increments_under(Method(measure="hurst"))[0].reindex(columns=inputs.markets)
    except InputError:
        return np.full((len(inputs.increments), len(inputs.markets)), np.nan)
    closure = CALENDARS[inputs.frequency].closure
    return moves.mask(moves.isna() & running(moves, closure), 0).to_numpy()
