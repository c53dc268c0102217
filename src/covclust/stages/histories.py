"""An asset's sources in; its histories, monthly or at its `frequency`, and their audit out."""

from pathlib import Path

import pandas as pd

from covclust.config.assets import Asset
from covclust.core.errors import errors_about
from covclust.series.audit import outside_windows
from covclust.series.findings import Finding, findings_table
from covclust.series.histories import market_histories, panel
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import load_source_data, save


def run(
    *,
    series: list[Path],
    sheet: Path,
    name: str,
    asset: Asset,
    history_table: Path,
    absent: Path,
    audit: Path,
) -> None:
    markets = load_sheet(sheet)
    with errors_about(name):
        result = market_histories(asset, [load_source_data(path) for path in series], markets)
    repairs = [Finding("", "markets sheet", detail=note) for note in markets.notes]
    table, findings = result.table(), repairs + result.findings
    outside = pd.Series(outside_windows(findings, panel(table, "value"), asset), dtype=bool)
    save(table, history_table)
    save(pd.DataFrame(result.absent.items(), columns=["market", "reason"], dtype=str), absent)
    save(findings_table(findings).assign(outside_windows=outside), audit, asset=name)
