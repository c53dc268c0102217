"""The simulation's part of the page: for any design, and for results planted to come out each way."""

import html
import re

import pandas as pd
import pytest
from hypothesis import example, given, settings
from pages import source_of, text_of
from simulation.designs import NEEDED, OPTIONAL, STEPS_CHOSEN, designs, simulated_tables

from covclust.config.context import Context
from covclust.config.simulation import Simulation
from covclust.config.study import Study
from covclust.names.sheet import MarketsSheet
from covclust.report.page import render, simulated
from covclust.report.results import Results
from covclust.study import paper
from covclust.study import simulation_verdicts as asked
from covclust.study.comparison import CELL
from covclust.study.readings import claim_tables

TINY = {"repetitions": 1, "steps": 2, "paths_per_group": 2, "stress": {"lengths": [130]}}
ALL_ON = TINY | {"lengths": {"lengths": [20, 80]}, "windows": {"lengths": [20, 80], "windows": [5]}}
ALL_ON |= {"controls": True, "theorem": {"lengths": [20, 80]}}
BLANK = r"\bnan\b|\bNone\b|<NA>|\binf\b|\(\)|\[\]|misplaces? (–|[.,]|with|of)| \."


def results_of(design, tables):
    study = Study(simulation=design)
    tables = tables | {"verdicts": asked.simulation_verdicts(tables)}
    return Results(Context.of(study), tables, MarketsSheet([], {}, {}), study)


def test_the_designs_draw_every_key():
    assert {*NEEDED, *OPTIONAL, *STEPS_CHOSEN} == set(Simulation.model_fields)


@settings(max_examples=20)
@given(designs())
@example(ALL_ON)
@example(TINY | {"beta": "equal"})
@example(TINY | {"beta": "squared", "windows": {"windows": [1000]}})
@example(TINY | {"measures": ["hurst"], "stress": {"lengths": [4], "measures": ["hurst"]}})
def test_any_design_gets_its_page_and_its_claims(design):
    tables = simulated_tables(Simulation(**design))
    assert set(tables) == {*Simulation(**design).tables, "hurst"}
    results = results_of(design, tables)
    assert not results["verdicts"].isna().any(axis=None)
    drawn = [
        render.Picture(kind, [], "data:,", 1, 1, "Drawn.")
        for kind in ("theorem", "windows")
        if kind in tables
    ]
    source = source_of(results, drawn)
    shown = source[source.index("<body>") : source.index("The config, with its defaults")]
    assert not re.search(
        BLANK, " ".join(html.unescape(re.sub("<[^>]*>", "", shown.replace("<td", "|<td"))).split())
    )
    assert not re.search(r"<(ul|tbody|b|p)>\s*</", source)
    assert set(re.findall(r'href="#([^"]+)"', source)) <= set(re.findall(r' id="([^"]+)"', source))

    markets = pd.DataFrame([(*cell, 0.5) for cell in paper.TABLE_2], columns=[*CELL, "rate"])
    for table in claim_tables(tables | {"misclassification": markets}).values():
        assert not re.search(BLANK, " ".join(table["ours"]))


FALLS, STAYS, GONE = (0.5, 0.2), (0.3, 0.3), (0.01, 0.01)
AS_FOUND = {
    ("theorem", "measure == 'plain'"): (0.5, 0.02),
    ("theorem", "measure == 'paper'"): (0.5, 0.51),
    ("theorem_variants", "variant == 'without H = 0.5'"): (0.4, 0.03),
    ("theorem_variants", "variant == 'windows of 10'"): (0.7, 0.75),
    ("plateau", "variant == 'variances alone'"): (0, 0),
    ("windows", "window.notna() and condition == 'clean'"): GONE,
    ("windows", "condition == 'scale'"): (0.6, 0.66),
    ("stress", "measure == 'hurst' and algorithm == 'medoids'"): (0.02, 0.02),
    ("stress", "measure == 'hurst' and algorithm == 'offline'"): (0.28, 0.28),
}


@pytest.fixture(scope="module")
def planted():
    """Results with every table, at 5,000 and 20,000 values. Each rate is 30% unless it is planted."""
    layout = simulated_tables(Simulation(**ALL_ON))

    def plant(rates, without=()):
        tables = {
            name: table.assign(rate=0.3, se=0.01) for name, table in layout.items() if name not in without
        }
        for table in tables.values():
            if "length" in table:
                table["length"] = table["length"].map({20: 5000, 80: 20_000, 130: 20_000})
        for (name, query), levels in rates.items():
            if name in tables:
                rows = tables[name].query(query)
                tables[name].loc[rows.index, "rate"] = rows["length"].map(
                    dict(zip([5000, 20_000], levels, strict=True))
                )
        return results_of(ALL_ON | dict.fromkeys({*without} & {*ALL_ON}, False), tables)

    return plant


OWN = "dataset == algorithm"
SHORT = "window.notna() and condition == 'clean'"
#: The rows that each verdict must rest on, and no others.
RESTS_ON = {
    asked.ONE_WINDOW: ("windows", "window.isna() and condition == 'clean' and algorithm == 'offline'"),
    asked.SHORT_WINDOWS: ("windows", f"{SHORT} and algorithm == 'offline'"),
    asked.RESCALED: ("windows", "window.notna() and condition == 'scale' and algorithm == 'offline'"),
    asked.ONLINE_EQUAL: ("windows", f"{SHORT} and beta == 'equal'"),
    asked.ONLINE_UNEQUAL: ("windows", f"{SHORT} and beta == 'unsquared'"),
    asked.SHUFFLED: ("lengths", f"{OWN} and measure == 'paper' and row_order == 'shuffled'"),
    asked.GROUPED: ("lengths", f"{OWN} and measure == 'paper' and row_order == 'grouped'"),
    asked.VARIANCES: ("plateau", "variant == 'variances alone'"),
    asked.PLAIN: ("theorem", "measure == 'plain'"),
    asked.LOGGED: ("theorem", "measure == 'paper'"),
    asked.LOGGED_WITH_MEMORY: ("theorem_variants", "variant == 'without H = 0.5'"),
    asked.WINDOW_FIXED: ("theorem_variants", "variant == 'windows of 10'"),
    asked.WEIGHTS_SQUARED: ("theorem_variants", "variant == 'squared beta'"),
    asked.HURST_MEDOIDS: ("stress", "condition != 'clean' and measure == 'hurst' and algorithm == 'medoids'"),
    asked.HURST_OFFLINE: ("stress", "condition != 'clean' and measure == 'hurst' and algorithm == 'offline'"),
    asked.STRESSED: ("stress", "condition != 'clean' and measure == 'paper'"),
}


@pytest.mark.parametrize("question", asked.QUESTIONS)
def test_each_verdict_turns_on_its_own_rows_alone(planted, question):
    verdicts = planted({RESTS_ON[question]: GONE})["verdicts"].set_index("question").drop(asked.LIMIT)
    assert verdicts.loc[question].tolist() == ["", "holds", *[pytest.approx(0.01)] * 3]
    assert list(verdicts["verdict"].drop(question)) == ["does not hold"] * (len(RESTS_ON) - 1)


def test_a_verdict_holds_in_part_if_only_some_rates_meet_it(planted):
    verdicts = planted({("theorem", "measure == 'plain' and algorithm == 'offline'"): FALLS})["verdicts"]
    assert list(verdicts) == ["question", "truth", "verdict", "rate", "low", "high"]
    assert verdicts.set_index("question").loc[asked.PLAIN].tolist() == ["", "holds in part", 0.25, 0.2, 0.3]


def test_a_study_without_a_simulation_has_no_verdict_on_it():
    assert asked.simulation_verdicts({}).empty


def test_the_section_tells_what_was_found(planted):
    results = planted(AS_FOUND)
    text = text_of(results, "simulation")
    for sentence in [
        "theorems hold in our simulation, but the log* measure of its experiments does not converge",
        "if a group has no memory.",
        "it converges: the two algorithms misplace 2% of paths of 20,000 values",
        "Then they misplace 51%",
        "(H = 0.5), they misplace 3%",
        "The window must also grow with the path, as the paper allows. Held at 10 moves, it leaves 75%",
        "misplaces 30% of long series under the paper's stated settings, and 1% with short windows",
        "on the variances alone, Algorithm 1 misplaces 0%",
        "Short windows work by reading the size",
        "Algorithm 1 then misplaces 66%",
        "2% with medoids and 28% with Algorithm 1",
    ]:
        assert sentence in text
    assert simulated.summary(results).startswith("The paper's theorems hold")
    assert "only while the paths' size gives their group away" in simulated.conclusion(results)
    assert "H from 0.3 to 0.7" in simulated.caveat(results)


@pytest.mark.parametrize(
    ("rows", "levels", "gone", "instead"),
    [
        (RESTS_ON[asked.PLAIN], STAYS, "must also grow", "shows no sign of the convergence"),
        (("theorem", "algorithm == 'online'"), STAYS, "theorems hold", "one of the paper's two theorems"),
        (RESTS_ON[asked.LOGGED], FALLS, "The cause", "theorems hold in our simulation."),
        (RESTS_ON[asked.LOGGED_WITH_MEMORY], STAYS, "The cause", "does not converge"),
        (RESTS_ON[asked.WINDOW_FIXED], FALLS, "must also grow", "theorems hold"),
        (RESTS_ON[asked.VARIANCES], STAYS, "levels off because", "with short windows, which it allows"),
        (RESTS_ON[asked.RESCALED], GONE, "reading the size", "then misplaces 1%"),
        (("windows", SHORT), STAYS, "reading the size", "error does not fall towards zero."),
        (("windows", SHORT), FALLS, "reading the size", "falls towards zero only under some settings"),
    ],
)
def test_other_results_get_other_words(planted, rows, levels, gone, instead):
    others = {key: value for key, value in AS_FOUND.items() if key != rows}
    text = text_of(planted(others | {rows: levels}), "simulation")
    assert gone not in text
    assert instead in text


def test_without_the_experiment_the_page_says_nothing_of_the_theorems(planted):
    falling = {("lengths", OWN): FALLS}
    results = planted(falling, without=["theorem", "theorem_variants", "windows"])
    assert "theorem" not in text_of(results, "simulation")
    assert simulated.summary(results) == "As simulated series grow, the method's error falls towards zero."
    assert "does not test the paper's theorems" in simulated.caveat(results)
    assert simulated.conclusion(results) == ""
