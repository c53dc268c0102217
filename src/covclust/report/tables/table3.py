"""The paper's Table 3, for any study: who is misclassified."""

import pandas as pd

from covclust.report.results import Results, where
from covclust.report.tables.model import Table
from covclust.report.tables.parts import STAND_INS, captioned, lists_panel, panel_title
from covclust.report.wording import capital
from covclust.study import paper


def table_3(results: Results) -> Table:
    """It covers the ground truth with the fewest groups, as the paper's does."""
    truth = coarsest_truth(results)
    cells = own_dataset_cells(results, truth)
    panels = []
    for asset, rows in cells.groupby("asset", sort=False):
        lists = {}
        for group in reversed(results.groups(truth)):
            for dataset, algorithm in zip(rows["dataset"], rows["algorithm"], strict=True):
                cell = {"asset": asset, "dataset": dataset, "algorithm": algorithm, "truth": truth}
                name = capital(dataset) if algorithm == dataset else f"{capital(dataset)}, {algorithm}"
                ours = list(where(results["misclassified"], **cell, assigned=group)["market"])
                printed = printed_strays(results, asset, dataset, algorithm, group)
                lists[f"Put with {group}", name if printed is None else f"{name}, ours"] = ours
                if printed is not None:
                    lists[f"Put with {group}", f"{name}, paper"] = printed
        panels.append(lists_panel(lists, panel_title(results, asset)))
    own = ", with each algorithm on its own dataset" * (cells["dataset"] == cells["algorithm"]).all().item()
    caption = captioned(f"Markets misclassified by {truth}{own}", results)
    return Table(caption, panels, [STAND_INS] if results.context.beside_paper else [], number=3)


def coarsest_truth(results: Results) -> str:
    return results["misclassification"].groupby("truth", sort=False)["kappa"].max()[::-1].idxmin()


def own_dataset_cells(results: Results, truth: str) -> pd.DataFrame:
    """Algorithm 1 on the offline dataset and Algorithm 2 on the online one, or failing those, every cell."""
    cells = where(results["misclassification"], truth=truth)
    own = cells[cells["dataset"] == cells["algorithm"]]
    return own if len(own) else cells


def printed_strays(
    results: Results, asset: str, dataset: str, algorithm: str, group: str
) -> list[str] | None:
    """The markets that the paper's Table 3 wrongly puts with a group, if it has that cell."""
    comparable = results.context.beside_paper and algorithm == dataset
    return paper.TABLE_3.get((asset, dataset, group)) if comparable else None
