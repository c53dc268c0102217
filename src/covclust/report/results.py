"""What tables, figures and the page are made from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from covclust.config.context import Context
from covclust.config.method import Checks
from covclust.config.study import Study
from covclust.core.measures import MEASURES
from covclust.names.sheet import MarketsSheet
from covclust.series.periods import NOUNS
from covclust.study import paper
from covclust.study.hurst_gaps import HIGHER, LOWER
from covclust.study.sensitivity import verdicts

SIMULATED = [("offline", "offline"), ("online", "online"), ("offline", "medoids")]  # dataset, algorithm
ALGORITHMS = {
    "offline": "Algorithm 1",
    "online": "Algorithm 2",
    "medoids": "Medoids",
    "ward": "Ward",
    "bayes": "Bayes floor",
}
_COMMON_START = r"^(Stock|Equity|Bond|Daily|Weekly|Monthly)(?= [a-z])"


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
        """The ground truth to look into: one that the study finds, or else one that some driver does."""
        by_driver = set(where(self["pooled_drivers"], asset="", found=True)["truth"])
        return max(self.pooled().itertuples(), key=lambda t: (t.found, t.truth in by_driver)).truth

    @cached_property
    def trials(self) -> dict[str, dict[str, Any]]:
        """How the match with the lead truth fares in each trial that could be run."""
        return where(verdicts(self.tables), truth=self.lead_truth).set_index("trial").to_dict("index")

    def gaps(self, *datasets: str) -> pd.DataFrame:
        """Each group's gap in H to the `first` group of the lead truth, by default offline."""
        rows = where(self["hurst_groups"], truth=self.lead_truth)
        rows = rows[rows["dataset"].isin(datasets or ["offline"])]
        rows = rows.assign(first=rows.groupby("asset")["group"].transform("first")).dropna(subset="low")
        return rows.assign(clear=rows["verdict"].isin([HIGHER, LOWER]))

    def dataset_name(self, asset: str, dataset: str) -> str:
        return f"{self.label(asset)}, {dataset} dataset"

    def cell_name(self, asset: str, dataset: str, algorithm: str) -> str:
        return f"{self.dataset_name(asset, dataset)}, {ALGORITHMS[algorithm]}"

    def periods(self, asset: str | None = None) -> str:
        """What an asset's periods are called, or the study's: "months", "weeks", "days" or "periods"."""
        nouns = {NOUNS[self.frequency(name)] for name in ([asset] if asset else self.context.labels)}
        return f"{nouns.pop() if len(nouns) == 1 else 'period'}s"

    def frequency(self, asset: str) -> str:
        return self.context.frequencies.get(asset, "monthly")

    def is_spread(self, asset: str) -> bool:
        return self.study.assets[asset].kind == "spreads"

    def inputs(self, asset: str, measure: str, series: str) -> str:
        """What a measure is given of an asset, in words."""
        frequency, as_path = self.frequency(asset), MEASURES[measure].given == "returns"
        if not self.is_spread(asset):
            return f"{'changes of ' * (series == 'increments' and not as_path)}{frequency} returns"
        if as_path:
            return f"changes of each {NOUNS[frequency]}'s last quote"
        return (
            f"{'changes of ' * (series == 'increments')}{frequency}{' mean' * (frequency != 'daily')} spreads"
        )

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
