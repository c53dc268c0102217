"""Clusters in; their misclassification against each ground truth out."""

from pathlib import Path

from covclust.core.errors import InputError
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import load_tables, save
from covclust.study.comparison import CELL, compared


def run(*, clusters: list[Path], sheet: Path, misclassification: Path, misclassified: Path) -> None:
    tables, markets = load_tables(clusters), load_sheet(sheet)
    if tables["assignments"].empty:
        raise InputError(
            f"no ground truth of the markets sheet ({', '.join(markets.groups)}) splits the markets that "
            "have data into two groups or more. Add markets from another group, or name another "
            "column under `truths`."
        )
    counts, strays = compared(tables["assignments"], markets)
    squared = compared(tables["squared_beta"], markets)[0].set_index(CELL)["misclassified"].to_dict()
    counts["squared_beta"] = [squared.get(cell) for cell in counts.set_index(CELL).index]
    save(counts.astype({"squared_beta": "Int64"}), misclassification)
    save(strays, misclassified)
