"""A variant's markets and its base's settings in; what was changed, and which markets came and went, out."""

from contextlib import suppress
from pathlib import Path

from covclust.config.assets import DATASETS
from covclust.config.changes import Base, Change, Regrouping, SheetChanges, Turnover
from covclust.config.study import Study
from covclust.core.errors import InputError
from covclust.names.sheet import MarketsSheet, read_sheet
from covclust.series.histories import market_histories
from covclust.stages.sheet import load_sheet
from covclust.stages.storage import load_source_data, load_tables, save_text
from covclust.study.datasets import dataset_increments

Members = dict[str, list[str]]  # by dataset


def run(
    *,
    base: Study,
    changes: list[Change],
    base_sheet: Path | None,
    as_built: dict[str, Members],
    same_sources: list[str],
    series: list[Path],
    markets: list[Path],
    sheet: Path | None = None,
    record: Path,
) -> None:
    """`series` are the deliveries of the assets in `same_sources`, from which the base's markets follow."""
    found, before = Base(study=base.study, changes=changes), dict(as_built)
    if sheet and base_sheet:
        listed, ingested = read_sheet(base_sheet, base.truths, base.markets_encoding), iter(series)
        found.sheet = _sheet_changes(listed, load_sheet(sheet))
        for name in same_sources:
            files = [next(ingested) for _ in base.assets[name].sources]
            with suppress(InputError):  # The variant may be the remedy for a base that cannot be built.
                before[name] = _members(base, name, files, listed)
    groups = load_tables(markets)["markets"].query("included").groupby("asset", sort=False) if markets else []
    for name, rows in groups:
        if name in base.assets and name not in before:
            found.unknown.append(name)
        for dataset, then in before.get(name, {}).items():
            now = list(rows.loc[rows["dataset"] == dataset, "market"])
            found.markets += [Turnover.between(then, now, name, dataset)] if set(then) != set(now) else []
    save_text(found.model_dump_json(), record)


def _members(study: Study, name: str, series: list[Path], sheet: MarketsSheet) -> Members:
    asset = study.assets[name]
    histories = market_histories(asset, list(map(load_source_data, series)), sheet).table()
    return {
        dataset: list(
            dataset_increments(histories, dataset, getattr(asset, dataset), asset.kind, study.method)[0]
        )
        for dataset in DATASETS
    }


def _sheet_changes(before: MarketsSheet, after: MarketsSheet) -> SheetChanges:
    shared = set(before.markets) & set(after.markets)
    orders = [[market for market in sheet.markets if market in shared] for sheet in (before, after)]
    groups = [
        Regrouping(truth=truth, market=market, before=then, after=now)
        for truth in after.groups
        for market in (orders[1] if truth in before.groups else [])
        if (then := before.groups[truth].get(market, "")) != (now := after.groups[truth].get(market, ""))
    ]
    rows = Turnover.between(before.markets, after.markets)
    return SheetChanges(came=rows.came, went=rows.went, groups=groups, reordered=orders[0] != orders[1])
