"""Variants of a tiny study: what they reuse, and what they record."""

import json
import shutil
from pathlib import Path

import pytest
import yaml
from builds import snakemake
from studies import NAMES, SIZE, returns_by

FILE = {"kind": "returns", "unit": "percent"}
BASE = {
    "study": "s",
    "markets": "sheet.csv",
    "truths": ["size"],
    "assets": {name: FILE | {"sources": [{"path": f"{name}.csv"}]} for name in "ab"},
}
WITHOUT_M3 = {"assets": {"a": {"exclude": ["M3"]}}}
LOST_M3 = [{"asset": "a", "dataset": name, "came": [], "went": ["M3"]} for name in ("offline", "online")]


def write_sheet(file, groups):
    file.write_text("market,size\n" + "".join(f"{a},{b}\n" for a, b in zip(NAMES, groups, strict=True)))


def build(folder, name, config, *targets):
    """Gives the logs of the jobs that computed anything."""
    (folder / f"{name}.yaml").write_text(yaml.safe_dump(config))
    files = [f"reports/{name}/{file}" for file in ("provenance.json", *targets)]
    snakemake(folder, "--configfile", f"{name}.yaml", "--", *files)
    logs = folder / f"data/interim/{name}/logs"
    computed = [log for log in logs.rglob("*.log") if "\nreused " not in log.read_text()]
    return {log.relative_to(logs).with_suffix("").as_posix() for log in computed}


def base_in(folder, name="v"):
    return json.loads((folder / f"reports/{name}/provenance.json").read_text())["base"]


def tables(folder):
    return {file.name: file.read_bytes() for file in folder.glob("reports/v/tables/*")}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("base")
    write_sheet(folder / "sheet.csv", SIZE)
    for seed, name in enumerate("ab"):
        returns_by(SIZE, seed=seed).to_csv(folder / f"{name}.csv")
    build(folder, "s", BASE, "tables/markets.csv")
    return folder


@pytest.fixture
def study(built, tmp_path):
    return shutil.copytree(built, tmp_path / "study")


def test_a_variant_computes_only_what_changed_and_equals_one_built_without_its_base(study, tmp_path):
    alone = shutil.copytree(study, tmp_path / "alone", ignore=shutil.ignore_patterns("data", "reports"))
    (study / "data/interim/s/b/online_matrix.parquet").write_text("spoilt")
    computed = build(study, "v", {"extends": "s.yaml"} | WITHOUT_M3, "tables/markets.csv")
    own = {"a/histories", "a/increments", "a/dissimilarity", "a/cluster", "compare", "market_tables"}
    assert computed == own | {"variant", "provenance", "b/dissimilarity"}
    assert "b/cluster" in build(alone, "v", {"extends": "s.yaml"} | WITHOUT_M3, "tables/markets.csv")
    assert tables(study) == tables(alone)
    assert base_in(study) == base_in(alone)
    assert base_in(study)["changes"] == [{"key": "assets.a.exclude", "before": [], "after": ["M3"]}]
    assert base_in(study)["markets"] == LOST_M3
    assert "Nothing to be done" in snakemake(
        study, "--configfile", "v.yaml", "--", "reports/v/provenance.json"
    )


def test_a_variant_one_folder_down_reuses_its_base_and_names_a_change_of_group(study):
    (study / "down").mkdir()
    write_sheet(study / "down/sheet.csv", ["large", *SIZE[1:]])
    config = {"extends": "../s.yaml", "markets": "sheet.csv", "assets": {"b": None}}
    build(study / "down", "v", config, "index.html")
    page = (study / "down/reports/v/index.html").read_text(encoding="utf-8")
    assert page.index("By size, M0 moved from small to large.") < page.index('id="summary"')
    moved = {"truth": "size", "market": "M0", "before": "small", "after": "large"}
    assert base_in(study / "down")["sheet"]["groups"] == [moved]
    assert base_in(study / "down")["markets"] == []


def test_on_other_data_the_markets_that_went_are_known_once_the_base_is_built(study):
    returns_by(SIZE).drop(columns="M3").to_csv(study / "other.csv")
    config = {"extends": "s.yaml", "assets": {"a": {"sources": [{"path": "other.csv"}]}, "b": None}}
    Path(study / "reports").rename(study / "aside")
    build(study, "v", config)
    assert (base_in(study)["markets"], base_in(study)["unknown"]) == ([], ["a"])
    Path(study / "aside/s").rename(study / "reports/s")
    build(study, "v", config)
    assert (base_in(study)["markets"], base_in(study)["unknown"]) == (LOST_M3, [])
