"""The page's sentences and tables on the simulation. Its verdicts and ranges are those of verdicts.csv."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import pandas as pd

from covclust.core.errors import counted
from covclust.report.page.listing import crossed
from covclust.report.results import Results, measures_in, where, with_short_window
from covclust.report.tables.model import Table
from covclust.report.wording import joined, percents
from covclust.study import simulation_verdicts as asked
from covclust.study.claims import FAILS, HOLDS, IN_PART, UNTESTED
from covclust.study.readings import as_in_paper

#: The simulation's files, as the appendix lists them.
FILES = [
    *("simulation", "readings", "theorem", "theorem_variants", "plateau"),
    *("windows", "lengths", "controls", "stress"),
]

TRENDS = {
    HOLDS: "falls towards zero",
    IN_PART: "falls towards zero only under some settings",
    FAILS: "does not fall towards zero",
}
CONVERGENCE = {
    HOLDS: "converges",
    IN_PART: "converges with one of the two algorithms",
    FAILS: "does not converge",
    UNTESTED: "needs longer paths to be judged",
}
THEOREMS = {
    HOLDS: "The paper's theorems hold in our simulation",
    IN_PART: "Our simulation bears out one of the paper's two theorems",
    FAILS: "Our simulation shows no sign of the convergence that the paper's theorems state",
    UNTESTED: "Our simulated paths are too short to test the paper's theorems",
}

Rows = Callable[[pd.DataFrame], pd.DataFrame]


class Answer(NamedTuple):
    """A row of verdicts.csv, with its rates in words."""

    verdict: str
    rates: str

    def __bool__(self) -> bool:
        return bool(self.verdict)


def answer(results: Results, question: str) -> Answer:
    """False if the study does not bear on the question."""
    for row in where(results["verdicts"], question=question).itertuples():
        return Answer(row.verdict, percents([row.low, row.high]))
    return Answer("", "")


def summary(results: Results) -> str:
    """One sentence for the report's summary."""
    return theorems(results) if answer(results, asked.PLAIN).verdict in TRENDS else limit(results)


def conclusion(results: Results) -> str:
    """One sentence for the report's conclusion, or none."""
    if not needs_windows(results):
        return ""
    but = ", but only while the paths' size gives their group away" * needs_size(results)
    return f"On the paper's simulated paths, its method works with short windows{but}."


def caveat(results: Results) -> str:
    """One sentence for the report's limits."""
    if not results.has("theorem"):
        return "The simulation does not test the paper's theorems, which rescale each move by its true H."
    hursts = results.study.simulation.theorem.hurst if results.study.simulation else ()
    return (
        f"A simulation cannot prove a theorem: ours has Gaussian paths with H from {min(hursts):g} to "
        f"{max(hursts):g}, and rescales them by their true H, which real data do not allow."
    )


def theorems(results: Results) -> str:
    """What became of Theorems 2 and 3, in a study that has their experiment."""
    plain, logged = answer(results, asked.PLAIN), answer(results, asked.LOGGED)
    if plain.verdict in (HOLDS, IN_PART) and logged.verdict == FAILS:
        condition = " if a group has no memory" * (answer(results, asked.LOGGED_WITH_MEMORY).verdict == HOLDS)
        but = "but the log* measure of its experiments does not converge"
        return f"{THEOREMS[plain.verdict]}, {but}{condition}."
    return f"{THEOREMS[plain.verdict]}."


def limit(results: Results) -> str:
    """Where the paper's method ends up on long paths of its own design."""
    if needs_windows(results):
        one, short = answer(results, asked.ONE_WINDOW), answer(results, asked.SHORT_WINDOWS)
        return (
            f"On the paper's simulated paths, with {longest(results, 'windows')} and shuffled rows, "
            "Algorithm 1 "
            f"misplaces {one.rates} of long series under the paper's stated settings, and {short.rates} with "
            "short windows, which it allows."
        )
    overall = answer(results, asked.LIMIT)
    if trend := TRENDS.get(overall.verdict):
        return f"As simulated series grow, the method's error {trend}."
    last = where(_last_step(results["simulation"]), algorithm="offline")
    if measures_in(last) == ["hurst"]:
        rates = percents(last["rate"])
        return f"In our simulation, the offline algorithm misplaces {rates} with the Hurst measure."
    return f"With one window, the paper's algorithms misplace {overall.rates} of the longest simulated paths."


def needs_windows(results: Results) -> bool:
    one, short = answer(results, asked.ONE_WINDOW), answer(results, asked.SHORT_WINDOWS)
    return one.verdict == FAILS and short.verdict == HOLDS


def needs_size(results: Results) -> bool:
    return answer(results, asked.RESCALED).verdict == FAILS


def hurst_under_stress(results: Results) -> str:
    """How our own measure fares without the paths' size, with each algorithm that was tried."""
    questions = {"medoids": asked.HURST_MEDOIDS, "Algorithm 1": asked.HURST_OFFLINE}
    rates = [f"{found.rates} with {name}" for name, q in questions.items() if (found := answer(results, q))]
    if not rates:
        return ""
    return (
        f"Our Hurst measure, which compares estimates of H, misplaces {joined(rates)} "
        f"on rescaled paths of {longest(results, 'stress')}."
    )


def design(results: Results) -> str:
    """The appendix's text, with a line for each paragraph."""
    settings = results.study.simulation
    assert settings is not None
    order = "shuffled before clustering" if settings.row_order == "shuffled" else "left in that order"
    runs = counted(settings.repetitions, "run")
    opening = (
        f"The curves are means over {runs}. The paper lists its paths group by group. The rows were {order}."
    )
    return "\n".join([opening, *_details(results)])


def _details(results: Results) -> Iterator[str]:
    if shuffled := answer(results, asked.SHUFFLED):
        yield (
            f"With one window, on paths of {longest(results, 'lengths')}, the two algorithms misplace "
            f"{shuffled.rates} under the paper's measure in shuffled rows, and "
            f"{answer(results, asked.GROUPED).rates} in grouped rows."
        )
    if equal := answer(results, asked.ONLINE_EQUAL):
        falling = answer(results, asked.ONLINE_UNEQUAL)
        yield (
            f"With short windows, on paths of {longest(results, 'windows')}, Algorithm 2 misplaces "
            f"{equal.rates} under equal weights β"
            + f", and {falling.rates} under the simulation's own" * bool(falling)
            + ". The paper leaves β open."
        )
    if squared := answer(results, asked.WEIGHTS_SQUARED):
        yield (
            f"In the theorems' limit, Algorithm 2 with squared weights misplaces {squared.rates} at "
            f"{longest(results, 'theorem')}."
        )
    if results.has("controls"):
        yield (
            "The online dataset has fewer paths, and the best match of clusters to groups flatters a small "
            "sample. Whatever lead Algorithm 2 has on identical groups is owed to that."
        )
    if results.has("stress"):
        yield (
            "The stress test goes beyond the paper, and is no test of its claims. Rescaling a path keeps "
            "its H but changes its covariances, which are the paper's ground truth. The heavy tails have an "
            "infinite variance, which the paper's conclusion excludes."
        )
    if stressed := answer(results, asked.STRESSED):
        length = longest(results, "stress")
        yield f"Under stress, at {length}, the paper's measure misplaces {stressed.rates}."


def tables(results: Results) -> list[Table]:
    """The appendix's tables."""
    found = []

    def add(name: str, down: list[str], across: str, which: str, rows: Rows = lambda rows: rows) -> None:
        if results.has(name):
            caption = f"Paths misplaced {which}, with the standard error."
            by = ["case"] if "case" in results[name] else []
            found.append(crossed(results, rows(results[name]), down, across, caption, *by))

    add("simulation", ["measure", "dataset"], "algorithm", "at the last step", _last_step)
    add("theorem", ["measure", "algorithm"], "length", "in the theorems' limit")
    add("theorem_variants", ["variant", "measure", "algorithm"], "length", "in that limit after one change")
    add(
        "windows",
        ["condition", "length", "algorithm", "beta"],
        "window",
        "by the paper's measure when it has windows, as log-euclidean does",
    )
    add(
        "lengths",
        ["measure", "row_order", "algorithm"],
        "length",
        "under each reading of the paper",
        as_in_paper,
    )
    add("plateau", ["variant", "algorithm"], "length", "by the paper's measure after one change")
    add(
        "controls",
        ["control", "measure", "row_order", "algorithm"],
        "step",
        "in the controls, at their first and last step",
        _end_steps,
    )
    add(
        "stress",
        ["length", "algorithm", "measure"],
        "condition",
        "under stress",
        lambda _: with_short_window(results),
    )
    return found


def longest(results: Results, table: str) -> str:
    """The length of a table's longest paths, to which its verdicts refer."""
    return counted(int(results[table]["length"].max()), "value")


def _last_step(rows: pd.DataFrame) -> pd.DataFrame:
    return where(rows, t=rows["t"].max())


def _end_steps(rows: pd.DataFrame) -> pd.DataFrame:
    ends = rows[rows["t"].isin(rows["t"].agg(["min", "max"]))]
    return ends.assign(step=ends["t"].map("step {}".format))
