"""`covclust compare` on a study and its variant, as the workflow builds them."""

import json
import shutil
from pathlib import Path

import pytest
from builds import snakemake
from stored_studies import rows_of
from studies import ROOT, table_in

from covclust.cli import main


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    for name in ("study.yaml", "sheet.csv", "returns.csv"):
        shutil.copyfile(ROOT / "tests/workflow/stored" / name, folder / name)
    (folder / "fewer.yaml").write_text("extends: study.yaml\nassets: {file: {exclude: [M0]}}\n")
    for config in ("study.yaml", "fewer.yaml"):
        snakemake(folder, "--configfile", config, "--", "markets")
    return folder


@pytest.fixture
def compare(built, tmp_path, monkeypatch, capsys):
    """What the command prints in a copy of the project, on one line."""
    monkeypatch.chdir(shutil.copytree(built, tmp_path / "copy", symlinks=True))

    def compare():
        assert main(["compare", "s", "fewer", "--out", "out"]) == 0
        return " ".join(capsys.readouterr().out.split())

    return compare


def test_fresh_builds_are_current_and_differ_as_their_configs_do(compare):
    said = compare()
    assert said.startswith("fewer, against s assets.file.exclude gained M0 file: both datasets lost M0.")
    assert "cannot tell" not in said
    assert rows_of("out/settings.csv") == [["assets.file.exclude", "", '["M0"]']]
    own = [
        rate
        for name in ("s", "fewer")
        for rate in table_in(Path("reports", name), "misclassification")["rate"]
    ]
    assert [float(row[-1]) for row in rows_of("out/rates.csv")] == own


def append(file, text):
    Path(file).write_text(Path(file).read_text() + text)


def test_a_change_to_the_base_outdates_both(compare):
    append("study.yaml", "method: {beta: squared}\n")
    warning = "Warning: {} is out of date: its config now differs at method.beta. "
    assert compare().startswith(warning.format("s") + warning.format("fewer"))


def test_an_edited_table_is_named(compare):
    append("reports/fewer/tables/assignments.csv", "\n")
    assert compare().startswith(
        "Warning: fewer is out of date: its results have been edited (assignments.csv)."
    )


@pytest.mark.parametrize(
    ("part", "then", "cause"),
    [
        ("code", {"core/measures/paper.py": "0"}, "covclust's code has changed"),
        ("libraries", {"numpy": "1.0"}, "the version of numpy has changed"),
        ("after", {"a file": "superseded"}, "a run has begun to rebuild it"),
    ],
)
def test_a_change_behind_an_early_job_outdates_the_tables(compare, part, then, cause):
    [file] = Path("data/interim/s/recipes/file/dissimilarity").glob("*.json")
    recipe = json.loads(file.read_text())
    file.write_text(json.dumps(recipe | {part: recipe[part] | then}))
    assert compare().startswith(f"Warning: s is out of date: {cause}")
