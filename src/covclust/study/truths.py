"""The ground truths, as they stand among the markets of one dataset."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from covclust.names.sheet import MarketsSheet


@dataclass(frozen=True)
class Truth:
    name: str
    groups: list[str]  # those present, in the sheet's order
    codes: np.ndarray  # each market's position in `groups`

    @property
    def kappa(self) -> int:
        return len(self.groups)

    @property
    def one_cluster_rate(self) -> float:
        """The share that is misclassified if all the markets are put in one cluster."""
        return float(np.mean(self.codes != np.bincount(self.codes).argmax()))


def truth_among(sheet: MarketsSheet, name: str, markets: Iterable[str]) -> Truth:
    members = [sheet.groups[name][market] for market in markets]
    present = set(members)
    groups = [group for group in dict.fromkeys(sheet.groups[name].values()) if group in present]
    code = {group: position for position, group in enumerate(groups)}
    return Truth(name, groups, np.array([code[group] for group in members]))


def testable_truths(sheet: MarketsSheet, markets: Iterable[str]) -> tuple[list[Truth], dict[str, str]]:
    """The ground truths that split these markets, and the reason for each that does not."""
    truths = [truth_among(sheet, name, markets) for name in sheet.groups]
    skipped = {t.name: f"all of its markets are in one group, {t.groups[0]}" for t in truths if t.kappa < 2}
    return [truth for truth in truths if truth.name not in skipped], skipped
