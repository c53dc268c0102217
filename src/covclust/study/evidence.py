"""The checks of every cell in one table, and what they add up to for each ground truth."""

from collections.abc import Mapping

import pandas as pd

from covclust.study import paper
from covclust.study.comparison import CELL

SIGNIFICANT = 0.05


def checks_table(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The rows of checks.csv."""
    return tables["chance"].merge(tables["row_order"], on=CELL).merge(tables["bootstrap"], on=CELL)


def followed_truths(checks: pd.DataFrame) -> list[str]:
    """The ground truths that beat chance in more than half of these cells."""
    shares = (checks["p_value"] < SIGNIFICANT).groupby(checks["truth"], sort=False).mean()
    return list(shares.index[shares > 0.5])


def evidence(checks: pd.DataFrame, specifications: pd.DataFrame, choices: pd.DataFrame) -> pd.DataFrame:
    """A row for each ground truth: in how many cells it does well, and its means over the cells.

    A truth is `supported` if it is among `followed_truths`. A cell that beats chance is `order_proof` or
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
    table["supported"] = table.index.isin(followed_truths(checks))
    for name, rows in {
        "choices": specifications,
        "open": choices[choices["measure"].isin(paper.MEASURES)],
        "alternatives": specifications[~specifications["measure"].isin(paper.MEASURES)],
    }.items():
        rates = rows.groupby("truth")["rate"].agg(["min", "median", "max"]).reindex(table.index)
        table[[f"{name}_lowest", f"{name}_median", f"{name}_highest"]] = rates
    return table.reset_index()
