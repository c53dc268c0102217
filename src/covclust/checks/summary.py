"""The checks of every cell in one table, and what they add up to for each ground truth."""

from collections.abc import Mapping

import pandas as pd

from covclust.markets.comparison import CELL

SIGNIFICANT = 0.05
_CONTEST = ["asset", "dataset", "algorithm"]


def checks_table(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The rows of checks.csv."""
    return tables["chance"].merge(tables["row_order"], on=CELL).merge(tables["bootstrap"], on=CELL)


def evidence(checks: pd.DataFrame, specifications: pd.DataFrame) -> pd.DataFrame:
    """A row for each ground truth: in how many cells it does well, and its means over the cells.

    A truth is `supported` if it beats chance in more than half of its cells.
    """
    rivals = checks.groupby(_CONTEST)
    cells = checks.assign(
        lowest=(rivals["rate"].rank(method="max") == 1) & (rivals["rate"].transform("size") > 1),
        significant=checks["p_value"] < SIGNIFICANT,
        order_helps=checks["rate"] < checks["order_q50"],
    ).groupby("truth", sort=False)
    counts = cells[["lowest", "significant", "order_helps"]].sum()
    means = cells[["rate", "chance_rate", "ari", "order_q50", "medoids_rate"]].mean()
    choices = specifications.astype({"rate": float}).groupby("truth")["rate"]
    table = pd.concat([cells.size().rename("cells"), counts, means], axis=1).assign(
        supported=lambda truths: truths["significant"] > truths["cells"] / 2,
        choices_lowest=choices.min(),
        choices_median=choices.median(),
        choices_highest=choices.max(),
    )
    return table.reset_index()
