"""The tables that sum up the checks of every asset and further source."""

from collections.abc import Mapping

import pandas as pd

from covclust.checks import CHECKS, checks_for
from covclust.study import paper, pooling
from covclust.study.evidence import beside_the_paper, checks_table, evidence, lead_truth
from covclust.study.sensitivity import sensitivity


def summarise(tables: Mapping[str, pd.DataFrame], beside_paper: bool) -> dict[str, pd.DataFrame]:
    """The tables that `SUMMARIES` names, from those that the checks gave."""
    if "alike_draws" not in tables:  # There is no ground truth.
        return {"skipped_checks": _skipped(tables, beside_paper)}
    cells, pooled = checks_table(tables), pooling.pooled(tables["alike_draws"])
    pooled_drivers = pooling.pooled_drivers(tables["driver_draws"])
    weighed = evidence(cells, tables["specifications"], tables["choices"], pooled)
    changes, curve = sensitivity({**tables, "checks": cells})
    return {
        "checks": beside_the_paper(cells) if beside_paper else cells,
        "evidence": weighed.assign(lead=weighed["truth"] == lead_truth(pooled, pooled_drivers)),
        "pooled": pooled,
        "pooled_drivers": pooled_drivers,
        "robustness": pooling.robustness(tables.get("robustness_draws")),
        "skipped_checks": _skipped(tables, beside_paper),
        "sensitivity": changes,
        "specification_curve": curve,
        "periods": tables["period_tests"].drop(columns="dataset"),
    }


def _skipped(tables: Mapping[str, pd.DataFrame], beside_paper: bool) -> pd.DataFrame:
    """A row for each check that has no answer for an asset. One about the whole study has no asset."""
    truths = "alike_draws" in tables
    assets = tables["bootstrap" if truths else "cluster_counts"]["asset"].unique()
    rows = [
        (name, asset, f"It needs {check.needs}.")
        for name, check in checks_for(truths).items()
        for asset in assets
        if check.needs and asset not in set(tables[check.tables[0]]["asset"])
    ]
    if truths:
        resampled = tables["bootstrap"].groupby("asset", sort=False)["resamples"].any()
        reason = "It needs two blocks of periods, and resamples in which every pair of markets overlaps."
        rows += [("resampling", asset, reason) for asset in resampled.index[~resampled]]
        if "robustness_draws" not in tables:
            rows.append(("robustness", "", "It needs a further source under `robustness` in the config."))
        if not beside_paper and paper.MARKETS.keys() & set(assets):
            reason = "It needs the paper's study on real data. Under another name, add `extends: paper`."
            rows.append(("claims", "", reason))
    else:
        rows += [(name, "", "It needs a ground truth.") for name, check in CHECKS.items() if check.truths]
    return pd.DataFrame(rows, columns=["check", "asset", "reason"], dtype=str)
