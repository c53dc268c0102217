"""What tables, figures and the page are made from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd
from markupsafe import escape

from covclust.config.context import Context
from covclust.config.method import Checks
from covclust.config.study import Study
from covclust.core.measures import MEASURES
from covclust.names.sheet import MarketsSheet
from covclust.report.nouns import as_series
from covclust.series.periods import NOUNS
from covclust.study import paper

SIMULATED = [("offline", "offline"), ("online", "online"), ("offline", "medoids")]  # dataset, algorithm
ALGORITHMS = {
    "offline": "Algorithm 1",
    "online": "Algorithm 2",
    "medoids": "Medoids",
    "ward": "Ward",
    "bayes": "Bayes floor",
}
_COMMON_START = r"^(Stock|Equity|Bond|Daily|Weekly|Monthly|Raw|Cleaned)(?= [a-z]| [A-Z]{2})"


@dataclass(frozen=True)
class Results:
    context: Context
    tables: dict[str, pd.DataFrame]
    sheet: MarketsSheet
    #: Only the page is given it, so that a change to the study redraws no more figures than it must.
    described: Study | None = None

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    @property
    def study(self) -> Study:
        """The study's settings, checked and with their defaults."""
        assert self.described is not None
        return self.described

    @property
    def checks(self) -> Checks:
        assert self.study.checks is not None
        return self.study.checks

    def has(self, name: str) -> bool:
        return name in self.tables and not self.tables[name].empty

    def label(self, asset: str) -> str:
        return (self.context.labels | self.context.robustness)[asset]

    def in_sentence(self, asset: str) -> str:
        """A label keeps its capital, which may be a name's, unless it starts with a common word."""
        return re.sub(_COMMON_START, lambda word: word[0].lower(), self.label(asset))

    def pooled(self, asset: str = "") -> pd.DataFrame:
        """The pooled test of each ground truth, the clearest first."""
        return where(self["pooled"], asset=asset).sort_values("p_value", kind="stable")

    @cached_property
    def lead_truth(self) -> str:
        """The ground truth that the report looks into."""
        if not self.has("evidence"):
            return self["misclassification"]["truth"].iloc[0]
        return where(self["evidence"], lead=True)["truth"].item()

    def verdicts(self, question: str, **values: str) -> list[Any]:
        """The rows of verdicts.csv on a question."""
        return list(where(self["verdicts"], question=question, **values).itertuples())

    def on_lead(self, question: str, **values: str) -> list[Any]:
        return self.verdicts(question, truth=self.lead_truth, **values)

    def first_group(self, asset: str) -> str:
        """The group of the lead truth from which gaps in H are taken."""
        rows = where(self["hurst_groups"], truth=self.lead_truth, asset=asset, dataset="offline")
        return rows["group"].iloc[0]

    def dataset_name(self, asset: str, dataset: str) -> str:
        return f"{self.label(asset)}, {dataset} dataset"

    def cell_name(self, asset: str, dataset: str, algorithm: str) -> str:
        return f"{self.dataset_name(asset, dataset)}, {ALGORITHMS[algorithm]}"

    def periods(self, asset: str | None = None) -> str:
        """What an asset's periods are called, or the study's: "months", "weeks", "days" or "periods"."""
        nouns = {NOUNS[self.frequency(name)] for name in ([asset] if asset else self.context.labels)}
        return f"{nouns.pop() if len(nouns) == 1 else 'period'}s"

    def frequency(self, asset: str) -> str:
        return self.context.frequencies[asset]

    def is_spread(self, asset: str) -> bool:
        return self.study.assets[asset].kind == "spreads"

    def inputs(self, asset: str, measure: str, series: str) -> str:
        """What a measure is given of an asset, in words."""
        frequency, as_path = self.frequency(asset), MEASURES[measure].input == "returns"
        if not self.is_spread(asset):
            return f"{'changes of ' * (series == 'increments' and not as_path)}{frequency} returns"
        if as_path:
            return f"changes of each {NOUNS[frequency]}'s last quote"
        return (
            f"{'changes of ' * (series == 'increments')}{frequency}{' mean' * (frequency != 'daily')} spreads"
        )

    def with_groups(self, asset: str, dataset: str) -> "Results":
        """For a figure that is coloured by group. With no ground truth, the clusters stand in for one."""
        if self.context.truths:
            return self
        rows = where(self["assignments"], asset=asset, dataset=dataset)
        rows = rows[rows["algorithm"] == rows["algorithm"].iloc[0]].sort_values("cluster", kind="stable")
        groups = {row.market: f"Cluster {row.cluster}" for row in rows.itertuples()}
        groups |= {market: "In no cluster" for market in self.sheet.markets if market not in groups}
        context = self.context.model_copy(update={"truths": ["cluster"]})
        return replace(self, context=context, sheet=replace(self.sheet, groups={"cluster": groups}))

    def worded(self, text: str, html: bool = False) -> str:
        """Our text, with "series" for "markets" unless the sheet lists countries."""
        if self.sheet.iso_codes or not self.sheet.markets or "arket" not in text:
            return text
        context, caveats = self.context, self.described.caveats if self.described else []
        own = [
            context.study,
            *context.labels.values(),
            *context.robustness.values(),
            *caveats,
            *self.sheet.markets,
        ]
        own += [words for truth in self.sheet.groups for words in (truth, *self.groups(truth))]
        return as_series(text, map(escape, own) if html else own, html)

    def groups(self, truth: str) -> list[str]:
        """A ground truth's groups in the sheet's order."""
        return list(dict.fromkeys(self.sheet.groups[truth].values()))

    def by_group(self, markets: Iterable[str], first: str | None = None) -> list[str]:
        """The markets sorted by their group under `first`, or the last truth, then under the others."""
        present, truths = set(markets), [*filter(None, [first]), *reversed(self.context.truths)]
        ranks = {t: {group: i for i, group in enumerate(self.groups(t))} for t in truths}
        return sorted(
            (market for market in self.sheet.markets if market in present),
            key=lambda market: [ranks[t][self.sheet.groups[t][market]] for t in ranks],
        )


def where(table: pd.DataFrame, **values: object) -> pd.DataFrame:
    """The rows that have these values."""
    for column, value in values.items():
        table = table[table[column] == value]
    return table


def measures_in(table: pd.DataFrame) -> list[str]:
    """The measures of a table, the paper's first."""
    return [measure for measure in MEASURES if (table["measure"] == measure).any()]


def every_choice(results: Results) -> pd.DataFrame:
    """The rates under the choices that the paper leaves open, then under the other measures."""
    both = pd.concat([results["choices"], results["specifications"]]).drop_duplicates().dropna(subset="rate")
    return both.sort_values("measure", key=lambda names: ~names.isin(paper.MEASURES), kind="stable")


def with_short_window(results: Results) -> pd.DataFrame:
    """The stress test's rates, with the paper's measure under the window that was tried on rescaled paths."""
    stress = results["stress"]
    if "paper" not in measures_in(stress) or not results.has("windows"):
        return stress
    short = results["windows"].dropna(subset="window")
    short = short[short["length"].isin(stress["length"])]
    short = where(short, window=where(short, condition="scale")["window"].max(), dataset="offline")
    return pd.concat([stress, short.assign(measure=short["window"].map("paper, windows of {:.0f}".format))])
