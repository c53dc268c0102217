"""Does a match survive? Each cell's range of rates when something is changed, set against chance."""

from collections.abc import Iterator, Mapping

import pandas as pd

from covclust.study import paper
from covclust.study.comparison import CELL
from covclust.study.drivers import AS_IS
from covclust.study.evidence import ALL_ASSETS

MAIN, ORDER, SAMPLE, CHOICES, WINDOWS, MEDOIDS = (
    *("main", "row order", "sample", "open choices", "short windows", "medoids"),
)
FIRM, ON_AVERAGE, LOST = "firm", "holds on average", "lost"

Tables = Mapping[str, pd.DataFrame]


def ranges(tables: Tables) -> pd.DataFrame:
    """A row for each `trial` and cell: its mean `rate`, and its 5th and 95th percentiles `low` and `high`.

    `null_rate` is its rate by chance. A mean over the cells passes the pooled test if it is under `passing`.
    """
    return pd.concat([*_own_algorithms(tables), _medoids(tables)], ignore_index=True).dropna(subset="rate")


def verdicts(tables: Tables) -> pd.DataFrame:
    """A row for each truth and trial, with its mean rate, the cells that `reach` chance, and a verdict.

    A match is lost if the mean rate would fail the pooled test. Otherwise it is firm if most cells stay below
    their chance rate over their whole range, and holds on average if they do not.
    """
    cells = ranges(tables)
    trials = cells.assign(reach=cells["high"] >= cells["null_rate"]).groupby(["truth", "trial"], sort=False)
    table = trials[["rate", "passing"]].mean()
    table[["cells", "reach"]] = trials["reach"].agg(["size", "sum"])
    verdict = pd.Series(ON_AVERAGE, table.index).mask(table["reach"] < table["cells"] / 2, FIRM)
    return table.assign(verdict=verdict.where(table["rate"] < table["passing"], LOST)).reset_index()


def _own_algorithms(tables: Tables) -> Iterator[pd.DataFrame]:
    checks, choices = tables["checks"], tables["choices"]
    # The file has the paper's two measures and the study's. A study with another measure varies only that.
    papers = choices["measure"].isin(paper.MEASURES)
    tried = {
        MAIN: _spread(checks),
        ORDER: _stored(checks, "order"),
        SAMPLE: _stored(checks, "bootstrap"),
        CHOICES: _spread(choices if papers.all() else choices[~papers]),
        WINDOWS: _spread(tables["market_windows"]),
    }
    for trial, cells in tried.items():
        cells = cells.merge(tables["alike"][[*CELL, "null_rate"]], on=CELL)
        yield cells.assign(trial=trial, passing=cells["truth"].map(_passing(tables["pooled"])))


def _medoids(tables: Tables) -> pd.DataFrame:
    """Medoids under resampling, against their own chance rate."""
    dataset = ["asset", "dataset", "truth"]
    real, pooled = (tables[name][tables[name]["driver"] == AS_IS] for name in ("drivers", "pooled_drivers"))
    chance = real[dataset].assign(null_rate=real["alike_null_rate"].fillna(real["chance_rate"]))
    cells = _stored(tables["checks"], "bootstrap_medoids").drop_duplicates(dataset).merge(chance, on=dataset)
    return cells.assign(algorithm="medoids", trial=MEDOIDS, passing=cells["truth"].map(_passing(pooled)))


def _passing(pooled: pd.DataFrame) -> pd.Series:
    return pooled[pooled["asset"] == ALL_ASSETS].set_index("truth")["null_q05"]


def _stored(checks: pd.DataFrame, trial: str) -> pd.DataFrame:
    ends = {"rate": "mean", "low": "q05", "high": "q95"}
    return checks[CELL].assign(**{name: checks[f"{trial}_{end}"] for name, end in ends.items()})


def _spread(rows: pd.DataFrame) -> pd.DataFrame:
    rates = rows.groupby(CELL, sort=False)["rate"]
    return pd.DataFrame(
        {"rate": rates.mean(), "low": rates.quantile(0.05), "high": rates.quantile(0.95)}
    ).reset_index()
