"""Results that a run did not rebuild: which are set aside, and which are never touched."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from covclust.jobs.ledger import Ledger

PAGE, TABLE, CHECKS = "index.html", "tables/table2.md", "tables/checks.csv"
NAMES = [PAGE, TABLE, CHECKS]


def run(folder, recipes, builds=(), current=(), killed=False):
    ledger = Ledger(folder, recipes)
    ledger.before_run(current, builds)
    for name in builds:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"<title>t</title><body>{recipes[name]}")
    if not killed:
        ledger.after_run()
    return ledger


def files(folder):
    return {file.relative_to(folder).as_posix() for file in folder.rglob("[!.]*") if file.is_file()}


def all_from(recipe):
    return dict.fromkeys(NAMES, recipe)


@pytest.fixture
def folder(tmp_path):
    run(tmp_path, all_from("old"), NAMES)
    return tmp_path


def test_only_what_changed_is_set_aside_and_the_page_says_so(folder):
    ledger = run(folder, all_from("new") | {CHECKS: "old"}, [TABLE])
    assert files(folder) == {TABLE, CHECKS, "outdated/index.html"}
    assert (ledger.set_aside(), ledger.strangers()) == ([PAGE], [])
    assert "This page is out of date" in (folder / "outdated/index.html").read_text()


def test_a_rebuild_clears_the_outdated_copies(folder):
    run(folder, all_from("new"), [TABLE])
    assert run(folder, all_from("new"), [PAGE, CHECKS], current=[TABLE]).set_aside() == []
    assert not (folder / "outdated").exists()


def test_a_result_that_the_config_no_longer_has_is_set_aside(folder):
    assert run(folder, {PAGE: "old", TABLE: "old"}).set_aside() == [CHECKS]


def test_files_of_others_are_named_and_never_touched(folder):
    theirs = [CHECKS, "tables/mine.csv", "tables/.2024.notes.txt", "outdated/index.html"]
    (folder / "outdated").mkdir()
    for name in theirs:
        (folder / name).write_text("mine")
    assert run(folder, all_from("new"), [TABLE]).strangers() == [PAGE, CHECKS, "tables/mine.csv"]
    run(folder, all_from("new"), [PAGE], current=[TABLE])
    assert {(folder / name).read_text() for name in theirs} == {"mine"}


def test_an_edit_to_a_current_result_does_not_make_it_ours(folder):
    (folder / TABLE).write_text("mine")
    run(folder, all_from("old"), current=NAMES)
    assert run(folder, all_from("new")).strangers() == [TABLE]


def test_the_drafts_of_a_killed_run_are_swept(folder):
    draft = folder / "tables/.4711.table2.md"
    draft.write_text("half")
    run(folder, all_from("old"))
    assert not draft.exists()


def test_results_of_the_first_release_are_known_without_a_ledger(folder):
    (folder / ".ledger.json").unlink()
    (folder / "provenance.json").write_text("{}")
    (folder / "tables/mine.csv").write_text("mine")
    ledger = run(folder, all_from("new"), [TABLE])
    assert (ledger.set_aside(), ledger.strangers()) == ([PAGE, CHECKS], ["tables/mine.csv"])


def test_a_ledger_cannot_reach_outside_its_folder(tmp_path):
    (tmp_path / "study").mkdir()
    (tmp_path / "thesis.tex").write_text("mine")
    entries = [[name, "old", None] for name in ("../thesis.tex", str(tmp_path / "thesis.tex"))]
    (tmp_path / "study/.ledger.json").write_text(json.dumps(entries))
    run(tmp_path / "study", all_from("new"))
    assert files(tmp_path) == {"thesis.tex"}


@given(st.lists(st.tuples(st.sampled_from("ab"), st.sets(st.sampled_from(NAMES)), st.booleans()), max_size=6))
def test_whatever_the_runs_and_kills_only_current_results_stand_in_the_folder(tmp_path_factory, runs):
    folder, built = tmp_path_factory.mktemp("reports"), set()
    for recipe, builds, killed in runs:
        run(folder, all_from(recipe), sorted(builds), killed=killed)
        assert all((folder / name).read_text().endswith(recipe) for name in files(folder) & set(NAMES))
        built |= builds
        assert {name.removeprefix("outdated/") for name in files(folder)} == built
