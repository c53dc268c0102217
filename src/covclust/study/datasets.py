"""The offline and online datasets: which months, which markets, and what is compared."""

from collections.abc import Mapping

import pandas as pd

from covclust.config.assets import DatasetName, Span
from covclust.config.fields import Kind
from covclust.config.method import Method
from covclust.core.dissimilarity import undefined_series
from covclust.core.errors import InputError
from covclust.series.monthly import panel
from covclust.series.periods import conversion, standard_unit

FEWEST_INCREMENTS: dict[DatasetName, int] = {"offline": 2, "online": 24}


def dataset_increments(
    monthly: pd.DataFrame, dataset: DatasetName, span: Span, kind: Kind, method: Method
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The series to cluster, a column for each market, and the reason for each market left out."""
    values = panel(monthly, "value")
    months = _months(values, dataset, span)
    values = values.reindex(months)
    # The first month's increment reaches back before the dataset.
    increments = panel(monthly, "increment").reindex(months[1:])
    unit = method.unit.spreads if kind == "spreads" else method.unit.returns
    compared = values if method.series == "returns" else increments
    compared = compared / conversion(unit, standard_unit(kind))

    left_out = unusable(compared, method) | too_short(increments, dataset)
    if dataset == "offline":
        for month, which in ((months[-1], "last"), (months[0], "first")):
            lacking = values.columns[values.loc[month].isna()]
            left_out |= dict.fromkeys(lacking, f"no value in {month}, the dataset's {which} month")
    if len(values.columns) - len(left_out) < 2:
        market, reason = next(iter(left_out.items()))
        raise InputError(
            f"the {dataset} dataset ({months[0]} to {months[-1]}) holds fewer than 2 markets ({market}: "
            f"{reason}). The data run from {monthly['month'].min()} to {monthly['month'].max()}. "
            f"Change `{dataset}` in the config, or bring longer series."
        )
    return compared.drop(columns=list(left_out)), left_out


def too_short(increments: pd.DataFrame, dataset: DatasetName) -> dict[str, str]:
    counts, fewest = increments.count(), FEWEST_INCREMENTS[dataset]
    return {
        market: f"{n} increments, and the dataset needs {fewest}"
        for market, n in counts.items()
        if n < fewest
    }


def unusable(increments: pd.DataFrame, method: Method) -> dict[str, str]:
    """Markets for which the measure is undefined, with the reason."""
    reasons = undefined_series(increments.to_numpy(), method.measure)
    return {increments.columns[column]: reason for column, reason in reasons.items()}


def membership(
    monthly: pd.DataFrame, increments: pd.DataFrame, left_out: Mapping[str, str], markets: list[str]
) -> pd.DataFrame:
    """The rows of markets.csv: every market of the sheet, in or out, and who supplied which months."""
    supplied = dict.fromkeys(markets, "")
    for (market, source), months in _stretches(monthly):
        supplied[market] += f"{'; ' if supplied[market] else ''}{source} ({months.min()} to {months.max()})"
    used: list[pd.Index] = [
        increments[market].dropna().index if market in increments else [] for market in markets
    ]
    return pd.DataFrame(
        {
            "market": markets,
            "included": [market in increments for market in markets],
            "observations": [len(months) for months in used],
            "reason": [left_out.get(market, "") for market in markets],
            "first": [str(months[0]) if len(months) else "" for months in used],
            "last": [str(months[-1]) if len(months) else "" for months in used],
            "source": list(supplied.values()),
        }
    )


def _stretches(monthly: pd.DataFrame) -> list[tuple[tuple[str, str], pd.Series]]:
    rows = monthly.dropna(subset="source")
    stretch = (rows["source"] != rows["source"].shift()).cumsum().rename("stretch")
    return [
        (key[:2], months) for key, months in rows.groupby(["market", "source", stretch], sort=False)["month"]
    ]


def _months(values: pd.DataFrame, dataset: DatasetName, span: Span) -> pd.PeriodIndex:
    firsts = pd.Series({market: series.first_valid_index() for market, series in values.items()})
    lasts = pd.Series({market: series.last_valid_index() for market, series in values.items()})
    start, end = (firsts.max(), lasts.min()) if dataset == "offline" else (firsts.min(), lasts.max())
    months = pd.period_range(span.start or start, span.end or end, freq="M", name="month")
    if len(months) < 3:
        raise InputError(
            f"the {dataset} dataset would run from {span.start or start} to {span.end or end}, which is "
            f"under 3 months. {firsts.idxmax()} starts last ({firsts.max()}) and {lasts.idxmin()} ends first "
            f"({lasts.min()}). Give `{dataset}` a `start` and an `end`, or `exclude` a market."
        )
    return months
