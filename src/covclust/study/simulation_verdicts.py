"""The simulation's rows of verdicts.csv. Each asks whether some rates come to 0 as the paths grow."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import pandas as pd

from covclust.config.simulation import FIXED_WINDOW, NO_WHITE_NOISE, SQUARED_BETA, VARIANCES_ALONE
from covclust.study.method_claims import converges
from covclust.study.readings import as_in_paper, limit_claim, one_window_rates
from covclust.study.trends import longest, near_zero, towards_zero

COLUMNS = ["question", "truth", "verdict", "rate", "low", "high"]

LIMIT = "simulation: the rates fall towards 0"
ONE_WINDOW = "simulation: Algorithm 1 reaches 0 with one window"
SHORT_WINDOWS = "simulation: Algorithm 1 reaches 0 with short windows"
RESCALED = "simulation: Algorithm 1 reaches 0 with short windows on rescaled paths"
ONLINE_EQUAL = "simulation: Algorithm 2 reaches 0 with short windows and equal weights"
ONLINE_UNEQUAL = "simulation: Algorithm 2 reaches 0 with short windows and falling weights"
SHUFFLED = "simulation: the text's measure falls towards 0 with one window and shuffled rows"
GROUPED = "simulation: the text's measure falls towards 0 with one window and grouped rows"
VARIANCES = "simulation: Algorithm 1 reaches 0 with the variances alone"
PLAIN = "simulation: the plain measure converges in the theorems' limit"
LOGGED = "simulation: the log* measure converges in the theorems' limit"
LOGGED_WITH_MEMORY = "simulation: the log* measure converges in the theorems' limit without H = 0.5"
WINDOW_FIXED = "simulation: the plain measure converges in the theorems' limit with a fixed window"
WEIGHTS_SQUARED = "simulation: Algorithm 2 converges in the theorems' limit with squared weights"
HURST_MEDOIDS = "simulation: medoids reach 0 under stress with the Hurst measure"
HURST_OFFLINE = "simulation: Algorithm 1 reaches 0 under stress with the Hurst measure"
STRESSED = "simulation: the text's measure reaches 0 under stress"


class Question(NamedTuple):
    table: str
    rows: str  # a query
    judge: Callable[[pd.DataFrame], str]


_CLEAN, _SHORT, _RESCALED = "condition == 'clean'", "window.notna()", "condition != 'clean'"
_OFFLINE, _ONLINE = "algorithm == 'offline'", "algorithm == 'online'"
_TEXT = "measure == 'paper' and dataset == algorithm"

QUESTIONS = {
    ONE_WINDOW: Question("windows", f"{_CLEAN} and {_OFFLINE} and window.isna()", near_zero),
    SHORT_WINDOWS: Question("windows", f"{_CLEAN} and {_OFFLINE} and {_SHORT}", near_zero),
    RESCALED: Question("windows", f"{_RESCALED} and {_OFFLINE} and {_SHORT}", near_zero),
    ONLINE_EQUAL: Question("windows", f"{_CLEAN} and {_ONLINE} and {_SHORT} and beta == 'equal'", near_zero),
    ONLINE_UNEQUAL: Question(
        "windows", f"{_CLEAN} and {_ONLINE} and {_SHORT} and beta != 'equal'", near_zero
    ),
    SHUFFLED: Question("lengths", f"{_TEXT} and row_order == 'shuffled'", towards_zero),
    GROUPED: Question("lengths", f"{_TEXT} and row_order == 'grouped'", towards_zero),
    VARIANCES: Question("plateau", f"variant == '{VARIANCES_ALONE}'", near_zero),
    PLAIN: Question("theorem", "measure == 'plain'", converges),
    LOGGED: Question("theorem", "measure == 'paper'", converges),
    LOGGED_WITH_MEMORY: Question("theorem_variants", f"variant == '{NO_WHITE_NOISE}'", converges),
    WINDOW_FIXED: Question("theorem_variants", f"variant == '{FIXED_WINDOW}'", converges),
    WEIGHTS_SQUARED: Question("theorem_variants", f"variant == '{SQUARED_BETA}'", converges),
    HURST_MEDOIDS: Question(
        "stress", f"{_RESCALED} and measure == 'hurst' and algorithm == 'medoids'", near_zero
    ),
    HURST_OFFLINE: Question("stress", f"{_RESCALED} and measure == 'hurst' and {_OFFLINE}", near_zero),
    STRESSED: Question("stress", f"{_RESCALED} and measure == 'paper'", near_zero),
}


def simulation_verdicts(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """A row for each question that these tables bear on.

    `rate`, `low` and `high` are the mean, the least and the greatest of its rates on the longest paths.
    """
    judged = {}
    if "readings" in tables:
        readings, lengths = as_in_paper(tables["readings"]), tables.get("lengths")
        claim = limit_claim(readings, lengths, tables.get("windows"))
        judged[LIMIT] = claim.verdict, longest(one_window_rates(readings, lengths))
    for name, question in QUESTIONS.items():
        if question.table in tables and len(rows := tables[question.table].query(question.rows)):
            judged[name] = question.judge(rows), longest(rows)
    found = [
        (name, "", verdict, *rates.agg(["mean", "min", "max"])) for name, (verdict, rates) in judged.items()
    ]
    return pd.DataFrame(found, columns=COLUMNS)
