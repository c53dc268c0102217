"""`covclust cluster`: from a file to `series,cluster`, with no config and no workflow."""

from argparse import Namespace
from pathlib import Path

import numpy as np
import pandas as pd

from covclust.api.groups import coded
from covclust.cli import describe, questions, warnings
from covclust.cli.clusters import Clusters
from covclust.cli.files import check_outputs, emit, recording, save_picture, say, write_exact, write_table
from covclust.cli.groups_file import read_groups
from covclust.cli.inputs import chosen_series, prepared_series
from covclust.config.method import Method
from covclust.core.comparable import Comparison
from covclust.core.counting import candidates, count_clusters
from covclust.core.errors import InputError, errors_about, listing
from covclust.core.hurst.remarks import mean_remarks
from covclust.core.scores import silhouette_widths
from covclust.inference.over_time import ABSENT
from covclust.inference.procedure import Procedure
from covclust.reader.paths import described
from covclust.reader.reading import Reading
from covclust.series.findings import label

#: From this many series on, each step is announced, and only a sample of this size is tested for groups.
_MANY = 2_000


def run(options: Namespace) -> None:
    method = Method.checked(
        {name: getattr(options, name) for name in ("measure", "window", "windows", "series", "beta")}
    )
    tables = options.out, options.matrix, options.over_time
    check_outputs(options.files, *tables, picture=options.plot, page=options.report, also_read=options.groups)
    with recording() as account:
        reading = chosen_series(options)
        groups = _groups(reading, options)
        clusters = _clusters(reading, groups, method, options)
    answers = questions.answered(clusters, groups, options)
    _write_tables(clusters, answers, options)

    d, path, measure = clusters.comparison.d, clusters.path, method.measure
    question = describe.question(measure, options.kind)
    remarks = [
        *describe.outliers(clusters.members, d, path, options.algorithm),
        *(
            mean_remarks(clusters.values[:, clusters.comparison.kept], path.columns)
            if measure == "hurst"
            else ()
        ),
        *warnings.about_range(path, options, h_matters=measure in ("hurst", "scaling")),
        *warnings.about_unit(clusters.values, clusters.comparison, method, options),
    ]
    rows = describe.rows(clusters.members, path)
    agreement = list(describe.agreement(_labelled(clusters), reading.classes))
    say(*describe.table(rows, clusters), *agreement, question, *remarks, *questions.lines(answers))

    if options.plot:
        from covclust.cli import cluster_picture  # matplotlib is slow to import

        save_picture(lambda: cluster_picture.draw(clusters), options.plot)
    if options.report:
        from covclust.cli.page.render import page

        files = described([Path(file).name for file in options.files])
        emit(options.report, [page(files, clusters, rows, answers, [*account, *agreement, *remarks])])


def _groups(reading: Reading, options: Namespace) -> dict[str, str] | None:
    if not options.groups:
        return None
    groups, notes = read_groups(options.groups, reading.series.columns.tolist(), options.group_column)
    say(*notes)
    with errors_about(options.groups):
        coded(pd.Series(groups, dtype=object))  # Refuses groups that cannot be tested before any work.
    return groups


def _clusters(
    reading: Reading, groups: dict[str, str] | None, method: Method, options: Namespace
) -> Clusters:
    count = reading.series.shape[1]
    _step(1, f"screening {count:,} series", count)
    prepared = prepared_series(reading, method, options)
    procedure = Procedure(
        method.measure, options.algorithm, method.window, method.windows, method.beta, options.tolerance
    )
    _step(2, "comparing each pair", count)
    with errors_about(described(options.files)):
        k = options.k if isinstance(options.k, int) else None
        comparison = _compared(prepared.compared, procedure, k or 2)
    if groups and options.k is None:
        with errors_about(options.groups):
            _, k = coded(prepared.compared.columns.to_series().map(groups), comparison.kept)
    _step(3, "clustering", count)
    values, tried = prepared.compared.to_numpy(), [k] if k else candidates(len(comparison.d))
    labels = {number: procedure.labels(values, number, comparison) for number in tried}
    k = k or _best_k(comparison, labels, options.algorithm)
    sizes = listing(np.bincount(labels[k][comparison.kept], minlength=k), most=20)
    say(
        f"The {options.algorithm} algorithm on the {method.measure} measure gives clusters of {sizes} series."
    )
    return Clusters(prepared, procedure, comparison, k, labels[k])


def _step(number: int, doing: str, count: int) -> None:
    if count >= _MANY:
        say(f"Step {number} of 3: {doing}...", record=False)


def _compared(increments: pd.DataFrame, procedure: Procedure, needed: int) -> Comparison:
    names = increments.columns.tolist()
    try:
        found = procedure.compare(increments.to_numpy(), names)
    except InputError as error:
        raise InputError(f"{error} --exclude NAME leaves a series out.") from None
    except MemoryError:
        raise InputError(
            f"the matrix of {len(names):,} series takes {8e-9 * len(names) ** 2:,.0f} GB, and there is not "
            "that much memory. Cluster fewer series at a time."
        ) from None
    say(*found.left_out)
    if (count := len(found.kept)) < needed:
        remedy = "Give a lower -k." if count >= 2 else "Bring more series, or longer ones."
        raise InputError(f"{count} series can be compared, too few for {needed} clusters. {remedy}")
    return found


def _best_k(comparison: Comparison, labels: dict[int, np.ndarray], algorithm: str) -> int:
    d, kept, _ = comparison
    widths = {k: silhouette_widths(d, found[kept]).mean() for k, found in labels.items()}
    best = max(widths, key=widths.__getitem__)
    scores = ", ".join(f"{k}: {width:.2f}" for k, width in widths.items())
    say(f"Picked k = {best}, for which {algorithm} has the best mean silhouette width ({scores}).")
    sample = np.sort(np.random.default_rng(0).permutation(len(d))[:_MANY])
    count = count_clusters(d[np.ix_(sample, sample)])
    if count.k == 1:
        say(f"There may be no groups at all: random clouds split about as well (p = {count.p_value:.2f}).")
    elif count.k != best:
        cause = (
            "The widest silhouette overlooks groups within groups"
            if count.k > best
            else "The split may be too fine"
        )
        say(
            f"{cause}: a test against random clouds, which is Python's count_clusters, finds {count.k} "
            f"(p = {count.p_value:.2f}). To see them, give -k {count.k} --algorithm medoids."
        )
    return best


def _labelled(clusters: Clusters) -> pd.Series:
    return pd.Series(clusters.labels, clusters.names, "Int64", name="cluster").mask(clusters.labels == ABSENT)


def _write_tables(clusters: Clusters, answers: questions.Answers, options: Namespace) -> None:
    table = _labelled(clusters).rename_axis("series").reset_index()
    if options.confidence and answers.stability:
        table["confidence"] = answers.stability.confidence
    write_table(options.out, table, "%.3g")
    if options.matrix:
        names = clusters.path.columns
        write_exact(
            options.matrix, pd.DataFrame(clusters.comparison.d, names.rename("series"), names, copy=False)
        )
    if options.over_time and (by_date := answers.by_date) is not None:
        dates = by_date.index.map(label).rename("step" if by_date.index.dtype.kind == "i" else "date")
        table = by_date.astype("Int64").mask(by_date == ABSENT).set_axis(dates)
        write_table(options.over_time, table.reset_index(allow_duplicates=True))
