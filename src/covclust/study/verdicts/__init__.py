"""Every verdict of the report, with the figures that it rests on: the rows of verdicts.csv.

The page only puts these into words. docs/checks.md gives the rule for each question.
"""

from collections.abc import Mapping

import pandas as pd

from covclust.study.repeats import without_repeats
from covclust.study.simulation_verdicts import simulation_verdicts
from covclust.study.verdicts import match, structure, survival, traits
from covclust.study.verdicts.row import Verdict


def verdicts(tables: Mapping[str, pd.DataFrame], beside_paper: bool) -> pd.DataFrame:
    """From whichever of a study's tables it has."""
    tables, rows = without_repeats(tables), []
    if "pooled" in tables:
        rows += [*match.verdicts(tables, beside_paper), *survival.verdicts(tables), *traits.verdicts(tables)]
    elif "misclassification" in tables:
        rows += match.untested(tables["misclassification"])
    if "cluster_counts" in tables:
        rows += structure.verdicts(tables)
    rows += [Verdict(**row) for row in simulation_verdicts(tables).to_dict("records")]
    numbers = dict.fromkeys(["rate", "null_rate", "p_value", "value", "low", "high"], float)
    counts = dict.fromkeys(["draws", "met", "tried"], "Int64")
    return pd.DataFrame(rows, columns=Verdict._fields).astype(numbers | counts)
