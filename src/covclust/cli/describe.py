"""What `covclust cluster` says of its clusters: what each is like, and which question they answer."""

import shlex
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from covclust.cli.clusters import Clusters
from covclust.config.fields import OwnKind
from covclust.core.choices import Algorithm
from covclust.core.errors import listing
from covclust.core.hurst.horizons import hurst_at
from covclust.core.measures import MEASURES, Measure
from covclust.core.scores import misclassified_count
from covclust.core.typical import Members, spread
from covclust.report.wording import decimal

#: A larger cluster's H and correlation are those of so many members.
_MOST_MEMBERS = 400
_MOST_ROWS, _MOST_OUTLIERS, _TYPICAL = 30, 12, 3
_ROUNDING = 1e-7

#: The measure to advise for its question, with the flags that suit it.
_ADVISED = {
    "volatility": " --algorithm medoids",
    "correlation": " --series returns --algorithm ward",
    "hurst": " --algorithm medoids",
    "scaling": " --algorithm medoids",
}


class Row(NamedTuple):
    cluster: int
    size: str
    volatility: str
    h: str
    correlation: str
    typical: str


def rows(members: Members, increments: pd.DataFrame) -> list[Row]:
    """One for each cluster, or for the largest if there are many."""
    largest = sorted(members, key=lambda label: -len(members[label]))[:_MOST_ROWS]
    volatilities, found = increments.std(), []
    for label in sorted(largest):
        sample = increments.iloc[:, spread(members[label], _MOST_MEMBERS)]
        row = Row(
            label,
            f"{len(members[label]):,}",
            f"{volatilities.iloc[members[label]].median():#.3g}".rstrip("."),
            decimal(pd.Series(hurst_at(sample.to_numpy())).median()),
            decimal(_mean_correlation(sample)),
            listing(increments.columns[members[label][:_TYPICAL]]),
        )
        found.append(row)
    return found


def table(rows: list[Row], clusters: Clusters) -> Iterator[str]:
    line = "{:>7}  {:>6}  {:>10}  {:>4}  {:>11}  {}".format
    yield line("cluster", "size", "volatility", "H", "correlation", "most typical")
    yield from (line(*row) for row in rows)
    yield from notes(rows, clusters)


def notes(rows: list[Row], clusters: Clusters) -> Iterator[str]:
    if len(clusters.members) > len(rows):
        yield f"These are the {len(rows)} largest of {len(clusters.members):,} clusters."
    yield (
        "Volatility and H are medians, and correlation is the mean over pairs, of the "
        f"{clusters.prepared.path_name} ({clusters.prepared.pace})."
    )


def agreement(clusters: pd.Series, classes: Mapping[str, str]) -> Iterator[str]:
    """How the clusters match the class labels that came with the series, if any did."""
    both = pd.DataFrame({"cluster": clusters, "class": pd.Series(classes, dtype=object)}).dropna()
    if len(both):
        groups, known = pd.factorize(both["class"])
        wrong = misclassified_count(both["cluster"].to_numpy(int), groups)
        yield (
            f"Against the file's {len(known):,} classes, {wrong:,} of {len(both):,} series are misclassified "
            f"({wrong / len(both):.0%}). One cluster of all would misclassify "
            f"{1 - np.bincount(groups).max() / len(both):.0%}."
        )


def question(measure: Measure, kind: OwnKind | None = None) -> str:
    """What this measure compares, and the flags for each other question."""
    answers = {MEASURES[name].compares: name for name in [*MEASURES, *_ADVISED]}
    del answers[asked := MEASURES[measure].compares]
    others = (f"by {what}, give --measure {name}{_ADVISED.get(name, '')}" for what, name in answers.items())
    advice = "; ".join(others)
    if kind in ("spreads", "levels"):  # There the flag would correlate the levels, and not their moves.
        advice = advice.replace(" --series returns", "")
    return f"The {measure} measure groups series by {asked}. To group them {advice}."


def outliers(
    members: Members, d: np.ndarray, increments: pd.DataFrame, algorithm: Algorithm
) -> Iterator[str]:
    """On each series that has a cluster to itself: it is far from the rest, or else k is too high."""
    lone, twins, names = [], [], increments.columns
    for alone in (series[0] for series in members.values() if len(series) == 1):
        nearest = next(other for other in d[alone].argsort(kind="stable") if other != alone)
        one, other = increments.iloc[:, alone], increments.iloc[:, nearest]
        # If all the series are copies, even the largest dissimilarity is rounding.
        if d[alone, nearest] <= _ROUNDING * d.max() or (one - other).abs().max() <= _ROUNDING * one.std():
            twins.append(f"{names[alone]} from {names[nearest]}")
        else:
            lone.append(str(names[alone]))
    if twins:
        yield (
            f"The measure cannot tell {listing(twins, _TYPICAL)}. They were parted only to make as many "
            "clusters as -k asks for. Check the file for copies of one series."
        )
    if not lone or len(names) < 2 * len(members):  # With so few series, some cluster must hold just one.
        return
    flags = " ".join(f"--exclude {shlex.quote(name)}" for name in lone[:_MOST_OUTLIERS])
    who = (
        "is a lone outlier, with a cluster to itself"
        if len(lone) == 1
        else "are lone outliers, each with a cluster to itself"
    )
    swayed = algorithm in ("offline", "online")
    yield (
        f"{listing(lone, _MOST_OUTLIERS)} {who}. Check the data. To see the groups among the rest, "
        f"give {flags}{', or try --algorithm medoids, which outliers sway less' if swayed else ''}."
    )


def _mean_correlation(increments: pd.DataFrame) -> float:
    pairs = increments.corr(min_periods=3).to_numpy()[np.triu_indices(increments.shape[1], 1)]
    return pd.Series(pairs).mean()
