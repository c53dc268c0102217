"""What tells the groups apart: volatility, self-similarity or something else?"""

from collections.abc import Iterator

import pandas as pd

from covclust.config.assets import DATASETS
from covclust.report.page.finding import followed
from covclust.report.results import Results, where
from covclust.report.wording import capital, decimal, joined, some_of
from covclust.study.drivers import AS_IS, CORRELATION, HURST, LEVEL, VOLATILITY_ONLY, VOLATILITY_REMOVED
from covclust.study.hurst_gaps import NEGLIGIBLE, SAME

TRAITS = {
    AS_IS: "the measure itself",
    VOLATILITY_ONLY: "volatility alone",
    LEVEL: "a spread's mean level",
    CORRELATION: "correlation",
    HURST: "self-similarity (H)",
    VOLATILITY_REMOVED: "the measure without volatility",
}


def found(results: Results, asset: str = "") -> dict[str, bool]:
    """Whether each driver that could be tried finds the lead truth."""
    tests = where(results["pooled_drivers"], asset=asset, truth=results.lead_truth)
    return dict(zip(tests["driver"], tests["found"], strict=True))


def driver(results: Results, asset: str = "") -> str:
    finds, obvious = found(results, asset), len(followed(results)) == 1 or len(results.pooled()) == 1
    apart = "the groups apart" if obvious else f"the groups by {results.lead_truth} apart"
    if finds.get(HURST) and finds.get(VOLATILITY_ONLY):
        return f"Volatility and self-similarity are each enough to tell {apart}."
    if finds.get(HURST):
        return f"Self-similarity tells {apart}, and volatility does not clearly do so."
    if finds.get(VOLATILITY_ONLY):
        more = ", though the match survives without it" if finds.get(VOLATILITY_REMOVED) else ""
        more = more or (", though correlation does so too" if finds.get(CORRELATION) else "")
        return f"Volatility alone is enough to tell {apart}{more}."
    subject = (
        "Neither volatility nor self-similarity clearly tells"
        if HURST in finds
        else "Volatility does not clearly tell"
    )
    return f"{subject} {apart}{'; correlation does' if finds.get(CORRELATION) else ''}."


def traits(results: Results, clear: bool) -> list[str]:
    return [name for driver, name in TRAITS.items() if found(results).get(driver) == clear]


def unlike_the_rest(results: Results) -> list[str]:
    """The assets whose own answer is not the pooled one."""
    own = {results.in_sentence(asset): driver(results, asset) for asset in results.context.labels}
    return [f"For {name}, {s[0].lower()}{s[1:]}" for name, s in own.items() if s != driver(results)]


def moving_together(results: Results) -> pd.DataFrame:
    """The test of each truth that the study misses and correlation finds."""
    tests = where(results["pooled_drivers"], asset="", driver=CORRELATION, found=True)
    return tests[tests["truth"].isin(where(results.pooled(), found=False)["truth"])]


def self_similarity(results: Results) -> str:
    """What the sources say of H at the shortest horizon. Those that agree go by their frequency."""
    if (gaps := where(results.gaps(), horizon=1)).empty:
        return "The series are too short to compare the groups' self-similarity."
    clear = gaps.loc[gaps["clear"], "gap"].abs()
    clauses = [
        "cannot tell whether the groups differ in self-similarity (the Hurst index)",
        f"put the groups' Hurst indices within {NEGLIGIBLE} of each other",
        f"show a gap of {'up to ' * (len(clear) > 1)}{decimal(clear.max())} in the Hurst index",
    ]
    sources = gaps.assign(same=gaps["verdict"] == SAME).groupby(["frequency", "asset"], sort=False)
    said = sources["same"].all().astype(int).mask(sources["clear"].any(), 2)
    names: dict[int, dict[str, None]] = {}
    for (frequency, asset), clause in said.sort_values(kind="stable").items():
        name = (
            f"{frequency} data"
            if said.xs(frequency).nunique() == 1
            else f"the data on {results.in_sentence(asset)}"
        )
        names.setdefault(clause, {})[name] = None
    text = "; ".join(f"{joined(names[clause])} {clauses[clause]}" for clause in names)
    return capital(text.removesuffix(" in the Hurst index") if len(names) > 1 else text) + "."


def gap_by_source(results: Results) -> Iterator[str]:
    """The gap at the shortest horizon. Of several groups, that of the one which stands out most."""
    for asset, gaps in results.gaps().groupby("asset", sort=False):
        g = max(gaps.itertuples(), key=lambda g: (-g.horizon, g.clear, abs(g.gap)))
        verdict = "The gap is clear" if g.clear else capital(g.verdict)
        longer = where(results.gaps(*DATASETS), asset=asset, group=g.group).query("horizon > @g.horizon")
        if len(longer) and (g.clear or longer["clear"].any()):
            cases = some_of(longer["clear"].sum(), len(longer), "comparison")
            verdict += f". At longer horizons, over both datasets, a gap is clear in {cases}"
        interval = f"{decimal(g.gap, 3)} ({decimal(g.low, 3)} to {decimal(g.high, 3)})"
        yield f"{results.label(asset)}: {g.group} minus {g.first} is {interval}. {verdict}."
