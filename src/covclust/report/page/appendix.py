"""The appendix: closed sections, each with its text, tables, figures and files."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from covclust.checks import CHECKS, ROBUSTNESS_CHECKS
from covclust.report.captions import question_of
from covclust.report.page import answers, check_tables, clusters, data_tables, simulated
from covclust.report.page.listing import listing
from covclust.report.results import Results
from covclust.report.tables.model import Table
from covclust.report.tables.table1 import table_1
from covclust.report.tables.table2 import table_2

#: Tables that hold a check's results, besides its own.
SUMMED_UP_IN = {
    "surrogates": ["pooled", "verdicts"],
    "permutation": ["checks", "evidence"],
    "row_order": ["checks"],
    "resampling": ["checks"],
    "sensitivity": ["sensitivity", "specification_curve"],
    "periods": ["periods"],
    "drivers": ["pooled_drivers"],
    "robustness": ["robustness", "robustness_markets", "sensitivity"],
}


class Section(NamedTuple):
    title: str
    exhibits: Sequence[Table | str]  # a string is a kind of figure
    files: Sequence[str]
    text: str = ""  # a line for each paragraph


def sections(results: Results) -> Iterator[tuple[str, Section]]:
    """Each section with its id."""
    if results.has("claims"):
        yield (
            "readings",
            Section("The paper's claims in detail", _claims(results), ["claims", "claim_readings"]),
        )
    if results.has("misclassification"):
        exhibits: list[Table | str] = [table_2(results)] if results.context.beside_paper else []
        shown = [] if results.context.beside_paper else [results.lead_truth]
        exhibits += [
            clusters.by_groups(results, truth) for truth in results.context.truths if truth not in shown
        ]
        exhibits += [data_tables.strays(results), "table2"]
        files = ["misclassification", "misclassified", "cluster_groups", "clusters", "skipped"]
        yield "misclassified", Section("The rates, and who is misclassified", exhibits, files)
    elif results.has("assignments"):
        files = ["assignments", "clusters", "stability", "confidence"]
        yield "members", Section("Who is in which cluster", [clusters.members(results)], files)
    if results.has("assignments"):
        yield "matrices", Section("The dissimilarities", ["matrix", "map"], ["assignments"])
    yield from _checks(results)
    if results.has("skipped_checks"):
        skipped = listing(
            results, results["skipped_checks"].rename(columns={"reason": "why"}), "What was skipped."
        )
        yield "skipped", Section("Checks that were skipped", [skipped], ["skipped_checks"])
    if results.has("simulation"):
        exhibits = [*simulated.tables(results), "simulation", "measures", "windows", "stress"]
        yield "paths", Section("The simulation in full", exhibits, simulated.FILES, simulated.design(results))
    if results.has("assignments"):
        exhibits = [
            *([table_1(results)] if results.context.truths else []),
            *data_tables.coverage(results),
            "coverage",
        ]
        yield "coverage", Section("The markets and their coverage", exhibits, ["markets"])
        text, files = (
            "" if results.has("audit") else "The audit found nothing.",
            ["audit", "robustness_audit"],
        )
        yield "audit", Section("The audit of the data", data_tables.audit(results), files, text)


def _claims(results: Results) -> list[Table]:
    markets = results["claims"].query("paper != ''").rename(columns={"paper": "the paper's"})
    note = (
        "The paper's text and its code (matlab) define different measures. The paper lists its paths "
        "group by group. That order carries the answer, though it need not help the algorithms. Shuffled "
        "rows carry none."
    )
    readings = "The claims about the simulation, under each reading of the paper."
    return [
        listing(results, markets, "The claims about markets, with the paper's Table 2 put to the same test."),
        listing(results, results["claim_readings"], readings, ["claim"], note),
    ]


def _checks(results: Results) -> Iterator[tuple[str, Section]]:
    for name, check in (CHECKS | ROBUSTNESS_CHECKS).items():
        # The layout's maps stand beside the matrices, and stability beside the clusters.
        if name in ("layout", "stability") or not any(map(results.has, [name, *check.tables])):
            continue
        question, text = question_of(name)
        files = [table for table in check.tables if table not in check.internal]
        files = files[:1] if name == "timeline" else files  # Its second is large, and seldom passed on.
        exhibits: list[Table | str] = [*check.figures, *check.asset_figures, *check.dataset_figures]
        if table := getattr(check_tables, name, None):
            exhibits.insert(0, table(results))
        if answer := getattr(answers, name, None):
            text += f"\n{answer(results)}"
        if not (table or answer):
            exhibits[:0] = [listing(results, results[file], f"The rows of {file}.csv.") for file in files]
        yield f"check-{name}", Section(question, exhibits, files + SUMMED_UP_IN.get(name, []), text)
