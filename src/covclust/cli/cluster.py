"""`covclust cluster`: from a file to `series,cluster`, with no config and no workflow."""

from argparse import Namespace
from pathlib import Path

import numpy as np
import pandas as pd

from covclust.cli import describe, doubts
from covclust.cli.files import check_outputs, save_picture, say, write_exact, write_table
from covclust.cli.given import chosen_series, prepared_series
from covclust.config.method import Method
from covclust.core.comparable import Comparison, comparable_series
from covclust.core.counting import candidates, count_clusters
from covclust.core.errors import InputError, errors_about, listing
from covclust.core.hurst.remarks import mean_remarks
from covclust.core.scores import silhouette_widths
from covclust.core.typical import Members, members_by_typicality, spread
from covclust.reader.paths import described
from covclust.series.own_series import Prepared
from covclust.study.clusters import labels_of, map_points

#: From this many series on, each step is announced, and only a sample of this size is tested for groups.
_MANY = 2_000
#: A map of more series would be slow to lay out, and no clearer.
_MOST_POINTS = 1_500


def run(options: Namespace) -> None:
    method = Method.checked(
        {name: getattr(options, name) for name in ("measure", "window", "windows", "series", "beta")}
    )
    check_outputs(options.files, options.out, options.matrix, picture=options.plot)
    reading = chosen_series(options)
    series = reading.series
    _step(1, f"screening {series.shape[1]:,} series", series.shape[1])
    prepared = prepared_series(reading, method, options)
    _step(2, "comparing each pair", series.shape[1])
    with errors_about(described(options.files)):
        d, kept, _ = comparison = _compared(prepared.compared, method, options.k or 2, options.tolerance)
    _step(3, "clustering", series.shape[1])
    labels = _labels(d, prepared.compared.count().to_numpy()[kept], options, method)

    names = prepared.compared.columns[kept]
    clusters = pd.Series(labels, names, "Int64", name="cluster").reindex(series.columns)
    write_table(options.out, clusters.rename_axis("series").reset_index())
    if options.matrix:
        write_exact(options.matrix, pd.DataFrame(d, names.rename("series"), names, copy=False))

    members, path = members_by_typicality(d, labels), prepared.path[names]
    say(
        *describe.table(members, path),
        f"Volatility and H are medians, and correlation is the mean over pairs, of the {prepared.path_name} "
        f"({prepared.pace}).",
        *describe.agreement(clusters, reading.classes),
        describe.question(method.measure, options.kind),
        *describe.outliers(members, d, path, options.algorithm),
        *(mean_remarks(prepared.compared[names].to_numpy(), names) if method.measure == "hurst" else ()),
        *doubts.about_range(path, options, h_matters=method.measure in ("hurst", "scaling")),
        *doubts.about_unit(prepared.compared.to_numpy(), comparison, method, options),
    )
    if options.plot:
        _plot(d, members, path, prepared, method, options.plot)


def _step(number: int, doing: str, count: int) -> None:
    if count >= _MANY:
        say(f"Step {number} of 3: {doing}...")


def _compared(increments: pd.DataFrame, method: Method, needed: int, tolerance: float) -> Comparison:
    names = increments.columns.tolist()
    try:
        found = comparable_series(
            increments.to_numpy(),
            method.measure,
            window=method.window,
            windows=method.windows,
            names=names,
            tolerance=tolerance,
        )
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


def _labels(d: np.ndarray, lengths: np.ndarray, options: Namespace, method: Method) -> np.ndarray:
    tried = [options.k] if options.k else candidates(len(d))
    labels = {k: labels_of(d, k, options.algorithm, lengths, method) for k in tried}
    k = options.k or _best_k(d, labels)
    sizes = listing(np.bincount(labels[k], minlength=k), most=20)
    say(
        f"The {options.algorithm} algorithm on the {method.measure} measure gives clusters of {sizes} series."
    )
    return labels[k]


def _best_k(d: np.ndarray, labels: dict[int, np.ndarray]) -> int:
    widths = {k: silhouette_widths(d, found).mean() for k, found in labels.items()}
    best = max(widths, key=widths.__getitem__)
    scores = ", ".join(f"{k}: {width:.2f}" for k, width in widths.items())
    say(f"Picked k = {best}, which has the best mean silhouette width ({scores}).")
    sample = np.sort(np.random.default_rng(0).permutation(len(d))[:_MANY])
    count = count_clusters(d[np.ix_(sample, sample)])
    if count.k == 1:
        say(f"There may be no groups at all: random clouds split about as well (p = {count.p_value:.2f}).")
    elif count.k != best:
        say(f"Medoids, tested against random clouds, find {count.k} groups (p = {count.p_value:.2f}).")
    return best


def _plot(
    d: np.ndarray,
    members: Members,
    path: pd.DataFrame,
    prepared: Prepared,
    method: Method,
    file: Path,
) -> None:
    from covclust.cli import cluster_picture as picture  # matplotlib is slow to import

    share = _MOST_POINTS / len(d)
    shown = np.sort(np.concatenate([spread(m, int(share * len(m)) + 1) for m in members.values()]))
    points = map_points(d[np.ix_(shown, shown)], list(path.columns[shown])).set_index(shown)
    save_picture(lambda: picture.draw(points, members, path, prepared.path_name, method.measure), file)
