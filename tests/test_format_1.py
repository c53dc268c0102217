"""What users stored with release 0.1.0 still opens whole. The files in format_1/ must never be edited."""

from pathlib import Path

import pandas as pd
import pytest
from studies import ROOT

from covclust.config.loading import checked_study, read_config
from covclust.names.sheet import read_sheet

STORED = Path(__file__).with_name("format_1")
COLUMNS = dict(line.split(": ") for line in (STORED / "columns.txt").read_text().splitlines())
CELL = "asset dataset algorithm truth"
KEYS = {
    "misclassification": CELL,
    "checks": CELL,
    "assignments": f"{CELL} market",
    "bootstrap_markets": f"{CELL} market",
    "markets": "asset dataset market",
    "specifications": f"{CELL} series unit measure beta",
    "baselines": "asset dataset measure truth",
    "silhouettes": "asset dataset algorithm kappa",
    "timeline": "asset dataset truth month",
    "evidence": "truth",
    "claims": "claim",
    "simulation": "case t measure dataset algorithm",
}


def assert_kept(written, loaded):
    if isinstance(written, dict):
        for key, value in written.items():
            assert_kept(value, loaded[key])
    elif isinstance(written, list):
        for pair in zip(written, loaded, strict=True):
            assert_kept(*pair)
    else:
        assert str(written) == str(loaded)


@pytest.mark.parametrize("name", ["config", "paper", "jkp", "yahoo", "template"])
def test_a_config_keeps_every_value(name):
    written = read_config(STORED / f"{name}.yaml")
    study = checked_study(written, name)
    assert_kept(written, study.model_dump(mode="json"))
    assert {asset.frequency for asset in study.assets.values()} == {"monthly"}


def test_the_markets_sheet_keeps_every_market_and_group():
    sheet = read_sheet(STORED / "markets.tsv", ["region", "development"])
    written = pd.read_csv(STORED / "markets.tsv", sep="\t", index_col="market", keep_default_na=False)
    assert sheet.markets == list(written.index)
    assert sheet.groups == written[["region", "development"]].to_dict()


@pytest.mark.parametrize("name", KEYS)
def test_a_table_keeps_its_columns_and_one_row_for_each_key(name):
    table = pd.read_csv(ROOT / f"reports/published/paper/tables/{name}.csv")
    assert ",".join([*table.columns, ""]).startswith(f"{COLUMNS[name]},")
    assert not table.duplicated(KEYS[name].split()).any()
