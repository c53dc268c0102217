"""Do the clusters follow a ground truth? Every verdict rests on the pooled tests."""

from collections.abc import Iterator

from covclust.inference.pooling import SIGNIFICANT
from covclust.report.results import Results, where
from covclust.report.wording import against_chance, joined, percent, percents, some_of
from covclust.study.claims import FAILS, HOLDS, IN_PART


def headline(results: Results) -> str:
    if not results.has("misclassification"):
        return "Clustering simulated paths"
    if not results.has("pooled"):
        return "The clusters were not tested against chance"
    found, others = followed(results), followed(results, found=False)
    if not found:
        return f"The clusters do not clearly follow {joined(others, 'or')}"
    return f"The clusters follow {joined(found)}" + (f" rather than {joined(others, 'or')}" if others else "")


def followed(results: Results, asset: str = "", found: bool = True) -> list[str]:
    return list(where(results.pooled(asset), found=found)["truth"]) if results.has("pooled") else []


def replicates(results: Results) -> str:
    """The verdict on the paper's main claim, if this study tests it."""
    found, others = followed(results), followed(results, found=False)
    if not results.context.beside_paper or not {"development", "region"} <= {*found, *others}:
        return ""
    return FAILS if "development" in others else IN_PART if "region" in found else HOLDS


def rates(results: Results) -> str:
    """The mean rate by each ground truth, beside chance if that was drawn."""
    said = results["misclassification"].groupby("truth", sort=False)["rate"].mean().map(percent).to_dict()
    if results.has("pooled"):
        said = {t.truth: against_chance(t) for t in results.pooled().itertuples()}
    (truth, rate), *others = said.items()
    share, _, test = rate.partition(" ")
    first = f"By {truth}, {share} of markets land in the wrong group" + f", {test}" * bool(test)
    return "; ".join([first, *(f"by {truth}, {rate}" for truth, rate in others)]) + "."


def by_asset(results: Results) -> str:
    """The pooled test joins the assets and the cells, so say what they show apart."""
    truth = results.lead_truth
    tests = where(results["pooled"], truth=truth).query("asset != ''")
    each = (f"{against_chance(t)} for {results.in_sentence(t.asset)}" for t in tests.itertuples())
    cells = where(results["alike"], truth=truth)["p_value"]
    alone = some_of(sum(cells < SIGNIFICANT), len(cells), "cell")
    assets = f"For {truth}, the rate is {joined(each)}. " if len(tests) > 1 else ""
    return f"{assets}Tested one at a time, the match with {truth} beats chance in {alone}."


def no_match(results: Results) -> Iterator[str]:
    """What can be said of each ground truth that the clusters do not follow."""
    for t in where(results.pooled(), found=False).itertuples():
        yield f"By {t.truth}, chance alone gives {percents([t.null_q05, t.null_q95])} nine times in ten."
        cells = where(results["alike"], truth=t.truth)
        if worse := sum(cells["rate"] > cells["one_cluster_rate"]):
            count = some_of(worse, len(cells), "cell")
            yield f"Putting all markets in one cluster would do better in {count}."


def why_ours_differ(results: Results) -> str:
    """How far the row order, which the paper does not state, could account for the gaps to its tables."""
    bands = results["checks"].dropna(subset="paper_in_band").groupby("asset", sort=False)["paper_in_band"]
    inside = [f"{some_of(int(b.sum()), len(b), 'rate')} for {results.in_sentence(a)}" for a, b in bands]
    if not inside:
        return ""
    text = (
        "Why do our rates differ from the paper's? Besides the data, there is the order of the markets, "
        f"which it does not state. Reordering could explain {joined(inside)}: "
        "they lie within the middle 90% of ours over shuffled orders."
    )
    favours = results["names"].groupby(["asset", "dataset"])["favours"].first()
    if closer := sum(favours == "returns"):
        lists = some_of(closer, len(favours), "list")
        text += (
            f" The paper's Table 3 lists the misplaced markets by name. We come closer to {lists} if we "
            "cluster the series themselves and not their changes, so the authors may have done that. It is "
            "only a hint, found by searching, and we follow their text."
        )
    return text
