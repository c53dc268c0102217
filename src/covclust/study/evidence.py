"""The checks of every cell in one table, and what they add up to for each ground truth."""

from collections.abc import Mapping

import pandas as pd

from covclust.inference.pooling import ROUNDING, SIGNIFICANT
from covclust.study import paper
from covclust.study.comparison import CELL

#: The `asset` of a test over all the assets together.
ALL_ASSETS = ""


def checks_table(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The rows of checks.csv."""
    alike = tables["alike"][[*CELL, "null_rate", "p_value", "one_cluster_rate"]]
    cells = tables["chance"].merge(tables["row_order"], on=CELL).merge(tables["bootstrap"], on=CELL)
    cells["order_mean"] = cells.pop("order_mean")  # Programs may find the columns before it by position.
    return cells.merge(
        alike.rename(columns={"null_rate": "alike_null_rate", "p_value": "alike_p_value"}), on=CELL
    )


def beside_the_paper(checks: pd.DataFrame) -> pd.DataFrame:
    """Add the paper's rate for each cell that it has, and whether another row order could give it."""
    printed = pd.Series([paper.printed_rate(*cell) for cell in checks[CELL].to_numpy()], checks.index, float)
    inside = printed.between(checks["order_q05"] - ROUNDING, checks["order_q95"] + ROUNDING)
    return checks.assign(paper_rate=printed, paper_in_band=inside.astype("boolean").mask(printed.isna()))


def evidence(
    checks: pd.DataFrame,
    specifications: pd.DataFrame,
    choices: pd.DataFrame,
    pooled: pd.DataFrame,
) -> pd.DataFrame:
    """A row for each ground truth: in how many cells it does well, and its means over the cells.

    A truth is `supported` if the pooled test finds it. A cell that beats permuted labels is `order_proof` or
    `sample_proof` if it stays below the chance rate in 95% of the shuffles or of the resamples. The rates
    are summed up three times: over all `choices` of specifications.csv, over those that the paper leaves
    `open`, and over our `alternatives` to its measure.
    """
    significant = checks["p_value"] < SIGNIFICANT
    cells = checks.assign(
        significant=significant,
        order_proof=significant & (checks["order_q95"] < checks["chance_rate"]),
        sample_proof=significant & (checks["bootstrap_q95"] < checks["chance_rate"]),
        order_helps=checks["rate"] < checks["order_q50"],
    ).groupby("truth", sort=False)
    counts = cells[["significant", "order_proof", "sample_proof", "order_helps"]].sum()
    means = cells[["rate", "chance_rate", "ari", "order_q50", "medoids_rate"]].mean()
    table = pd.concat([cells.size().rename("cells"), counts, means], axis=1)
    table["supported"] = pooled[pooled["asset"] == ALL_ASSETS].set_index("truth")["found"]
    for name, rows in {
        "choices": specifications,
        "open": choices[choices["measure"].isin(paper.MEASURES)],
        "alternatives": specifications[~specifications["measure"].isin(paper.MEASURES)],
    }.items():
        rates = rows.groupby("truth")["rate"].agg(["min", "median", "max"]).reindex(table.index)
        table[[f"{name}_lowest", f"{name}_median", f"{name}_highest"]] = rates
    return table.reset_index()


def lead_truth(pooled: pd.DataFrame, pooled_drivers: pd.DataFrame) -> str:
    """The ground truth to look into: the clearest that the study finds, or else one that some driver does."""
    tests, drivers = (table[table["asset"] == ALL_ASSETS] for table in (pooled, pooled_drivers))
    by_driver = set(drivers.loc[drivers["found"], "truth"])
    return max(tests.itertuples(), key=lambda t: (t.found, t.truth in by_driver, -t.p_value)).truth
