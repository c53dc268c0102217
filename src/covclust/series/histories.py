"""An asset's sources, joined into one history for each market, at the asset's frequency."""

from dataclasses import dataclass, field

import pandas as pd

from covclust.config.assets import Asset, Source
from covclust.config.fields import Kind
from covclust.core.errors import InputError, listing
from covclust.names.sheet import MarketsSheet
from covclust.series import audit, screening
from covclust.series.columns import columns_of, told_apart
from covclust.series.findings import EXCLUDED, Finding, by_series, flagged, runs
from covclust.series.periods import CALENDARS, frequency_of, steps, usual
from covclust.series.preprocessing import screened
from covclust.series.splicing import history, settled, spliced
from covclust.series.units import conversion, standard_unit
from covclust.sources.source_data import SourceData


@dataclass
class Histories:
    histories: dict[str, pd.DataFrame] = field(default_factory=dict)
    absent: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def table(self) -> pd.DataFrame:
        """One row for each market and period. The periods are under `month`, whatever their length."""
        return pd.concat(self.histories, names=["market", "month"]).reset_index()


def market_histories(asset: Asset, ingested: list[SourceData], sheet: MarketsSheet) -> Histories:
    """Match, screen and join the sources. Every market of the sheet gets a history or a reason."""
    excluded = {sheet.find(name) for name in asset.exclude}
    found = Histories()
    for source, data in zip(asset.sources, told_apart(asset.sources, ingested), strict=True):
        done = set() if asset.splice or asset.fill_gaps else set(found.histories)
        wanted = set(sheet.markets) - excluded - done
        _add_source(found, asset, source, data, sheet, wanted)

    reasons = found.absent | dict.fromkeys(excluded, EXCLUDED)
    result = Histories(
        {market: found.histories[market] for market in sheet.markets if market in found.histories},
        {
            m: reasons.get(m, "no source has a column for it")
            for m in sheet.markets
            if m not in found.histories
        },
        found.findings,
    )
    if len(result.histories) < 2:
        raise InputError(_too_few(result, ingested, sheet))
    values = panel(result.table(), "value")
    if asset.kind == "spreads":
        result.findings += audit.spliced_below_zero(values)
    result.findings += (
        audit.coverage(values, asset.online) + audit.calendars(values) + audit.duplicates(values)
    )
    return result


def panel(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """A column of `Histories.table` with every period down the rows and the markets across."""
    months = pd.period_range(table["month"].min(), table["month"].max(), name="month")
    wide = table.pivot(index="month", columns="market", values=column)
    return wide.reindex(index=months, columns=table["market"].unique())


def _add_source(
    found: Histories,
    asset: Asset,
    source: Source,
    data: SourceData,
    sheet: MarketsSheet,
    wanted: set[str],
) -> None:
    if not isinstance(data.series.index, pd.DatetimeIndex):
        raise InputError(f"{data.name}: a study needs dates, and it has none. Use `covclust cluster`.")
    columns, findings = columns_of(source, data, sheet, wanted)
    found.findings += findings
    (kind, unit), calendar = asset.holds(source), CALENDARS[asset.frequency]
    quotes = data.series[list(columns.values())].set_axis(list(columns), axis=1)
    _refuse_wrong_kind(quotes, kind, data.name)
    found.absent |= (too_rare := _too_rare(columns, data, asset))
    quotes = quotes.drop(columns=list(too_rare))
    for market in quotes:  # a reason counts only if the market ends up without a history
        empty = f"{columns[market]!r} in {data.name} has no usable {calendar.noun}"
        found.absent[market] = data.failed.get(columns[market], empty)
    if quotes.empty:
        return

    findings = []
    if unit:
        held = {market: "percent" if columns[market] in data.percent else unit for market in quotes}
        quotes = quotes * [conversion(given, standard_unit(kind)) for given in held.values()]
        detail = f"read as percent, not as {unit}"
        findings += [
            Finding(market, "percent signs", detail=detail) for market in held if held[market] != unit
        ]
    if source.repeated_quotes == "drop":
        quotes, repeated = screening.repeats(quotes, kind == "returns")
        findings += repeated
    values, moves, suspect = screened(quotes, kind, calendar, asset.suspect == "drop")
    taken = {
        market: settled(found.histories[market], asset) for market in quotes if market in found.histories
    }
    findings += [
        line for line in suspect if line.market not in taken or not _within(line, taken[line.market])
    ]

    for market in values.dropna(axis=1, how="all"):
        further = history(values[market], moves[market], f"{data.name}: {columns[market]}", calendar)
        if (known := found.histories.get(market)) is not None:
            further = spliced(known, further, asset)
            findings += _filled(market, known, further, calendar.noun, data.name)
        found.histories[market] = further
    found.findings += by_series(findings, quotes.columns) + audit.wrong_units(
        values, kind, calendar, data.name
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


def _too_rare(columns: dict[str, str], data: SourceData, asset: Asset) -> dict[str, str]:
    """The reason for each market that is quoted too seldom. A whole source of them is refused."""
    calendar, step = (
        CALENDARS[asset.frequency],
        usual(steps(data.series))[data.series.count() > 1],
    )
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
            f"{data.name}: the data are {pace}, and the study compares {calendar.noun}s, which cannot be "
            f"recovered from them. Export {finer} data{remedy}."
        )
    return {
        m: f"its data in {data.name} are {pace}, not {asset.frequency} or finer" for m, pace in rare.items()
    }


def _too_few(result: Histories, ingested: list[SourceData], sheet: MarketsSheet) -> str:
    columns = listing(repr(column) for data in ingested for column in data.series)
    reasons = listing(dict.fromkeys(result.absent.values()), most=3)
    return (
        f"{listing(data.name for data in ingested)}: only {len(result.histories)} of the sheet's "
        f"markets ({listing(sheet.markets, most=3)}) can be used ({reasons}). The columns are {columns}. "
        "Map them with the source's `columns`, or list them in a `markets` sheet of your own."
    )
