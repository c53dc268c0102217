"""The appendix: closed sections, each with its text, tables, figures and files."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from covclust.checks import CHECKS, ROBUSTNESS_CHECKS
from covclust.report.captions import question_of
from covclust.report.page import data_tables, simulated
from covclust.report.page.answers import ANSWERS
from covclust.report.page.check_tables import TABLES
from covclust.report.page.listing import listing
from covclust.report.results import Results
from covclust.report.tables.model import Table
from covclust.report.tables.table1 import table_1
from covclust.report.tables.table2 import table_2


class Section(NamedTuple):
    id: str
    title: str
    text: str  # a line for each paragraph
    exhibits: Sequence[Table | str]  # a string is a kind of figure
    files: Sequence[str]


def sections(results: Results) -> Iterator[Section]:
    if results.has("claims"):
        note = (
            "The paper's text and the authors' code define different measures. The paper lists its paths "
            "group by group, an order that can lead its algorithms to the answer. Shuffled rows cannot."
        )
        tables = [
            listing(
                results,
                results["claims"].query("paper != ''").rename(columns={"paper": "the paper's"}),
                "The claims about markets, with the paper's own Table 2 put to the same test.",
            ),
            listing(
                results,
                results["claim_readings"],
                "The claims about the simulation, under each reading of the paper.",
                ["claim"],
                note,
            ),
        ]
        yield Section("readings", "The paper's claims in detail", "", tables, ["claims", "claim_readings"])
    if results.has("misclassification"):
        tables = [table_2(results), data_tables.strays(results)]
        files = ["misclassification", "misclassified", "skipped"]
        yield Section("misclassified", "The rates, and who is misclassified", "", [*tables, "table2"], files)
        yield Section("matrices", "The dissimilarities", "", ["matrix", "map"], ["assignments"])
    if results.has("checks"):
        yield from _checks(results)
    if results.has("skipped_checks"):
        skipped = results["skipped_checks"].rename(columns={"reason": "why"})
        yield Section(
            "skipped",
            "Checks that were skipped",
            "",
            [listing(results, skipped, "Skipped checks.")],
            ["skipped_checks"],
        )
    if results.has("simulation"):
        files = ["simulation", "readings", "windows", "lengths", "stress"]
        exhibits = [*simulated.tables(results), "simulation", "measures", "stress"]
        yield Section("paths", "The simulation in full", simulated.design(results), exhibits, files)
    if results.has("misclassification"):
        exhibits = [table_1(results), *data_tables.coverage(results), "coverage"]
        yield Section("coverage", "The markets and their coverage", "", exhibits, ["markets"])
        text = "" if results.has("audit") else "The audit found nothing."
        yield Section(
            "audit", "The audit of the data", text, data_tables.audit(results), ["audit", "robustness_audit"]
        )


def _checks(results: Results) -> Iterator[Section]:
    for name, check in (CHECKS | ROBUSTNESS_CHECKS).items():
        files = [table for table in check.tables if table not in check.internal]
        if name == "layout" or not any(
            map(results.has, [name, *check.tables])
        ):  # the maps stand beside the matrices
            continue
        question, introduction = question_of(name)
        answer = ANSWERS[name](results) if name in ANSWERS else ""
        as_filed = [
            listing(results, results[file], f"The rows of {file}.csv.") for file in files if not answer
        ]
        tables = [TABLES[name](results)] if name in TABLES else as_filed
        figures = [*check.figures, *check.asset_figures, *check.dataset_figures]
        yield Section(
            f"check-{name}",
            question,
            f"{introduction}\n{answer}",
            [*tables, *figures],
            [*files, *SUMMED_UP_IN.get(name, [])],
        )


#: Tables that hold a check's results, besides its own.
SUMMED_UP_IN = {
    "alike": ["pooled"],
    "chance": ["checks", "evidence"],
    "row_order": ["checks"],
    "resampling": ["checks"],
    "drivers": ["pooled_drivers"],
    "robustness": ["robustness", "robustness_markets"],
}
