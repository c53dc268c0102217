"""An asset's sources, joined into one history for each market, at the asset's frequency."""

import logging
from dataclasses import dataclass, field, replace

import pandas as pd

from covclust.config.assets import Asset, Source
from covclust.config.fields import Kind
from covclust.core.errors import InputError, errors_about, listing, suggestion
from covclust.names.matching import match_columns
from covclust.names.sheet import MarketsSheet
from covclust.names.spelling import fold
from covclust.series import audit, screening
from covclust.series.findings import EXCLUDED, Finding, by_series, flagged, runs
from covclust.series.periods import CALENDARS, frequency_of, steps, usual
from covclust.series.road import screened
from covclust.series.splicing import history, settled, spliced
from covclust.series.units import conversion, standard_unit
from covclust.sources.delivery import Delivery

log = logging.getLogger("covclust")


@dataclass
class Monthly:
    histories: dict[str, pd.DataFrame] = field(default_factory=dict)
    absent: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def table(self) -> pd.DataFrame:
        """One row for each market and period. The periods are under `month`, whatever their length."""
        return pd.concat(self.histories, names=["market", "month"]).reset_index()


def monthly_series(asset: Asset, deliveries: list[Delivery], sheet: MarketsSheet) -> Monthly:
    """Match, screen and join the sources. Every market of the sheet gets a history or a reason."""
    excluded = {sheet.find(name) for name in asset.exclude}
    found = Monthly()
    for source, delivery in zip(asset.sources, _told_apart(asset.sources, deliveries), strict=True):
        done = set() if asset.splice or asset.fill_gaps else set(found.histories)
        wanted = set(sheet.markets) - excluded - done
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
    monthly.findings += (
        audit.coverage(values, asset.online) + audit.calendars(values) + audit.duplicates(values)
    )
    return monthly


def panel(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """A column of `Monthly.table` with every period down the rows and the markets across."""
    months = pd.period_range(table["month"].min(), table["month"].max(), name="month")
    wide = table.pivot(index="month", columns="market", values=column)
    return wide.reindex(index=months, columns=table["market"].unique())


def _told_apart(sources: list[Source], deliveries: list[Delivery]) -> list[Delivery]:
    """Sources of one name get their sheet or field after it, or failing that their place in the list."""
    names = [delivery.name for delivery in deliveries]
    for marks in ([d.sheet for d in deliveries], [s.value for s in sources], range(1, len(sources) + 1)):
        names = [
            f"{name} [{mark}]"
            if mark and any(n == name and m != mark for n, m in zip(names, marks, strict=True))
            else name
            for name, mark in zip(names, marks, strict=True)
        ]
    return [replace(delivery, name=name) for delivery, name in zip(deliveries, names, strict=True)]


def _add_source(
    found: Monthly, asset: Asset, source: Source, delivery: Delivery, sheet: MarketsSheet, wanted: set[str]
) -> None:
    columns, findings = _columns(source, delivery, sheet, wanted)
    found.findings += findings
    (kind, unit), calendar = asset.holds(source), CALENDARS[asset.frequency]
    quotes = delivery.series[list(columns.values())].set_axis(list(columns), axis=1)
    _refuse_wrong_kind(quotes, kind, delivery.name)
    found.absent |= (too_rare := _too_rare(columns, delivery, asset))
    quotes = quotes.drop(columns=list(too_rare))
    for market in quotes:  # a reason counts only if the market ends up without a history
        empty = f"{columns[market]!r} in {delivery.name} has no usable {calendar.noun}"
        found.absent[market] = delivery.failed.get(columns[market], empty)
    if quotes.empty:
        return

    findings = []
    if unit:
        held = {market: "percent" if columns[market] in delivery.percent else unit for market in quotes}
        quotes = quotes * [conversion(given, standard_unit(kind)) for given in held.values()]
        detail = f"read as percent, not as {unit}"
        findings += [
            Finding(market, "percent signs", detail=detail) for market in held if held[market] != unit
        ]
    values, moves, suspect = screened(quotes, kind, calendar, asset.suspect == "drop")
    taken = {
        market: settled(found.histories[market], asset) for market in quotes if market in found.histories
    }
    findings += [
        line for line in suspect if line.market not in taken or not _within(line, taken[line.market])
    ]

    for market in values.dropna(axis=1, how="all"):
        further = history(values[market], moves[market], f"{delivery.name}: {columns[market]}", calendar)
        if (known := found.histories.get(market)) is not None:
            further = spliced(known, further, asset)
            findings += _filled(market, known, further, calendar.noun, delivery.name)
        found.histories[market] = further
    found.findings += by_series(findings, quotes.columns) + audit.wrong_units(
        values, kind, calendar, delivery.name
    )


def _columns(
    source: Source, delivery: Delivery, sheet: MarketsSheet, wanted: set[str]
) -> tuple[dict[str, str], list[Finding]]:
    """The column of each wanted market, and a finding for all that the source held besides."""
    explicit = {header: market for header, market in source.columns.items() if market is not None}
    with errors_about(delivery.name):
        unwanted = [column for h in source.columns if h not in explicit for column in _headed(h, delivery)]
        headers = [column for column in delivery.series if column not in unwanted]
        matching = match_columns(headers, sheet, explicit, delivery.other_names)
    if not matching.columns and not matching.ambiguous:
        log.warning(
            "Warning: no column of %s matches a market (%s), so it is not used. Its headers are %s. Map them "
            "with the source's `columns`, or give its `header_row`.",
            delivery.name,
            listing(sheet.markets, most=3),
            listing(map(repr, headers), most=12),
        )
    for market, candidates in matching.ambiguous.items():
        if market in wanted:
            raise InputError(
                f"{delivery.name}: there is no telling which column is {market}: "
                f"{listing(map(repr, candidates))}. Say so under the source's `columns`, "
                f"as in {{{candidates[0]!r}: {market!r}}}, or put the market under `exclude`."
            )
    doubts = [("", line) for line in delivery.warnings] + [
        d for d in matching.doubts.items() if d[0] in wanted
    ]
    for _, line in doubts:
        log.warning("Warning: %s: %s", delivery.name, line)
    findings = [Finding(market, "in doubt", detail=f"{delivery.name}: {line}") for market, line in doubts]
    findings += [Finding("", "not read", detail=f"{delivery.name}: {line}") for line in delivery.dropped]
    findings += [Finding("", "unmatched column", detail=f"{delivery.name}: {c}") for c in matching.unmatched]
    findings += [Finding("", "not delivered", detail=f"{c}: {why}") for c, why in delivery.failed.items()]
    findings += [Finding("", EXCLUDED, detail=f"{delivery.name}: {column}") for column in unwanted]
    supplied = wanted & matching.columns.keys()
    return {market: matching.columns[market] for market in sheet.markets if market in supplied}, findings


def _headed(header: str, delivery: Delivery) -> list[str]:
    """The column with this header, or else those that have it in another spelling or header row."""
    if header in delivery.series:
        return [header]
    others = delivery.other_names
    if columns := [c for c in delivery.series if fold(header) in map(fold, [c, *others.get(c, [])])]:
        return columns
    raise InputError(
        f"`columns` leaves out {header!r}, but there is no such column. {suggestion(header, delivery.series)}"
    )


def _within(finding: Finding, taken: pd.Series) -> bool:
    """Whether a finding concerns only periods that an earlier source supplied."""
    periods = pd.period_range(finding.start, finding.end, freq=taken.index.freq)
    return bool(taken.reindex(periods, fill_value=False).all())


def _filled(market: str, known: pd.DataFrame, joined: pd.DataFrame, noun: str, source: str) -> list[Finding]:
    before = known.reindex(joined.index)
    filled = before["source"].notna() & before["value"].isna() & joined["value"].notna()
    flags, among = filled.to_frame(market), joined["value"].notna().to_frame()
    lines = flagged(flags, runs(flags, among), "gap filled", f"{{}} {noun}(s) taken from ")
    return [line._replace(detail=line.detail + source) for line in lines]


def _refuse_wrong_kind(quotes: pd.DataFrame, kind: Kind, source: str) -> None:
    if kind != "returns" and (share := screening.mostly_negative(quotes)):
        raise InputError(
            f"{source}: {share:.0%} of the values are negative, which {kind} cannot be. "
            "If they are returns, write `kind: returns` and give their `unit`."
        )


def _too_rare(columns: dict[str, str], delivery: Delivery, asset: Asset) -> dict[str, str]:
    """The reason for each market that is quoted too seldom. A whole source of them is refused."""
    calendar, step = CALENDARS[asset.frequency], usual(steps(delivery.series))[delivery.series.count() > 1]
    # Fortnightly data have no change from one week to the next.
    sparse = step[step > (10 if asset.frequency == "weekly" else calendar.longest_step)]
    paces = {c: frequency_of(days).replace(asset.frequency, "fortnightly") for c, days in sparse.items()}
    rare = {market: paces[column] for market, column in columns.items() if column in paces}
    if rare and len(sparse) == len(step):
        pace, names = next(iter(rare.values())), list(CALENDARS)
        finer = " or ".join(", ".join(names[: names.index(asset.frequency) + 1]).rsplit(", ", 1))
        coarser = pace.replace("fortnightly", "monthly")
        remedy = f", or give the asset `frequency: {coarser}`" if coarser in ("weekly", "monthly") else ""
        raise InputError(
            f"{delivery.name}: the data are {pace}, and the study compares {calendar.noun}s, which cannot be "
            f"recovered from them. Export {finer} data{remedy}."
        )
    return {
        m: f"its data in {delivery.name} are {pace}, not {asset.frequency} or finer"
        for m, pace in rare.items()
    }


def _too_few(monthly: Monthly, deliveries: list[Delivery], sheet: MarketsSheet) -> str:
    columns = listing(repr(column) for delivery in deliveries for column in delivery.series)
    reasons = listing(dict.fromkeys(monthly.absent.values()), most=3)
    return (
        f"{listing(delivery.name for delivery in deliveries)}: only {len(monthly.histories)} of the sheet's "
        f"markets ({listing(sheet.markets, most=3)}) can be used ({reasons}). The columns are {columns}. "
        "Map them with the source's `columns`, or list them in a `markets` sheet of your own."
    )
