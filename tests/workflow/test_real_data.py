"""The studies on real data, against an independent implementation and the published tables."""

import shutil

import pandas as pd
import pytest
from builds import snakemake
from studies import ROOT, table_in

from covclust.study.comparison import CELL


def verified(folder, preset, real_data, *targets):
    shutil.copytree(ROOT / "reports/published" / preset, folder / "reports/published" / preset)
    settings = ["--configfile", ROOT / f"config/{preset}.yaml", "--config", f"mirror={real_data}"]
    assert "Verified" in snakemake(folder, *settings, "--", "verify", *targets)
    return folder / "reports" / preset


@pytest.fixture(scope="module")
def reports(tmp_path_factory, real_data):
    return verified(tmp_path_factory.mktemp("paper"), "paper", real_data, "markets")


def test_all_16_cells_match_the_independent_implementation(reports, reference):
    expected = pd.read_csv(reference / "expected_results.csv")
    columns = [*CELL, "kappa", "markets", "misclassified"]
    pd.testing.assert_frame_equal(table_in(reports, "misclassification")[columns], expected[columns])
    names = table_in(reports, "misclassified").groupby(CELL)["market"].agg("; ".join)
    named = expected.set_index(CELL)["names"].dropna()
    assert len(named) == 8
    assert names[named.index].to_dict() == named.to_dict()


def test_table_2_stands_beside_the_papers_with_the_note_on_beta(reports):
    text = (reports / "tables/table2.md").read_text()
    assert "| the paper's | 53.19% (25/47) | 44.68% (21/47) | 51.06% (24/47) | 14.89% (7/47) |" in text
    assert "22 by development (Stock returns, online dataset)" in text


def test_the_jkp_study_equals_its_published_tables(tmp_path, real_data):
    counts = table_in(verified(tmp_path, "jkp", real_data), "misclassification")
    assert set(counts.query("dataset == 'online'")["markets"]) == {47}
