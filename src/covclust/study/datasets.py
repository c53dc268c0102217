"""The offline and online datasets: which periods, which markets, and what is compared."""

from collections.abc import Mapping

import pandas as pd

from covclust.config.assets import DatasetName, Span
from covclust.config.fields import Kind
from covclust.config.method import Method
from covclust.core.dissimilarity import undefined_series
from covclust.core.errors import InputError
from covclust.core.measures import MEASURES
from covclust.series.findings import label
from covclust.series.histories import panel
from covclust.series.periods import MONTH, calendar_of, extents, previous, window
from covclust.series.units import conversion, standard_unit


def dataset_increments(
    histories: pd.DataFrame, dataset: DatasetName, span: Span, kind: Kind, method: Method
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The series to cluster, a column for each market, and the reason for each market left out."""
    values, calendar = panel(histories, "value"), calendar_of(histories["month"])
    periods = _periods(values, dataset, span)
    values = values.reindex(periods)
    increments = changes_within(histories, "increment", values)
    if MEASURES[method.measure].input == "returns":
        compared = changes_within(histories, "move", values) if kind == "spreads" else values
    else:
        compared = values if method.series == "returns" else increments
    compared = compared / conversion(method.unit.of(kind), standard_unit(kind))

    counts, fewest = increments.count(), calendar.fewest if dataset == "online" else 2
    left_out = unusable(compared, method) | {
        market: f"{n} increments, and the dataset needs {fewest}"
        for market, n in counts[counts < fewest].items()
    }
    if dataset == "offline":
        month = round(MONTH.days / calendar.days)  # so that a holiday on the first day shuts no market out
        for edge, which in ((values[-month:], "last"), (values[:month], "first")):
            when = " to ".join(dict.fromkeys(map(label, edge.index[[0, -1]])))
            lacking = values.columns[edge.isna().all()]
            left_out |= dict.fromkeys(lacking, f"no value in {when}, the dataset's {which} month")
    if len(values.columns) - len(left_out) < 2:
        market, reason = next(iter(left_out.items()))
        first, last = label(histories["month"].min()), label(histories["month"].max())
        raise InputError(
            f"the {dataset} dataset ({label(periods[0])} to {label(periods[-1])}) holds fewer than 2 markets "
            f"({market}: {reason}). The data run from {first} to {last}. "
            f"Change `{dataset}` in the config, or bring longer series."
        )
    compared = compared.drop(columns=list(left_out))
    return compared.dropna(how="all") if calendar.closure else compared, left_out


def changes_within(histories: pd.DataFrame, column: str, values: pd.DataFrame) -> pd.DataFrame:
    """The changes that end in the periods of `values`, less those that reach back before the first."""
    inside = previous(values, calendar_of(values.index)).notna()
    return panel(histories, column).reindex(values.index).where(inside)[1:]


def unusable(increments: pd.DataFrame, method: Method) -> dict[str, str]:
    """Markets for which the measure is undefined, with the reason."""
    reasons = undefined_series(increments.to_numpy(), method.measure)
    return {increments.columns[column]: reason for column, reason in reasons.items()}


def membership(
    histories: pd.DataFrame, increments: pd.DataFrame, left_out: Mapping[str, str], markets: list[str]
) -> pd.DataFrame:
    """The rows of markets.csv: every market of the sheet, in or out, and who supplied which periods."""
    supplied = dict.fromkeys(markets, "")
    for (market, source), periods in _stretches(histories):
        when = f"{label(periods.min())} to {label(periods.max())}"
        supplied[market] += f"{'; ' if supplied[market] else ''}{source} ({when})"
    used: list[pd.Index] = [
        increments[market].dropna().index if market in increments else [] for market in markets
    ]
    return pd.DataFrame(
        {
            "market": markets,
            "included": [market in increments for market in markets],
            "observations": [len(periods) for periods in used],
            "reason": [left_out.get(market, "") for market in markets],
            "first": [label(periods[0]) if len(periods) else "" for periods in used],
            "last": [label(periods[-1]) if len(periods) else "" for periods in used],
            "source": list(supplied.values()),
        }
    )


def _stretches(histories: pd.DataFrame) -> list[tuple[tuple[str, str], pd.Series]]:
    daily = calendar_of(histories["month"]).closure  # then a stretch must not end on a weekend
    rows = histories.dropna(subset="value" if daily else "source")
    stretch = (rows["source"] != rows["source"].shift()).cumsum().rename("stretch")
    return [
        (key[:2], periods)
        for key, periods in rows.groupby(["market", "source", stretch], sort=False)["month"]
    ]


def _periods(values: pd.DataFrame, dataset: DatasetName, span: Span) -> pd.PeriodIndex:
    start, end = window(values, dataset, span)
    periods = pd.period_range(start, end, name="month")
    if len(periods) < 3:
        firsts, lasts = extents(values)
        raise InputError(
            f"the {dataset} dataset would run from {label(start)} to {label(end)}, which is under 3 "
            f"{calendar_of(values.index).noun}s. {firsts.idxmax()} starts last ({label(firsts.max())}) and "
            f"{lasts.idxmin()} ends first ({label(lasts.min())}). Give `{dataset}` a `start` and an `end`, "
            "or `exclude` a market."
        )
    return periods
