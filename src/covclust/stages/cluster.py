"""Each dataset's matrix in; every algorithm's clusters, for each ground truth's kappa or for `count`, out."""

from pathlib import Path

import pandas as pd

from covclust.config.assets import DATASETS
from covclust.config.fields import ClusterCount
from covclust.config.method import Method
from covclust.core.errors import errors_about
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import load, save
from covclust.study.clusters import assignments as assigned
from covclust.study.clusters import cluster_count, with_squared_beta
from covclust.study.descriptions import crossed_with_groups, described
from covclust.study.truths import testable_truths


def run(
    *,
    matrices: list[Path],
    increments: list[Path],
    sheet: Path,
    name: str,
    method: Method,
    count: ClusterCount | None = None,
    assignments: list[Path],
    squared_beta: list[Path],
    skipped: list[Path],
    clusters: list[Path],
    cluster_groups: list[Path],
) -> None:
    markets = load_sheet(sheet)
    for i, dataset in enumerate(DATASETS):
        d, series = load(matrices[i]).to_numpy(), load(increments[i])
        lengths = series.count()
        testable, reasons = testable_truths(markets, list(lengths.index))
        keys = {"asset": name, "dataset": dataset}
        with errors_about(f"{name}, {dataset} dataset"):
            kappas = {"": cluster_count(count, d)} if count else {t.name: t.kappa for t in testable}
        labels = assigned(d, lengths, kappas, method)
        save(labels, assignments[i], **keys)
        save(described(labels, d, series), clusters[i], **keys)
        save(crossed_with_groups(labels, markets), cluster_groups[i], **keys)
        save(assigned(d, lengths, kappas, with_squared_beta(method)), squared_beta[i], **keys)
        save(pd.DataFrame(reasons.items(), columns=["truth", "reason"], dtype=str), skipped[i], **keys)
