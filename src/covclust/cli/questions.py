"""The answers of `--groups`, `--confidence` and `--over-time`, and the sentences that give them."""

from argparse import Namespace
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import ceil

import numpy as np
import pandas as pd

from covclust.api.groups import by_group, coded
from covclust.cli.clusters import Clusters
from covclust.core.errors import InputError, counted, errors_about, listing
from covclust.inference.dates import labels_by_date, moves
from covclust.inference.matching import DRAWS, Match, match_test
from covclust.inference.over_time import ABSENT, renumbered
from covclust.inference.pooling import SIGNIFICANT
from covclust.inference.stability import RESAMPLES, Stability, bootstrap_stability, usual_block
from covclust.inference.surrogates import PERMUTED
from covclust.report.wording import decimal, p_value, percent
from covclust.series.findings import label

SURE = 0.9
#: Each date is a whole matrix.
_MOST_DATES = 800
#: Series squared, times rows. Past this a report would take minutes, so it answers only what a flag asks.
_MOST_UNASKED = 1e8
_MOST_NAMED, _MOST_LINES = 5, 30


@dataclass
class Answers:
    groups: pd.Series | None = None
    match: Match | None = None
    by_group: pd.DataFrame | None = None
    stability: Stability | None = None
    #: Labels by date and series.
    by_date: pd.DataFrame | None = None
    #: A row for each change of cluster: date, series, before, after.
    moves: pd.DataFrame | None = None
    #: For each question, the answer and then what qualifies it.
    sentences: dict[str, list[str]] = field(default_factory=dict)


def answered(clusters: Clusters, groups: Mapping[str, str] | None, options: Namespace) -> Answers:
    answers = Answers()
    if groups is not None:
        with errors_about(options.groups):
            _match(answers, clusters, pd.Series(groups, dtype=object).reindex(clusters.names))
    is_small = clusters.values.size * len(clusters.names) <= _MOST_UNASKED
    for question, flag, is_asked, answer in [
        ("confidence", "--confidence", options.confidence, lambda: _resample(answers, clusters)),
        (
            "time",
            "--over-time CSV",
            options.over_time or options.span,
            lambda: _follow(answers, clusters, options.span),
        ),
    ]:
        if is_asked:
            with errors_about(flag.split()[0]):
                answer()
        elif options.report and not is_small:
            answers.sentences[question] = [f"On so much data, the report leaves out what {flag} would add."]
        elif options.report:
            try:
                answer()
            except InputError as error:
                answers.sentences[question] = [f"The report leaves out what {flag} would add. {error}"]
    return answers


def lines(answers: Answers) -> Iterator[str]:
    """For the terminal."""
    for question, sentences in answers.sentences.items():
        yield from sentences
        if question == "groups" and answers.by_group is not None:
            for cluster, counts in answers.by_group.head(_MOST_LINES).iterrows():
                held = counts[counts > 0].sort_values(ascending=False, kind="stable")
                named = listing((f"{group} ({count:,})" for group, count in held.items()), _MOST_NAMED)
                yield f"Cluster {cluster} holds {named or 'no series with a group'}."


def _match(answers: Answers, clusters: Clusters, groups: pd.Series) -> None:
    codes, count = coded(groups, clusters.comparison.kept)
    generator, k = np.random.default_rng(0), clusters.k
    match = match_test(clusters.values, clusters.labels, codes, k, clusters.procedure, DRAWS, generator)
    answers.groups, answers.match, answers.by_group = groups, match, by_group(clusters.labels, groups, k)

    verdict = "match" if match.p_value < SIGNIFICANT else "do not clearly match"
    answers.sentences["groups"] = sentences = [
        f"The clusters {verdict} the {count:,} groups better than chance: {percent(match.rate)} of "
        f"{(codes != ABSENT).sum():,} series are misclassified, against {percent(match.chance_rate)} by "
        f"chance (p = {p_value(match.p_value)}).",
        f"Chance is the rate of {DRAWS} permutations of the groups, since alike series would keep the real "
        "correlations."
        if match.null == PERMUTED
        else f"Chance is the rate of {DRAWS} sets of {match.null}.",
    ]
    if k != count:
        sentences.append(
            f"{k:,} clusters cannot match {count:,} groups one to one. Without -k they are as many."
        )
    if len(without := clusters.names[groups.isna() & (clusters.labels != ABSENT)]):
        sentences.append(
            f"Left out of the match, though not of the clusters, for want of a group: {listing(without)}."
        )


def _resample(answers: Answers, clusters: Clusters) -> None:
    x, block, generator = clusters.values, usual_block(len(clusters.values)), np.random.default_rng(0)
    answers.stability = found = bootstrap_stability(
        x, clusters.labels, clusters.k, clusters.procedure, RESAMPLES, block, generator
    )
    confidence = pd.Series(found.confidence, clusters.names).dropna()
    unsure = confidence[confidence < SURE].sort_values(kind="stable")
    least = ", ".join(f"{name} ({percent(share)})" for name, share in unsure[:_MOST_NAMED].items())
    jaccard = listing(map(decimal, found.jaccard), _MOST_LINES)
    answers.sentences["confidence"] = [
        f"{len(confidence) - len(unsure):,} of {len(confidence):,} series keep their cluster in at least "
        f"{SURE:.0%} of the resamples." + f" The least sure: {least}." * bool(least),
        f"On a scale of 0 to 1, the clusters' stabilities are {jaccard}.",
        f"There are {RESAMPLES} resamples, in blocks of {counted(block, 'row')}. Stable is not the same as "
        "real: series with no groups can split at the same place every time.",
    ]


def _follow(answers: Answers, clusters: Clusters, span: int | None) -> None:
    every = ceil(len(clusters.values) / _MOST_DATES)
    rows, labels = labels_by_date(clusters.values, clusters.k, clusters.procedure, span, every)
    # One renumbering of all the dates, under which the last agrees most with the clusters of the whole.
    last = np.flatnonzero((labels != ABSENT).any(axis=1))[-1]
    reference = np.where(np.arange(len(rows))[:, None] == last, clusters.labels, ABSENT)
    labels = renumbered(labels.ravel(), reference.ravel(), clusters.k).reshape(labels.shape)

    dates, names = clusters.prepared.compared.index[rows], clusters.names
    row, column, before, after = moves(labels).T
    answers.by_date = pd.DataFrame(labels, dates, names)[(labels != ABSENT).any(axis=1)]
    answers.moves = pd.DataFrame(
        {"date": dates.map(label)[row], "series": names[column], "before": before, "after": after}
    )
    used = f"the latest {span:,} rows" if span else "all the rows until then (--span N takes the latest N)"
    answers.sentences["time"] = [
        _who_moved(answers.by_date, answers.moves),
        f"{'Each date' if every == 1 else f'One date in {every:,}'} was clustered on {used}. A series near a "
        "border moves by chance too, the more so the fewer rows are used.",
    ]


def _who_moved(by_date: pd.DataFrame, moved: pd.DataFrame) -> str:
    at, present = "row " * (by_date.index.dtype.kind == "i"), by_date.to_numpy() != ABSENT
    period = f"From {at}{label(by_date.index[0])} to {at}{label(by_date.index[-1])}"
    if moved.empty:
        return f"{period}, no series changed cluster."
    latest = (f"{m.series} from {m.before} to {m.after} ({at}{m.date})" for m in moved[:-4:-1].itertuples())
    return (
        f"{period}, {moved['series'].nunique():,} of {present.any(axis=0).sum():,} series changed cluster, "
        f"and {percent(len(moved) / present[1:].sum(), 1)} on an average date. The latest of "
        f"{counted(len(moved), 'move')}: {'; '.join(latest)}."
    )
