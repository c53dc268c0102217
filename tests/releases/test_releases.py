"""What each release shipped or documented still builds to the page.

The folders beside this file, and tests/format_1 for 3be1728, hold each release's files. Never edit them.
"""

import re
import shutil
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from builds import snakemake
from fake_yahoo import fake_yahoo, random_funds
from studies import NAMES, ROOT, SIZE, returns_by, table_in, walk, write_config

from covclust.config.loading import read_config
from covclust.sources.yahoo.fetching import fetch_snapshot
from covclust.sources.yahoo.options import Yahoo

HERE = Path(__file__).parent
RELEASES = [ROOT / "tests/format_1", HERE / "16407dd", HERE / "5d4f85c"]
FEW_DRAWS = {"permutations": 19, "shuffles": 2, "resamples": 2, "draws": 20}
FEW_PATHS = {"repetitions": 1, "paths_per_group": 2}


def made_small(config):
    """An experiment that the config leaves out stays out, so that its defaults are what is tried."""
    config["checks"] = FEW_DRAWS
    if simulation := config.get("simulation"):
        simulation |= FEW_PATHS | {"steps": 10}
        for name in simulation.keys() & {"lengths", "windows", "stress"}:
            simulation[name] |= {key: few for key, few in FEW_PATHS.items() if key in simulation[name]}
    return config


def page_of(folder, study):
    """Build everything, and return the text of the page."""
    snakemake(folder, "--configfile", "study.yaml")
    source = (folder / "reports" / study / "index.html").read_text(encoding="utf-8")
    text = re.sub(r"<[^>]*>", " ", source.partition("<body")[2])
    assert not re.findall(r".{0,40}\b(?:nan|None)\b.{0,40}", text)
    assert "<table" in source
    return text


def take_snapshot(keys, folder):
    request = Yahoo(**keys)
    with fake_yahoo(random_funds(request.symbols, "2015-10-01", "2022-03-31"), folder):
        fetch_snapshot(request, folder / "data/raw", date(2022, 4, 1))


@pytest.mark.parametrize("preset", ["config", "template", "yahoo", "jkp", "paper"])
def test_a_preset_builds_as_each_release_shipped_it(preset, tmp_path, request):
    """One folder serves all three, so that only what differs between them is built again."""
    shutil.copy(RELEASES[0] / "markets.tsv", tmp_path)  # No release changed it.
    for release in RELEASES:
        config = made_small(read_config(release / f"{preset}.yaml"))
        source = config["assets"]["equity"]["sources"][0]
        if "url" in source:
            config["mirror"] = str(request.getfixturevalue("real_data"))
        if "yahoo" in source:
            take_snapshot(source["yahoo"], tmp_path)
        write_config(tmp_path, config)
        page_of(tmp_path, config["study"])

        reports = tmp_path / "reports" / config["study"]
        counts = table_in(reports, "misclassification").query("asset == 'equity' and dataset == 'online'")
        assert set(counts["markets"]) == {45 if preset == "yahoo" else 47}
        if preset == "paper":
            for name, columns in re.findall(r"(\w+): (.*)", (release / "columns.txt").read_text()):
                assert ",".join([*table_in(reports, name), ""]).startswith(f"{columns},"), (release, name)


def write_exports(folder):
    """The files that every_key/study.yaml names. Its snapshot of Yahoo Finance is as 5d4f85c stored it."""
    groups = {"small": "малые", "large": "крупные"}
    sheet = pd.DataFrame({"market": NAMES, "size": map(groups.get, SIZE)})
    sheet.to_csv(folder / "sheet.csv", index=False, encoding="cp1251")

    (folder / "mirror").mkdir()
    shutil.copy(ROOT / "tests/workflow/stored/returns.csv", folder / "mirror")

    returns = returns_by(SIZE, seed=1)
    at_the_close = returns[NAMES[4:8]].shift(16, "h")
    (at_the_close / 100).to_excel(folder / "book.xlsx", sheet_name="Fractions")

    prices = walk(returns.index, ["Łódź", "Plzeň", "Győr"]).rename_axis(index="Day", columns="Name")
    long = prices.stack().to_frame("Bid").assign(Ask=lambda table: table["Bid"] + 1)
    text = long.to_csv(sep="~", decimal=",", date_format="%d/%m/%Y")
    (folder / "long.txt").write_text(f"Quotes\n{text}", encoding="cp1250")


def test_a_config_with_every_released_key_builds(tmp_path):
    folder = shutil.copytree(HERE / "5d4f85c/every_key", tmp_path / "study")
    write_exports(folder)
    text = page_of(folder, "every key")
    assert "These data are invented." in text
    assert "крупные" in text

    reports = folder / "reports/every key"
    used = table_in(reports, "markets").query("included and dataset == 'offline'")
    assert list(used["market"]) == NAMES[:11]
    # A spliced history lists its sources by date, so the earliest in the config need not come first.
    sources = ["Yahoo"] * 2 + ["long.txt"] * 2 + ["book.xlsx"] * 4 + ["returns.csv"] * 3
    assert all(map(str.__contains__, used["source"], sources)), list(used["source"])
    assert set(table_in(reports, "simulation")["case"]) == {"waves", "peak"}
    assert set(table_in(reports, "stress")["measure"]) == {"volatility", "scaling"}
