"""`covclust cluster`: from a file to `series,cluster`, with no config and no workflow."""

from argparse import Namespace
from pathlib import Path

import numpy as np
import pandas as pd

from covclust.cli.files import check_outputs, emit, read_given, say, writing
from covclust.config.method import Method
from covclust.core.counting import candidates
from covclust.core.errors import InputError, errors_about, listing, suggestion
from covclust.core.scores import silhouette_widths
from covclust.report.spreadsheet import csv_text
from covclust.series.own_series import own_increments
from covclust.study.clusters import dissimilarities, labels_of, map_points
from covclust.study.datasets import unusable

PICTURES = (".png", ".pdf", ".svg")


def run(options: Namespace) -> None:
    method = Method.checked(
        {name: getattr(options, name) for name in ("measure", "window", "windows", "series", "beta")}
    )
    check_outputs(options.file, options.out, options.plot)
    if options.plot and options.plot.suffix.lower() not in PICTURES:
        raise InputError(f"{options.plot}: end the picture's name in one of {listing(PICTURES)}.")
    reading = read_given(options, dates_required=False)
    if not options.kind:
        say("Assumed that the values are prices. If they are not, give --kind.")

    with errors_about(options.file):
        series = _without(reading.series, options.exclude)
        increments, notes = own_increments(
            series,
            options.kind or "prices",
            unit=options.unit,
            percent=reading.percent,
            frequency=options.frequency,
            differenced=method.series == "increments",
        )
        say(*notes)
        increments = _usable(increments, method, options.k or 2)
        try:
            d = dissimilarities(increments, method, threads=None)
        except InputError as error:
            raise InputError(f"{error} --exclude NAME leaves a series out.") from None
    labels = _labels(d, increments.count().to_numpy(), options, method)

    clusters = pd.Series(labels, increments.columns, "Int64", name="cluster").reindex(series.columns)
    emit(csv_text(clusters.rename_axis("series").reset_index()), options.out)
    if options.plot:
        _plot(d, clusters.dropna(), method.measure, options.plot)


def _without(series: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    for name in names:
        if name not in series:
            raise InputError(f"there is no series {name!r} to exclude. {suggestion(name, series.columns)}")
    return series.drop(columns=names)


def _usable(increments: pd.DataFrame, method: Method, needed: int) -> pd.DataFrame:
    left_out = unusable(increments, method)
    say(*(f"{name} gets no cluster: {reason}." for name, reason in left_out.items()))
    increments = increments.drop(columns=list(left_out))
    if (count := increments.shape[1]) < needed:
        remedy = "Give a lower -k." if count >= 2 else "Bring more series, or longer ones."
        raise InputError(f"{count} series can be compared, too few for {needed} clusters. {remedy}")
    return increments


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
    return best


def _plot(d: np.ndarray, clusters: pd.Series, measure: str, path: Path) -> None:
    from covclust.report.figures import clusters as picture  # matplotlib is slow to import
    from covclust.report.figures.style import use_style, write

    use_style()
    figure = picture.draw(map_points(d, list(clusters.index)), clusters.to_numpy(int), measure)
    with writing(path):
        write(figure, path)
