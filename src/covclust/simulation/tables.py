"""The experiments' scores, tallied batch by batch and summarised as the result tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import reduce

import numpy as np
import pandas as pd

from covclust.config.simulation import ONE_WINDOW, READINGS, Experiment, Simulation

_SUMS = ["repetitions", "misclassified", "squares"]


def tally(settings: Simulation, name: Experiment, case: str, repetitions: range) -> pd.DataFrame:
    """For each cell of an experiment: the repetitions, and the sums of their mistakes and of the squares."""
    # Imported here because they load numba, which a job that only summarises does not need.
    from covclust.simulation import controls, experiment, lengths, stress, theorem, windows

    further = {"lengths": lengths, "stress": stress, "windows": windows}
    module = ({"simulation": experiment, "controls": controls, "theorem": theorem} | further)[name]
    sums: dict[tuple[object, ...], list[int]] = defaultdict(lambda: [0, 0, 0])
    for *cell, wrong in module.scores(settings, case, repetitions):
        count, total, squares = sums[case, *cell]
        sums[case, *cell] = [count + 1, total + wrong, squares + wrong**2]
    columns = ["case", *module.KEYS, "paths", *_SUMS]
    return pd.DataFrame([(*cell, *values) for cell, values in sums.items()], columns=columns)


def summarise(tallies: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The mean rate over repetitions and its standard error, which is missing if there is only one."""
    cells = _added(reduce(_added, tallies))
    count, total, squares, paths = (cells.pop(column).astype("int64") for column in [*_SUMS, "paths"])
    variance = (count * squares - total**2) / (count * (count - 1))
    return cells.assign(rate=total / (count * paths), se=np.sqrt(variance / count) / paths)


def _added(*tallies: pd.DataFrame) -> pd.DataFrame:
    # Sums of whole numbers are exact, so the order of the batches cannot change a digit.
    both = pd.concat(tallies)
    return both.groupby(list(both.columns.drop(_SUMS)), as_index=False).sum()


def result_tables(
    settings: Simulation, tallies: Mapping[Experiment, Iterable[pd.DataFrame]]
) -> dict[str, pd.DataFrame]:
    """`simulation`, `readings`, the further experiments' tables, and the H functions as `hurst`."""
    tables: dict[str, pd.DataFrame] = {name: summarise(batches) for name, batches in tallies.items()}
    if "windows" in tables:
        tables["windows"]["window"] = tables["windows"]["window"].astype("Int64").replace(ONE_WINDOW, pd.NA)
    if "lengths" in tables:
        tables["lengths"], variants = _split(tables["lengths"], tables["lengths"]["measure"].isin(READINGS))
        tables["plateau"] = variants.drop(columns=["row_order", "dataset"]).rename(
            columns={"measure": "variant"}
        )
    if "theorem" in tables:
        rows = tables["theorem"].drop(columns="case")
        as_proved, tables["theorem_variants"] = _split(rows, rows["variant"] == "")
        tables["theorem"] = as_proved.drop(columns="variant")
    rates = tables["simulation"]
    asked = rates["measure"].isin([*settings.measures, "bayes"]) & (rates["row_order"] == settings.row_order)
    return tables | {
        "simulation": rates[asked].drop(columns="row_order").reset_index(drop=True),
        "readings": rates[rates["measure"].isin(READINGS)].reset_index(drop=True),
        "hurst": hurst_curves(settings),
    }


def _split(table: pd.DataFrame, first: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    return table[first].reset_index(drop=True), table[~first].reset_index(drop=True)


def hurst_curves(settings: Simulation) -> pd.DataFrame:
    """For each case, group and step t: H at the newest value of the offline dataset."""
    rows = []
    for case, function in settings.cases.items():
        for h in sorted(settings.h):
            hurst = function.along_path(h, settings.length)
            rows += [(case, h, t, hurst[settings.length_at(t) - 1]) for t in range(1, settings.steps + 1)]
    return pd.DataFrame(rows, columns=["case", "h", "t", "hurst"])
