"""Results that a run did not rebuild: which are set aside, and which are never touched."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from covclust.runs.outdated import keep_edits, set_aside
from covclust.sources.checksums import sha256_of
from covclust.stages import publish
from covclust.stages.storage import save_text

PAGE, TABLE, CHECKS = "index.html", "tables/table2.md", "tables/checks.csv"
NAMES = [PAGE, TABLE, CHECKS]


def run(folder, recipe, builds=(), results=NAMES, killed=False):
    """A result is current if it ends with the recipe."""
    keep_edits(folder, results)
    for name in builds:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        save_text(f"<title>t</title><body>{recipe}", folder / name)
    return None if killed else set_aside(folder, results, lambda n: (folder / n).read_text().endswith(recipe))


def files(folder):
    return {file.relative_to(folder).as_posix() for file in folder.rglob("[!.]*") if file.is_file()}


@pytest.fixture
def folder(tmp_path):
    run(tmp_path / "reports/s", "old", NAMES)
    return tmp_path / "reports/s"


def test_only_what_is_behind_is_set_aside_and_the_page_says_so(folder):
    assert run(folder, "new", [TABLE, CHECKS]) == ([PAGE], [])
    assert files(folder) == {TABLE, CHECKS, "outdated/index.html"}
    assert "This page is out of date" in (folder / "outdated/index.html").read_text()


def test_a_rebuild_clears_the_outdated_copies(folder):
    run(folder, "new", [TABLE])
    assert run(folder, "new", [PAGE, CHECKS]) == ([], [])
    assert not (folder / "outdated").exists()


def test_a_result_that_the_config_no_longer_has_is_set_aside(folder):
    assert run(folder, "old", results=[PAGE, TABLE]) == ([CHECKS], [])


def test_files_of_others_are_named_and_never_moved(folder):
    theirs = [CHECKS, "tables/mine.csv", "tables/.2024.notes.txt", "outdated/index.html", "notes.txt"]
    (folder / "outdated").mkdir()
    for name in theirs:
        (folder / name).write_text("mine")
    assert run(folder, "new", [TABLE]) == ([], [PAGE, CHECKS, "tables/mine.csv"])
    run(folder, "new", [PAGE])
    assert {(folder / name).read_text() for name in theirs} == {"mine"}


def test_the_drafts_of_a_killed_run_are_swept(folder):
    draft = folder / "tables/.4711.table2.md"
    draft.write_text("half")
    run(folder, "old")
    assert not draft.exists()


def test_an_edit_that_a_ledger_adopted_from_the_first_release_is_not_ours(tmp_path):
    (tmp_path / PAGE).write_text("mine")
    (tmp_path / ".ledger.json").write_text(json.dumps([[PAGE, "", sha256_of(tmp_path / PAGE)]]))
    run(tmp_path, "new", [PAGE])
    assert [file.read_text() for file in (tmp_path / "kept").iterdir()] == ["mine"]


def test_a_note_added_during_a_run_is_kept_by_the_job_that_replaces_it(folder, caplog):
    keep_edits(folder, NAMES)
    (folder / TABLE).write_text("my note")
    for name in NAMES:
        save_text("new", folder / name)
    assert [file.read_text() for file in folder.glob("kept/**/*.*")] == ["my note"]
    assert "table2.md was edited during the run" in caplog.text


def test_publishing_keeps_an_edit_of_the_published_copy_and_nothing_else(folder):
    published = folder.parent / "published/s"
    for recipe, edited in [("a", []), ("b", []), ("c", [TABLE])]:
        run(folder, recipe, NAMES)
        for name in edited:
            (published / name).write_text("my note")
        publish.run(results=[folder / name for name in NAMES], names=list(map(Path, NAMES)))
    assert [file.read_text() for file in folder.glob("kept/**/*.*")] == ["my note"]
    assert {file.read_text()[-1] for file in published.rglob("*.*")} == {"c"}


SOME = st.sets(st.sampled_from(NAMES))


@given(st.lists(st.tuples(st.sampled_from("ab"), SOME, SOME, st.booleans()), max_size=6))
def test_whatever_the_runs_edits_and_kills_no_edit_is_lost_and_no_old_result_goes_unnamed(
    tmp_path_factory, runs
):
    folder, edits = tmp_path_factory.mktemp("runs") / "reports/s", set()
    for number, (recipe, edited, builds, killed) in enumerate(runs):
        for name in files(folder) & {*edited, *(f"outdated/{name}" for name in edited)}:
            if not (folder / name).read_text().startswith("edit"):
                (folder / name).write_text(text := f"edit {number} of {name}.")
                edits.add(text)
        outcome = run(folder, recipe, sorted(builds), killed=killed)
        assert edits <= {(folder / name).read_text() for name in files(folder)}
        if outcome:
            old = {
                name
                for name in files(folder) & set(NAMES)
                if not (folder / name).read_text().endswith(recipe)
            }
            assert old == set(outcome[1])
