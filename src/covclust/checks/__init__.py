"""A referee's questions about a study, one to a module, and the table that lists them.

Each module has ``run(inputs)``, which returns the tables that its entry names, in that order. It picks a
study's inputs and lays out tables, and leaves the statistics to `inference`. The workflow's rules, the CSV
files and the figures all follow from the entry. The module's docstring opens with its question, and heads the
check's part of the page.
"""

from collections.abc import Sequence
from typing import NamedTuple


class Check(NamedTuple):
    tables: Sequence[str]
    #: Modules of `report.figures`, to be drawn once for the study, for each asset, or for each dataset.
    figures: Sequence[str] = ()
    asset_figures: Sequence[str] = ()
    dataset_figures: Sequence[str] = ()
    #: Those of its tables that get no CSV file of their own.
    internal: Sequence[str] = ()
    #: What a study must have for it to make sense. Without that it gives no rows, and is listed as skipped.
    needs: str = ""
    #: Whether it is for studies with a ground truth, for those without one, or (None) for both.
    truths: bool | None = True


CHECKS = {
    "permutation": Check(["chance"], internal=["chance"]),
    "surrogates": Check(["alike", "alike_draws"], internal=["alike_draws"]),
    "row_order": Check(["row_order"], figures=["row_order"], internal=["row_order"]),
    "resampling": Check(
        ["bootstrap", "bootstrap_markets"], ["bootstrap"], ["stability"], internal=["bootstrap"]
    ),
    "specifications": Check(["specifications", "choices"], asset_figures=["specifications"]),
    "market_windows": Check(["market_windows"], needs="a measure that has windows"),
    "sensitivity": Check(
        ["change_draws", "setting_draws"], ["robust", "settings"], internal=["change_draws", "setting_draws"]
    ),
    "periods": Check(
        ["period_tests"],
        ["periods"],
        internal=["period_tests"],
        needs="`periods` in the asset, or 11 calendar years of data",
    ),
    "names": Check(["names"], needs="the paper's study, whose Table 3 names the markets to compare with"),
    "baselines": Check(["baselines"]),
    "drivers": Check(["drivers", "driver_draws"], figures=["drivers"], internal=["driver_draws"]),
    "roughness": Check(["roughness"], asset_figures=["roughness"], truths=None),
    "hurst_groups": Check(["hurst_groups"], figures=["hurst_groups"]),
    "silhouettes": Check(["silhouettes", "cluster_counts"], figures=["silhouettes"], truths=None),
    "timeline": Check(["timeline", "timeline_clusters"], asset_figures=["timeline"]),
    "layout": Check(["map"], dataset_figures=["map"], internal=["map"], truths=None),
    "stability": Check(
        ["stability", "confidence"], needs="two clusters or more, and two blocks of periods", truths=False
    ),
}

#: What is asked of each further source under the config's `robustness`.
ROBUSTNESS_CHECKS = {
    "robustness": Check(["robustness_draws"], internal=["robustness_draws"]),
    "hurst_groups": CHECKS["hurst_groups"],
}

#: The tables of `summary.summarise`, which cover the whole study.
SUMMARIES = ["checks", "evidence", "pooled", "pooled_drivers", "robustness", "skipped_checks"]
SUMMARIES += ["sensitivity", "specification_curve", "periods"]


def checks_for(truths: bool) -> dict[str, Check]:
    """The checks of a study that has ground truths, or has none."""
    return {name: check for name, check in CHECKS.items() if check.truths in (truths, None)}
