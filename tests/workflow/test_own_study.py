"""A user's own entities, ground truths and files, with names that markup and shells would act on."""

import shutil
import subprocess

import pandas as pd
import pytest
from browser import opened
from builds import snakemake
from studies import FEW_DRAWS, NAMES, SECTOR, SIZE, returns_by, table_in, write_config

from covclust.sources.checksums import sha256_of

AWKWARD = ["<b>A&B_50%</b>", "=1+1", r"$\frac$ {x} ~^#", "[a|b]*c*", "NA", "日本 Łódź", *NAMES[6:]]
ASSET = "../it's $(touch oops) {mine}"
TRUTH = "<i>size</i>"
MARKUP = "<u>{{ 7 * 7 }}</u>"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    size = [group.replace("small", "_small & $5$") for group in SIZE]
    sheet = pd.DataFrame({"market": AWKWARD, "sector": SECTOR, TRUTH: size, "planet": "Earth"})
    sheet.to_csv(folder / "my sheet.csv", index=False, encoding="gb18030")
    # The first two behave like the other group, so that they are named among the misclassified.
    prices = (1 + returns_by(["large"] * 2 + SIZE[2:], names=AWKWARD) / 100).cumprod()
    prices["2012":].to_csv(folder / "new {prices}.csv", sep=";", decimal=",", encoding="utf-16")
    (100 * prices.pct_change()[:"2013"]).to_parquet(folder / "old.parquet")
    returns_by(SIZE, names=AWKWARD, seed=1).to_csv(folder / "other.csv")
    sources = [
        {"path": "new {prices}.csv", "credit": f"Vendor {MARKUP}"},
        {"path": "old.parquet", "kind": "returns", "unit": "percent"},
    ]
    config = {
        "study": "my study",
        "markets": "my sheet.csv",
        "markets_encoding": "gb18030",
        "truths": ["planet", "sector", TRUTH],
        "assets": {ASSET: {"kind": "prices", "sources": sources, "splice": True}},
        "robustness": {
            "old <one>": {"kind": "returns", "unit": "percent", "sources": [{"path": "other.csv"}]}
        },
        "method": {"measure": "log-euclidean", "algorithms": ["offline", "online", "medoids"]},
        "caveats": [f"Beware {MARKUP}"],
        "checks": FEW_DRAWS,
    }
    write_config(folder, config)
    snakemake(folder, "--configfile", "study.yaml")
    return folder


@pytest.fixture
def reports(folder):
    return folder / "reports/my study"


def test_nothing_is_written_outside_the_studys_folders(folder):
    assert not list(folder.rglob("oops"))
    assert [path.name for path in (folder / "data/interim").iterdir()] == ["my study"]
    assert [path.name for path in (folder / "reports").iterdir()] == ["my study"]


def test_the_planted_strays_are_found_and_stay_text_in_csv(reports):
    strays = table_in(reports, "misclassified").query("truth == @TRUTH")
    assert list(strays["market"]) == ["<b>A&B_50%</b>", "'=1+1"] * 6
    assert set(strays["asset"]) == {ASSET}


def test_each_source_is_credited_with_its_months(reports):
    source = table_in(reports, "markets").set_index("market").loc["NA", "source"].iloc[0]
    assert source == "old.parquet: NA (2010-02 to 2012-01); new {prices}.csv: NA (2012-02 to 2015-12)"


def test_a_further_source_feeds_its_own_tables_and_the_page_alone(folder, reports):
    tables = {path.stem for path in reports.glob("tables/*") if "old <one>" in path.read_text()}
    own = {"robustness", "robustness_markets"}
    assert tables - {"robustness_audit"} == own | {"hurst_groups", "sensitivity", "verdicts"}
    checksum = sha256_of(folder / "other.csv")
    assert checksum in (reports / "index.html").read_text()
    assert checksum not in (reports / "provenance.json").read_text()


def test_a_truth_with_one_group_is_skipped_with_the_reason(reports):
    assert list(table_in(reports, "skipped")["reason"]) == ["all of its markets are in one group, Earth"] * 2


def test_names_stay_text_on_the_page_and_empty_sections_are_left_out(reports):
    with opened(reports / "index.html", 1280) as page:
        assert page.locator("#summary h2").inner_text().count(TRUTH) == 1
        assert "<b>A&B_50%</b>, =1+1" in page.locator("#misclassified").text_content()
        assert set(AWKWARD) < set(page.locator("#lookup option").all_text_contents())
        assert f"Vendor {MARKUP}" in page.locator("#data table").inner_text()
        assert page.locator("#data li").all_inner_texts() == [f"Beware {MARKUP}"]
        assert page.locator("u, #simulation, #claims").count() == 0
        assert not {"A&B_50%", "size"} & set(page.locator("b, i").all_text_contents())


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext"
)
def test_the_latex_tables_compile_and_names_stay_text_there_and_in_figures(reports, tmp_path):
    inputs = "".join((reports / f"tables/table{number}.tex").read_text() for number in (1, 2, 3))
    (tmp_path / "all.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}")
    subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, check=True, capture_output=True)
    assert "=1+1" in subprocess.check_output(["pdftotext", tmp_path / "all.pdf", "-"], text=True)
    figure = next((reports / "figures").glob("map-*-offline.pdf"))
    text = subprocess.check_output(["pdftotext", "-raw", figure, "-"], text=True)
    assert all(name in text for name in [*AWKWARD[:4], "_small & $5$"])
