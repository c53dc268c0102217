"""Does a match survive a change of the analysis, of the source or of the period?"""

from collections.abc import Iterator, Mapping

import pandas as pd

from covclust.config.assets import ROLLING
from covclust.inference.pooling import SIGNIFICANT, is_borderline
from covclust.study.drivers import AS_IS
from covclust.study.evidence import ALL_ASSETS
from covclust.study.pooling import POOLED
from covclust.study.sensitivity import BEST_SETTING, ROW_ORDER, SEARCH, SHUFFLED, cell_ranges
from covclust.study.verdicts.row import FOUND, Verdict, of_count, of_test

CHANGE, ROBUST, MEDOIDS = "survives a change", "is robust", "resampled medoids reach chance"
SOURCE, PERIOD, WINDOW, TREND = "other source", "other period", "ten-year window", "over time"
SHUFFLED_WINDOWS = "the study's algorithms beat chance in ten-year windows"

FIRM, ON_AVERAGE, BORDERLINE, LOST = "firm", "holds on average", "borderline", "lost"
FRAGILE = "fragile"
#: A further source is clustered in the sheet's order, over shuffled orders, and by medoids.
SHEET_ORDER, BY_MEDOIDS = "sheet's order", "medoids"
FADED, EMERGED, LASTS, ABSENT, AT_TIMES = "faded", "emerged", "lasts", "absent", "comes and goes"

Tables = Mapping[str, pd.DataFrame]


def verdicts(tables: Tables) -> Iterator[Verdict]:
    yield from _changes(tables)
    yield from _medoids(tables)
    yield from _sources(tables)
    yield from _periods(tables["periods"].dropna(subset="rate"))


def _changes(tables: Tables) -> Iterator[Verdict]:
    """A mean must beat its own chance. It is firm if most single cells also stay below theirs."""
    tests, cells = tables["sensitivity"], cell_ranges(tables)
    for truth, rows in tests[tests["asset"] == ALL_ASSETS].groupby("truth", sort=False):
        means = []
        for test in rows.itertuples():
            row = of_test(CHANGE, test, test.change)
            if test.change not in (BEST_SETTING, SEARCH):
                own = cells[(cells["truth"] == truth) & (cells["change"] == test.change)]
                reach = int((own["high"] >= own["null_rate"]).sum())
                verdict = LOST if row.verdict != FOUND else FIRM if reach < len(own) / 2 else ON_AVERAGE
                means.append(BORDERLINE if is_borderline(test.p_value, test.draws) else verdict)
                row = row._replace(verdict=means[-1], met=reach, tried=len(own))
            yield row
        kept = means.count(FIRM) + means.count(ON_AVERAGE)
        overall = FRAGILE if LOST in means or not kept else FIRM if set(means) == {FIRM} else ON_AVERAGE
        yield Verdict(ROBUST, truth, overall, met=kept, tried=len(means))


def _medoids(tables: Tables) -> Iterator[Verdict]:
    """If medoids vary less on the same resamples, the variation is the algorithms' more than the data's."""
    dataset, drivers = ["asset", "dataset", "truth"], tables["drivers"]
    real = drivers[drivers["driver"] == AS_IS]
    chance = real[dataset].assign(null_rate=real["alike_null_rate"].fillna(real["chance_rate"]))
    cells = tables["checks"].dropna(subset="bootstrap_medoids_q95").drop_duplicates(dataset).merge(chance)
    for truth, rows in cells.groupby("truth", sort=False):
        reach = rows["bootstrap_medoids_q95"] >= rows["null_rate"]
        yield of_count(MEDOIDS, truth, reach, rate=rows["bootstrap_medoids_mean"].mean())


def _sources(tables: Tables) -> Iterator[Verdict]:
    cells, shuffled = tables["robustness"], tables["sensitivity"]
    pooled = cells.assign(
        **{name: cells[f"pooled_{name}"] for name in POOLED}, medoids=cells["algorithm"] == "medoids"
    )
    for test in pooled.drop_duplicates(["asset", "truth", "medoids"]).itertuples():
        yield of_test(SOURCE, test, BY_MEDOIDS if test.medoids else SHEET_ORDER)
    for test in shuffled[shuffled["asset"].isin(cells["asset"])].itertuples():
        yield of_test(SOURCE, test, ROW_ORDER)


def _periods(tests: pd.DataFrame) -> Iterator[Verdict]:
    """A named period is judged on the study's algorithms over row orders, and the windows on medoids."""
    for test in tests[(tests["period"] != ROLLING) & (tests["algorithm"] == SHUFFLED)].itertuples():
        yield of_test(PERIOD, test, test.period)
    shuffled = tests[(tests["period"] == ROLLING) & (tests["algorithm"] == SHUFFLED)]
    for (asset, truth), windows in shuffled.groupby(["asset", "truth"], sort=False):
        yield of_count(SHUFFLED_WINDOWS, truth, windows["p_value"] < SIGNIFICANT, asset=asset)
    rolling = tests[(tests["period"] == ROLLING) & (tests["algorithm"] == "medoids")]
    for (asset, truth), windows in rolling.groupby(["asset", "truth"], sort=False):
        found = windows["p_value"] < SIGNIFICANT
        yield of_count(TREND, truth, found, asset=asset)._replace(verdict=trend(list(found)))
        for test in windows.iloc[sorted({0, len(windows) - 1})].itertuples():
            yield of_test(WINDOW, test, f"{test.start[:4]} to {test.end[:4]}")._replace(
                value=test.volatility_ratio
            )


def trend(found: list[bool]) -> str:
    """Windows overlap, and one can cross the line by luck. So each end goes by most of its three windows."""
    ends = max(1, min(3, len(found) // 2))
    at_first, at_last = (sum(end) > ends / 2 for end in (found[:ends], found[-ends:]))
    if at_first != at_last:
        return FADED if at_first else EMERGED
    return LASTS if at_first and sum(found) > len(found) / 2 else AT_TIMES if any(found) else ABSENT
