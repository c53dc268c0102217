"""What tells the groups apart: volatility, self-similarity or something else?"""

from collections.abc import Iterator, Mapping

import pandas as pd

from covclust.study.drivers import AS_IS
from covclust.study.hurst_gaps import HIGHER, LOWER, SAME
from covclust.study.verdicts.row import NOT_FOUND, Verdict, of_count, of_test, spread_of

DRIVER, GAP = "driver", "gap in H"
LIKE_VOLATILITY = "the measure follows volatility"

ENOUGH, WEAKER = "enough", "weaker than the measure"
#: A trait is enough if it beats chance, and its rate is at most this much above that of the study's measure.
AS_GOOD = 0.05
CLOSE_CORRELATION = 0.9

Tables = Mapping[str, pd.DataFrame]


def verdicts(tables: Tables) -> Iterator[Verdict]:
    yield from _drivers(tables["pooled_drivers"])
    yield from _gaps(tables["hurst_groups"].dropna(subset="low"))
    like = tables["baselines"].query("measure == 'volatility'").drop_duplicates(["asset", "dataset"])
    if len(correlations := like["correlation"].dropna()):
        yield of_count(LIKE_VOLATILITY, "", correlations >= CLOSE_CORRELATION, **spread_of(correlations))


def _drivers(tests: pd.DataFrame) -> Iterator[Verdict]:
    measure = tests[tests["driver"] == AS_IS].set_index(["asset", "truth"])["rate"]
    for test in tests.itertuples():
        as_good = test.rate <= measure[test.asset, test.truth] + AS_GOOD
        verdict = NOT_FOUND if not test.found else ENOUGH if as_good else WEAKER
        yield of_test(DRIVER, test, test.driver)._replace(verdict=verdict)


def _gaps(gaps: pd.DataFrame) -> Iterator[Verdict]:
    """The offline gap at a horizon of one, and in how many comparisons at longer horizons one is clear.

    Of several groups it takes the one that stands out most, and they are about the same only if all are.
    """
    gaps = gaps.assign(clear=gaps["verdict"].isin([HIGHER, LOWER]))
    for (asset, truth), rows in gaps.groupby(["asset", "truth"], sort=False):
        if len(first := rows.query("dataset == 'offline' and horizon == 1")):
            g = max(first.itertuples(), key=lambda g: (g.clear, g.verdict != SAME, abs(g.gap)))
            longer = rows.loc[(rows["group"] == g.group) & (rows["horizon"] > 1), "clear"]
            count = of_count(
                GAP, truth, longer, asset=asset, subject=g.group, value=g.gap, low=g.low, high=g.high
            )
            yield count._replace(verdict=g.verdict)
