"""Do the clusters follow a ground truth? Here and in the other sentences, verdicts.csv is put into words."""

from collections.abc import Iterator

from covclust.report.page import clusters
from covclust.report.results import Results
from covclust.report.wording import against_chance, joined, percent, percents, some_of
from covclust.study.verdicts.match import IN_BAND, LISTS, MAIN_CLAIM, MATCH, ONE_CLUSTER, SINGLE_CELLS
from covclust.study.verdicts.row import FOUND, NOT_FOUND


def headline(results: Results) -> str:
    if results.context.labels and not results.context.truths:
        return clusters.headline(results)
    if not results.has("misclassification"):
        return "Clustering simulated paths"
    if not results.has("pooled"):
        return "The clusters were not tested against chance"
    found, others = followed(results), followed(results, verdict=NOT_FOUND)
    if not found:
        return f"The clusters do not clearly follow {joined(others, 'or')}"
    return f"The clusters follow {joined(found)}" + (f" rather than {joined(others, 'or')}" if others else "")


def followed(results: Results, asset: str = "", verdict: str = FOUND) -> list[str]:
    return [match.truth for match in results.verdicts(MATCH, asset=asset, verdict=verdict)]


def replicates(results: Results) -> str:
    """The verdict on the paper's main claim, if this study tests it."""
    return "".join(claim.verdict for claim in results.verdicts(MAIN_CLAIM))


def rates(results: Results) -> str:
    """The mean rate by each ground truth, beside chance if that was drawn."""
    tested = results.has("pooled")
    (truth, rate), *others = [
        (m.truth, against_chance(m) if tested else percent(m.rate)) for m in results.verdicts(MATCH, asset="")
    ]
    share, _, test = rate.partition(" ")
    first = f"By {truth}, {share} of markets land in the wrong group" + f", {test}" * bool(test)
    return "; ".join([first, *(f"by {truth}, {rate}" for truth, rate in others)]) + "."


def by_asset(results: Results) -> str:
    """The pooled test joins the assets and the cells, so say what they show apart."""
    truth = results.lead_truth
    tests = [match for match in results.verdicts(MATCH, truth=truth) if match.asset]
    each = (f"{against_chance(t)} for {results.in_sentence(t.asset)}" for t in tests)
    text = f"For {truth}, the rate is {joined(each)}. " if len(tests) > 1 else ""
    (cells,) = results.verdicts(SINGLE_CELLS, truth=truth)
    alone = some_of(cells.met, cells.tried, "cell")
    return text + f"Tested one at a time, the match with {truth} beats chance in {alone}." * int(
        cells.tried > 1
    )


def no_match(results: Results) -> Iterator[str]:
    """What can be said of each ground truth that the clusters do not follow."""
    for t in results.verdicts(MATCH, asset="", verdict=NOT_FOUND):
        yield f"By {t.truth}, chance alone gives {percents([t.low, t.high])} nine times in ten."
        for worse in results.verdicts(ONE_CLUSTER, truth=t.truth):
            if worse.met:
                count = some_of(worse.met, worse.tried, "cell")
                yield f"Putting all markets in one cluster would do better in {count}."


def why_ours_differ(results: Results) -> str:
    """How far the row order, which the paper does not state, could account for the gaps to its tables."""
    bands = results.verdicts(IN_BAND)
    if not (
        inside := [f"{some_of(b.met, b.tried, 'rate')} for {results.in_sentence(b.asset)}" for b in bands]
    ):
        return ""
    text = (
        "Why do our rates differ from the paper's? Besides the data, there is the order of the markets, "
        f"which it does not state. Reordering could explain {joined(inside)}: "
        "they lie within the middle 90% of ours over shuffled orders."
    )
    for lists in results.verdicts(LISTS):
        if lists.met:
            text += (
                " The paper's Table 3 lists the misplaced markets by name. We come closer to "
                f"{some_of(lists.met, lists.tried, 'list')} if we cluster the series themselves and not "
                "their changes, so the authors may have done that. It is only a hint, found by searching, "
                "and we follow their text."
            )
    return text
