"""An asset's sources, joined into one monthly history for each market."""

from dataclasses import dataclass, field

import pandas as pd

from covclust.config.assets import Asset, Source
from covclust.config.fields import Kind
from covclust.core.errors import InputError, listing
from covclust.names.matching import match_columns
from covclust.names.sheet import MarketsSheet
from covclust.series import audit, screening
from covclust.series.findings import EXCLUDED, Finding
from covclust.series.periods import conversion, frequency_of, period_values, standard_unit, whole_months
from covclust.series.splicing import history, spliced
from covclust.sources.delivery import Delivery


@dataclass
class Monthly:
    histories: dict[str, pd.DataFrame] = field(default_factory=dict)
    absent: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def table(self) -> pd.DataFrame:
        """One row for each market and month."""
        return pd.concat(self.histories, names=["market", "month"]).reset_index()


def monthly_series(asset: Asset, deliveries: list[Delivery], sheet: MarketsSheet) -> Monthly:
    """Match, screen and join the sources. Every market of the sheet gets a history or a reason."""
    excluded = {sheet.find(name) for name in asset.exclude}
    found = Monthly()
    for source, delivery in zip(asset.sources, deliveries, strict=True):
        wanted = set(sheet.markets) - excluded - (set() if asset.splice else set(found.histories))
        _add_source(found, asset, source, delivery, sheet, wanted)

    reasons = found.absent | dict.fromkeys(excluded, EXCLUDED)
    monthly = Monthly(
        {market: found.histories[market] for market in sheet.markets if market in found.histories},
        {
            m: reasons.get(m, "no source has a column for it")
            for m in sheet.markets
            if m not in found.histories
        },
        found.findings,
    )
    if len(monthly.histories) < 2:
        raise InputError(_too_few(monthly, deliveries, sheet))
    values = panel(monthly.table(), "value")
    if asset.kind == "spreads":
        monthly.findings += audit.spliced_below_zero(values)
    monthly.findings += audit.coverage(values, asset.online) + audit.duplicates(values)
    return monthly


def panel(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """A column of `Monthly.table` with every month down the rows and the markets across."""
    months = pd.period_range(table["month"].min(), table["month"].max(), name="month")
    wide = table.pivot(index="month", columns="market", values=column)
    return wide.reindex(index=months, columns=table["market"].unique())


def _add_source(
    found: Monthly, asset: Asset, source: Source, delivery: Delivery, sheet: MarketsSheet, wanted: set[str]
) -> None:
    columns, findings = _columns(source, delivery, sheet, wanted)
    found.findings += findings
    kind, unit = asset.holds(source)
    quotes = {market: delivery.series[column].dropna().rename(market) for market, column in columns.items()}
    _refuse_wrong_kind(quotes, kind, delivery.name)
    found.absent |= (too_rare := _too_rare(quotes, delivery))

    supplied = {}
    for market, column in columns.items():
        if market in too_rare:
            continue
        held = "percent" if column in delivery.percent else unit
        scale = conversion(held, standard_unit(kind)) if held and kind != "prices" else 1
        if held != unit and kind != "prices":
            found.findings.append(Finding(market, "percent signs", detail=f"read as percent, not as {unit}"))
        values, findings = _screened_months(quotes[market] * scale, kind, asset.suspect == "drop")
        known = found.histories.get(market)
        found.findings += [finding for finding in findings if known is None or not _within(finding, known)]
        if values.isna().all():
            empty = f"{column!r} in {delivery.name} has no usable month"
            found.absent[market] = delivery.failed.get(column, empty)
            continue
        supplied[market] = values
        further = history(values, f"{delivery.name}: {column}")
        found.histories[market] = further if known is None else spliced(known, further, kind)
    found.findings += audit.wrong_units(pd.DataFrame(supplied), kind, delivery.name)


def _columns(
    source: Source, delivery: Delivery, sheet: MarketsSheet, wanted: set[str]
) -> tuple[dict[str, str], list[Finding]]:
    """The column of each wanted market, and a finding for all that the source held besides."""
    try:
        matching = match_columns(list(delivery.series), sheet, source.columns, delivery.other_names)
    except InputError as error:
        raise InputError(f"{delivery.name}: {error}") from None
    for market, candidates in matching.ambiguous.items():
        if market in wanted:
            raise InputError(
                f"{delivery.name}: there is no telling which column is {market}: "
                f"{listing(map(repr, candidates))}. Say so under the source's `columns`, "
                f"as in {{{candidates[0]!r}: {market!r}}}, or put the market under `exclude`."
            )
    findings = [Finding("", "not read", detail=f"{delivery.name}: {line}") for line in delivery.dropped]
    findings += [Finding("", "unmatched column", detail=f"{delivery.name}: {c}") for c in matching.unmatched]
    findings += [Finding("", "not delivered", detail=f"{c}: {why}") for c, why in delivery.failed.items()]
    supplied = wanted & matching.columns.keys()
    return {market: matching.columns[market] for market in sheet.markets if market in supplied}, findings


def _screened_months(quotes: pd.Series, kind: Kind, drop: bool) -> screening.Screened:
    quotes, impossible = screening.positive(quotes) if kind != "returns" else (quotes, [])
    quotes, frozen = screening.frozen(quotes, drop)
    quotes, spikes = screening.spikes(quotes, drop) if kind == "spreads" else (quotes, [])
    quotes, partial = whole_months(quotes, kind)
    holes = screening.holes(quotes)
    quotes, early = screening.early_closes(quotes, drop) if kind == "prices" else (quotes, [])
    extreme_months = screening.extreme_changes if kind == "spreads" else screening.extreme_returns
    values, extreme = extreme_months(period_values(quotes, kind), drop)
    return values, impossible + frozen + spikes + holes + early + partial + extreme


def _within(finding: Finding, known: pd.DataFrame) -> bool:
    """Whether a finding concerns only months that an earlier source supplied."""
    months = pd.period_range(finding.start[:7], finding.end[:7], freq="M")
    return bool(known["source"].reindex(months).notna().all())


def _refuse_wrong_kind(quotes: dict[str, pd.Series], kind: Kind, source: str) -> None:
    if kind != "returns" and (share := screening.mostly_negative(quotes.values())):
        raise InputError(
            f"{source}: {share:.0%} of the values are negative, which {kind} cannot be. "
            "If they are returns, write `kind: returns` and give their `unit`."
        )


def _too_rare(quotes: dict[str, pd.Series], delivery: Delivery) -> dict[str, str]:
    """The reason for each market that is quoted less than monthly. A whole source of them is refused."""

    def rarity(series: pd.Series) -> str:
        name = frequency_of(series.dropna().index)
        return name if name in ("quarterly", "yearly") else ""

    rare = {market: name for market, series in quotes.items() if (name := rarity(series))}
    if rare and all(rarity(series) for _, series in delivery.series.items() if series.count() > 1):
        raise InputError(
            f"{delivery.name}: the data are {next(iter(rare.values()))}, and the study compares months, "
            "which cannot be recovered from them. Export daily, weekly or monthly data."
        )
    return {m: f"its data in {delivery.name} are {name}, not monthly or finer" for m, name in rare.items()}


def _too_few(monthly: Monthly, deliveries: list[Delivery], sheet: MarketsSheet) -> str:
    columns = listing(repr(column) for delivery in deliveries for column in delivery.series)
    reasons = listing(dict.fromkeys(monthly.absent.values()), most=3)
    return (
        f"{listing(delivery.name for delivery in deliveries)}: only {len(monthly.histories)} of the sheet's "
        f"markets ({listing(sheet.markets, most=3)}) can be used ({reasons}). The columns are {columns}. "
        "Map them with the source's `columns`, or list them in a `markets` sheet of your own."
    )
