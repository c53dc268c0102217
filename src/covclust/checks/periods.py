"""Does it hold in other periods?

Each period is a dataset of its own, of the markets that span it, with alike markets of its own. The periods
are those that the config names, and ten-year windows that move by a year.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from covclust.checks.clusterings import AlsoShuffled
from covclust.checks.inputs import Inputs
from covclust.checks.nulls import null_draws
from covclust.config.assets import ROLLING, Span
from covclust.config.method import Method
from covclust.core.errors import InputError
from covclust.core.progress import tracked
from covclust.series.histories import panel
from covclust.series.periods import window
from covclust.study.pooling import outcomes
from covclust.study.sensitivity import TOGETHER
from covclust.study.truths import Truth

YEARS = 10
#: There are many windows, and each only draws one point of a figure.
MOST_ROLLING_DRAWS = 99
MOST_WINDOWS = 40
COLUMNS = [
    *("period", "start", "end", "truth", "algorithm", "markets", "rate", "null_rate", "p_value"),
    *("null_q05", "null_q95", "draws", "volatility_ratio", "reason"),
]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    """The periods are the asset's and no dataset's, so they are tested once, with the offline dataset."""
    spans = [*inputs.periods.items(), *((ROLLING, span) for span in _rolling(inputs))]
    rows, draws = [], inputs.settings.fewer_draws_at(inputs.frequency)
    for name, span in tracked(spans if inputs.dataset == "offline" else [], "Clustering other periods"):
        period = {"period": name, "start": span.start, "end": span.end} | dict.fromkeys(
            ["truth", "algorithm", "reason"], ""
        )
        try:
            tests = _tests(inputs, span, min(draws, MOST_ROLLING_DRAWS) if name == ROLLING else draws)
        except InputError as error:
            tests = [{"reason": f"its markets cannot be compared: {error}"}]
        rows += [period | test for test in tests or [{"reason": "its markets are all in one group"}]]
    numbers = dict.fromkeys(COLUMNS[6:-1], float) | {"markets": "Int64", "draws": "Int64"}
    return [_without_thin_windows(pd.DataFrame(rows, columns=COLUMNS).astype(numbers))]


def _without_thin_windows(table: pd.DataFrame) -> pd.DataFrame:
    """A window that lacks most of the markets would show a change of markets as a change over time."""
    counts = table["markets"].where(table["period"] == ROLLING).astype(float)
    thin = counts < counts.max() / 2
    table.loc[thin, COLUMNS[6:-1]] = None
    table.loc[thin, "reason"] = "it has under half the markets of the fullest window"
    return table


def _tests(inputs: Inputs, span: Span, draws: int) -> list[dict]:
    inputs = replace(inputs, span=span, spans=None)
    way = AlsoShuffled(
        inputs, inputs.increments_under(inputs.method)[0], inputs.method, inputs.algorithms_and_medoids
    )
    cells = null_draws(inputs, {"": way}, draws)
    together = cells[cells["algorithm"].isin(inputs.method.algorithms)].assign(algorithm=TOGETHER)
    tests = outcomes(pd.concat([cells, together]), ["truth", "algorithm"])
    moves = inputs.increments_under(Method(series="increments" if inputs.kind == "spreads" else "returns"))[0]
    deviations = moves.std().reindex(way.series.columns).to_numpy()
    ratios = {truth.name: _volatility_ratio(deviations, truth) for truth in way.truths}
    return tests.assign(markets=way.series.shape[1], volatility_ratio=tests["truth"].map(ratios)).to_dict(
        "records"
    )


def _volatility_ratio(deviations: np.ndarray, truth: Truth) -> float:
    """The highest of the groups' median volatilities, over the lowest."""
    medians = pd.Series(deviations).groupby(truth.codes).median()
    return medians.max() / medians.min() if medians.min() > 0 else np.nan


def _rolling(inputs: Inputs) -> Iterator[Span]:
    """Windows of whole calendar years, within the data and the dates that the config covers."""
    values, spans = panel(inputs.histories, "value"), inputs.spans or {inputs.dataset: inputs.span}
    covered = [window(values, *dataset) for dataset in spans.items()]
    covered += [window(values, "offline", span) for span in inputs.periods.values()]
    starts, ends = zip(*covered, strict=True)
    held = values.loc[min(starts) : max(ends)].dropna(thresh=2).index.asfreq("M")
    years = range((held[0] - 1).year + 1, (held[-1] + 1).year - YEARS + 1) if len(held) else range(0)
    if len(years) > 1:
        for year in years[:: -(-len(years) // MOST_WINDOWS)]:
            yield Span(start=f"{year}-01", end=f"{year + YEARS - 1}-12")
