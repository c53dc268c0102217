"""Each dataset's matrix in; every algorithm's clusters, for each ground truth's kappa, out."""

from pathlib import Path

import pandas as pd

from covclust.config.assets import DATASETS
from covclust.config.method import Method
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import load, save
from covclust.study.clusters import assignments as assigned
from covclust.study.clusters import with_squared_beta
from covclust.study.truths import testable_truths


def run(
    *,
    matrices: list[Path],
    increments: list[Path],
    sheet: Path,
    name: str,
    method: Method,
    assignments: list[Path],
    squared_beta: list[Path],
    skipped: list[Path],
) -> None:
    markets = load_sheet(sheet)
    for i, dataset in enumerate(DATASETS):
        d, lengths = load(matrices[i]).to_numpy(), load(increments[i]).count()
        testable, reasons = testable_truths(markets, list(lengths.index))
        keys = {"asset": name, "dataset": dataset}
        save(assigned(d, lengths, testable, method), assignments[i], **keys)
        save(assigned(d, lengths, testable, with_squared_beta(method)), squared_beta[i], **keys)
        save(pd.DataFrame(reasons.items(), columns=["truth", "reason"], dtype=str), skipped[i], **keys)
