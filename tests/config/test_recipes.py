"""Each recipe of config/README.md, on real exports."""

import re
import shutil

import pytest
import yaml
from studies import ROOT

from covclust.config.assets import Asset
from covclust.jobs.home import MARKETS
from covclust.names.sheet import read_sheet
from covclust.series.histories import market_histories
from covclust.stages import ingest_file
from covclust.stages.storage import load_source_data

FILES = {
    "historyIndex (1).xls": "exports/msci_as_downloaded.xls",
    "historyIndex (2).xls": "exports/msci_historyIndex.xls",
    "msci_usd.xls": "msci/usd2.xls",
    "bdh.xlsx": "exports/bloomberg_bdh.xlsx",
    "bloomberg_cds_pairs.xlsx": "exports/bloomberg_cds_paired.xlsx",
    "bloomberg_cds.csv": "exports/bloomberg_cds_semicolons.csv",
    "datastream.xlsx": "exports/datastream_cds.xlsx",
    "markit.csv": "exports/markit_cds_zeros.csv",
    "fred.csv": "exports/fred_NIKKEI225.csv",
    "spx_m.csv": "exports/stooq_spx_m.csv",
    "Sweden.csv": "exports/investing_OMX Stockholm 30 Historical Data.csv",
    "yfinance.csv": "exports/yfinance_GSPC.csv",
    "etfs_by_country.csv": "exports/yahoo_etfs_in_eur.csv",
    "market_returns.csv": "jkp/market_returns.csv",
}
RECIPES = [
    asset
    for block in re.findall(
        r"```yaml\n(.*?)```", (ROOT / "config/README.md").read_text().partition("## Recipes")[2], re.DOTALL
    )
    for asset in yaml.safe_load(block).values()
]
# How many of the sheet's markets each recipe's files hold.
MARKETS_HELD = [47, 24, 17, 15, 13, 3, 31, 47]


@pytest.mark.parametrize(("recipe", "held"), list(zip(RECIPES, MARKETS_HELD, strict=True)))
def test_every_source_of_a_recipe_supplies_markets(real_data, tmp_path, recipe, held):
    (tmp_path / "exports").mkdir()
    for name, original in FILES.items():
        shutil.copyfile(real_data / original, tmp_path / "exports" / name)
    asset, ingested = Asset(**recipe), []
    for number, source in enumerate(asset.sources):
        series = tmp_path / f"{number}.parquet"
        ingest_file.run(path=str(tmp_path / source.path), name=str(number), options=source, series=series)
        ingested.append(load_source_data(series))
    monthly = market_histories(asset, ingested, read_sheet(MARKETS, []))
    assert len(monthly.histories) == held
    assert set(monthly.table()["source"].dropna().str[0]) == {source_data.name for source_data in ingested}
