"""How long each answer takes, what confidence is worth, and whether the test of groups keeps its size."""

import logging
import time
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from benchmarks.measuring import duration, noise, print_table
from covclust import cluster_confidence, cluster_over_time, match_groups
from covclust.core.scores import matched_groups
from covclust.inference.permutation import permutation_test
from covclust.inference.pooling import SIGNIFICANT

ROWS, GROUPS = 120, np.repeat([0, 1], 12)
#: With 39 draws, p is at most 5% in exactly one panel of twenty if the test is right.
PANELS, DRAWS = 500, 39
LATE = np.where(np.arange(ROWS + 1)[:, None] < 5 * (np.arange(len(GROUPS)) % 12), np.nan, 0)

#: From Gaussian returns to what is compared.
FORMS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "Changes of returns, as the command compares by default": lambda r: np.diff(r, axis=0),
    "Returns, as under `--series returns`": lambda r: r,
    "Spreads, under `--series returns`": lambda r: 200 + r.cumsum(axis=0),
    "Changes of returns that start on different dates": lambda r: np.diff(r + LATE, axis=0),
    "Returns with an autocorrelation of 0.3": lambda r: lfilter([1], [1, -0.3], r, axis=0),
    "Changes of returns with heavy tails": lambda r: np.diff(r * abs(r / 4) ** 0.5, axis=0),
}


def returns(generator: np.random.Generator) -> np.ndarray:
    """Series of one volatility. Those of the second group have a correlation of 0.6."""
    own, common = generator.standard_normal((ROWS + 1, len(GROUPS))), generator.standard_normal((ROWS + 1, 1))
    return 4 * np.where(GROUPS, np.sqrt(0.4) * own + np.sqrt(0.6) * common, own)


def rejections(form: Callable[[np.ndarray], np.ndarray], measure: str, panels: int = PANELS) -> np.ndarray:
    """The share of panels in which a 5% test finds a match: against alike series, and permuted labels."""
    generator, p_values = np.random.default_rng(0), []
    for seed in range(panels):
        found = match_groups(form(returns(generator)), GROUPS, measure, draws=DRAWS, seed=seed)
        p_values.append([found.p_value, permutation_test(found.labels, GROUPS, DRAWS, generator).p_value])
    return np.mean(np.array(p_values) <= SIGNIFICANT, axis=0)


def sizes() -> Iterator[list[str]]:
    cases = [(name, form, "paper") for name, form in FORMS.items()]
    cases += [
        (*cases[0][:2], "volatility"),
        ("Returns, with a second group 1.3 times as volatile", _wilder, "paper"),
    ]
    for name, form, measure in cases:
        yield [name, f"`{measure}`", *(f"{share:.1%}" for share in rejections(form, measure))]


def _wilder(r: np.ndarray) -> np.ndarray:
    return r * 1.3**GROUPS


def worth_of_confidence(panels: int = 40) -> Iterator[list[str]]:
    """Three groups of 20, whose volatilities differ by a fifth from one to the next."""
    generator, groups, rows = np.random.default_rng(0), np.repeat([0, 1, 2], 20), []
    for seed in range(panels):
        x = 4 * generator.standard_normal((200, len(groups))) * 1.2**groups
        found = cluster_confidence(x, 3, "volatility", seed=seed)
        right = matched_groups(found.labels, groups, 3)[found.labels] == groups
        rows.append(pd.Series(right, found.confidence))
    right = pd.concat(rows)
    bands = pd.cut(
        right.index, [0, 0.65, 0.9, 2], right=False, labels=["Under 0.65", "0.65 to 0.9", "0.9 or more"]
    )
    for band, some in right.groupby(bands):
        yield [str(band), f"{len(some):,}", f"{some.mean():.0%}"]


def times() -> Iterator[list[str]]:
    x = noise(100, 300)
    calls = {
        "match_groups": lambda: match_groups(x, np.arange(100) % 3),
        "cluster_confidence": lambda: cluster_confidence(x, 3),
        "cluster_over_time": lambda: cluster_over_time(x, 3),
    }
    match_groups(x, np.arange(100) % 3, draws=1)  # loads the kernels
    for name, call in calls.items():
        clock, processor = time.perf_counter(), time.process_time()
        call()
        yield [f"`{name}`", duration(time.perf_counter() - clock), duration(time.process_time() - processor)]


def main() -> None:
    logging.getLogger("covclust").setLevel("ERROR")
    print_table(["100 series of 300 values", "on the clock", "processor time"], times())
    print("\nThe target is under 10 s each.\n")
    print_table(["Confidence", "series", "in the right group"], worth_of_confidence())
    print()
    print_table(["What is compared", "measure", "alike series", "permuted labels"], sizes())
    print(f"\nRejections at 5%, in {PANELS} panels. Against alike series the target is at most 8%.")
    print("In the last row the groups do differ, so more is better.")
