"""Do clusters match known groups better than those of series that differ in nothing?"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from covclust.core.progress import tracked
from covclust.inference.over_time import ABSENT
from covclust.inference.permutation import permutation_test, rates
from covclust.inference.pooling import monte_carlo_test
from covclust.inference.procedure import Procedure
from covclust.inference.surrogates import PERMUTED, Form, GaussianSurrogates, null_for

DRAWS = 999
_VALUES_AT_ONCE = 4_000_000

_NOISE = {
    "moves": "Gaussian noise",
    "changes": "changes of Gaussian noise",
    "levels": "Gaussian random walks",
}


class Match(NamedTuple):
    rate: float
    chance_rate: float
    p_value: float
    null: str


def match_test(
    x: np.ndarray,
    labels: np.ndarray,
    groups: np.ndarray,
    k: int,
    procedure: Procedure,
    draws: int,
    generator: np.random.Generator,
) -> Match:
    """Test the `labels` that `procedure` gave to x. A series with an ABSENT label or group is not scored."""
    clustered = labels != ABSENT
    x, labels, groups = x[:, clustered], labels[clustered], groups[clustered]
    scored = groups != ABSENT
    if null_for(procedure.measure) == PERMUTED:
        rate, chance_rate, p_value = permutation_test(labels[scored], groups[scored], draws, generator)
        return Match(float(rate), float(chance_rate), float(p_value), PERMUTED)

    form, quick = form_of(x), procedure.for_draws()
    panels = _in_batches(_stand_in(x, form), generator, draws, max(1, _VALUES_AT_ONCE // x.size))
    drawn = [quick.labels(panel, k) for panel in tracked(panels, "Drawing alike series", draws)]
    labellings = np.array([labels, *drawn])[:, scored]
    test = monte_carlo_test(rates(labellings[(labellings != ABSENT).all(axis=1)], groups[scored]))
    null = f"alike series: {_NOISE[form]} with the real correlations and gaps"
    return Match(float(test.rate), float(test.null_rate), test.p_value, null)


def _in_batches(
    draw: Callable[[np.random.Generator], np.ndarray], generator: np.random.Generator, draws: int, batch: int
) -> Iterator[np.ndarray]:
    """After each product BLAS's threads spin for a while, which doubles the cost of one draw at a time."""
    for done in range(0, draws, batch):
        yield from [draw(generator) for _ in range(min(batch, draws - done))]


def form_of(x: np.ndarray) -> Form:
    """Whether the series are most like noise, its changes or its running sum.

    Their autocorrelations at lag 1 are 0, -0.5 and nearly 1. The median series decides, so that the
    surrogates all have one memory, as the null hypothesis says.
    """
    centred = x - np.nanmean(x, axis=0)
    now, before = centred[1:], centred[:-1]
    products, squares = np.nansum(now * before, axis=0), np.nansum(now**2 + before**2, axis=0) / 2
    if not squares.any():
        return "moves"
    autocorrelation = np.median(products[squares > 0] / squares[squares > 0])
    return "changes" if autocorrelation < -0.25 else "levels" if autocorrelation > 0.6 else "moves"


def _stand_in(x: np.ndarray, form: Form) -> Callable[[np.random.Generator], np.ndarray]:
    """A function that draws surrogates with the shape, form and gaps of x."""
    # A change of noise has the noise's correlations, and twice its variance.
    moves = np.diff(x, axis=0) if form == "levels" else x / np.sqrt(2) if form == "changes" else x
    rows, columns = x.shape
    surrogates = GaussianSurrogates(moves, np.ones((1 + rows, columns), bool))
    in_form = surrogates.in_form(form, 1 + np.arange(rows), np.arange(columns), float(np.nanmedian(x)))
    gaps = np.where(np.isnan(x), np.nan, 0)
    return lambda generator: in_form(surrogates.draw(generator)) + gaps
