"""A row of verdicts.csv."""

from typing import Any, NamedTuple

import pandas as pd

from covclust.inference.pooling import SIGNIFICANT

FOUND, NOT_FOUND = "found", "not found"
ALL, MOST, SOME, NONE = "all", "most", "some", "none"


class Verdict(NamedTuple):
    question: str
    truth: str
    verdict: str
    asset: str = ""
    #: The change, driver, period or group that the question is asked of.
    subject: str = ""
    rate: float | None = None
    null_rate: float | None = None
    p_value: float | None = None
    draws: int | None = None
    #: A figure that is no rate, such as a gap in H.
    value: float | None = None
    low: float | None = None
    high: float | None = None
    #: In so many of the comparisons tried.
    met: int | None = None
    tried: int | None = None


def of_test(question: str, test: Any, subject: str = "") -> Verdict:
    """The verdict on a row with a Monte Carlo test. `low` and `high` span nine draws in ten."""
    figures = test.rate, test.null_rate, test.p_value, test.draws
    low, high = getattr(test, "null_q05", None), getattr(test, "null_q95", None)
    verdict = FOUND if test.p_value < SIGNIFICANT else NOT_FOUND
    return Verdict(question, test.truth, verdict, test.asset, subject, *figures, low=low, high=high)


def of_count(question: str, truth: str, met: pd.Series, **fields: Any) -> Verdict:
    """The verdict on how many comparisons meet a condition."""
    count = int(met.sum())
    share = NONE if not count else ALL if count == len(met) else MOST if count > len(met) / 2 else SOME
    return Verdict(question, truth, share, met=count, tried=len(met), **fields)


def spread_of(values: pd.Series) -> dict[str, float]:
    return {"low": values.min(), "high": values.max()}
