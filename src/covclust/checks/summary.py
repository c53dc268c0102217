"""The tables that sum up the checks of every asset and further source."""

from collections.abc import Mapping

import pandas as pd

from covclust.checks import CHECKS
from covclust.study import pooling
from covclust.study.evidence import beside_the_paper, checks_table, evidence


def summarise(tables: Mapping[str, pd.DataFrame], beside_paper: bool) -> dict[str, pd.DataFrame]:
    """The tables that `SUMMARIES` names, from those that the checks gave."""
    cells, pooled = checks_table(tables), pooling.pooled(tables["alike_draws"])
    return {
        "checks": beside_the_paper(cells) if beside_paper else cells,
        "evidence": evidence(cells, tables["specifications"], tables["choices"], pooled),
        "pooled": pooled,
        "pooled_drivers": pooling.pooled_drivers(tables["driver_draws"]),
        "robustness": pooling.robustness(tables.get("robustness_draws")),
        "skipped_checks": _skipped(tables, cells),
    }


def _skipped(tables: Mapping[str, pd.DataFrame], cells: pd.DataFrame) -> pd.DataFrame:
    """A row for each check that has no answer for an asset. One about the whole study has no asset."""
    resampled = cells.groupby("asset", sort=False)["resamples"].any()
    rows = [
        (name, asset, f"It needs {check.needs}.")
        for name, check in CHECKS.items()
        for asset in resampled.index
        if check.needs and asset not in set(tables[check.tables[0]]["asset"])
    ]
    reason = "It needs two blocks of periods, and resamples in which every pair of markets overlaps."
    rows += [("resampling", asset, reason) for asset in resampled.index[~resampled]]
    if "robustness_draws" not in tables:
        rows.append(("robustness", "", "It needs a further source under `robustness` in the config."))
    return pd.DataFrame(rows, columns=["check", "asset", "reason"], dtype=str)
