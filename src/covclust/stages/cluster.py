"""A dissimilarity matrix in; every algorithm's clusters, for each ground truth's kappa, out."""

from pathlib import Path

import pandas as pd

from covclust.config.method import Method
from covclust.jobs.storage import load, load_sheet, save
from covclust.study.clusters import assignments as assigned
from covclust.study.clusters import with_squared_beta
from covclust.study.truths import testable_truths


def run(
    *,
    matrix: Path,
    increments: Path,
    sheet: Path,
    name: str,
    dataset: str,
    method: Method,
    assignments: Path,
    squared_beta: Path,
    skipped: Path,
) -> None:
    d, lengths = load(matrix).to_numpy(), load(increments).count()
    testable, reasons = testable_truths(load_sheet(sheet), list(lengths.index))
    keys = {"asset": name, "dataset": dataset}
    save(assigned(d, lengths, testable, method), assignments, **keys)
    save(assigned(d, lengths, testable, with_squared_beta(method)), squared_beta, **keys)
    save(pd.DataFrame(reasons.items(), columns=["truth", "reason"], dtype=str), skipped, **keys)
