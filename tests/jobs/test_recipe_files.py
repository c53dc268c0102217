"""A recipe's file must be newer than whatever another recipe made."""

import json
import os
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from covclust import InputError
from covclust.jobs import recipe_files
from covclust.jobs.recipe_files import following, is_behind, offer
from covclust.sources.checksums import sha256_of

EMPTY = {"code": {}, "data": {}}


def tick():
    time.sleep(0.005)  # A file's date moves in steps of up to 4 ms.


@given(
    st.lists(st.tuples(st.sampled_from("ab"), st.sampled_from(["look", "build", "kill", "copy"])), max_size=6)
)
def test_whatever_came_before_a_result_of_another_recipe_is_older_than_this_one(tmp_path_factory, steps):
    folder = tmp_path_factory.mktemp("job")
    result, killed = folder / "result", []
    for name, step in steps:
        recipe = folder / f"{name}.json"
        tick()
        offer(recipe, EMPTY)
        if result.exists() and result.read_text() != name:
            assert recipe.stat().st_mtime > result.stat().st_mtime
        tick()
        if step == "copy" and result.exists():
            result.touch()  # A copy gives its files new dates, in any order.
        elif step in ("build", "kill"):
            killed.append(job := following(recipe, EMPTY))  # The collector would finish it.
            job.__enter__()
            result.write_text(name)
            if step == "build":
                job.__exit__(None, None, None)
                assert not is_behind(result, recipe)


@pytest.mark.parametrize("kind", ["code", "data"])
@pytest.mark.parametrize("when", ["before the job", "during the job"])
def test_a_file_that_is_edited_and_changed_back_fails_the_job(tmp_path, monkeypatch, kind, when):
    monkeypatch.setattr(recipe_files, "PACKAGE", tmp_path)
    source, path, result = tmp_path / "measure.py", tmp_path / "job/a.json", tmp_path / "result"
    source.write_text("right")
    recipe = EMPTY | {kind: {"measure.py" if kind == "code" else str(source): sha256_of(source)}}
    offer(path, recipe)
    first, dates = json.loads(path.read_bytes()), source.stat()

    def job():
        source.write_text("wrong" if when == "before the job" else "right")
        with following(path, recipe):
            tick()
            if when == "during the job":
                source.write_text("wrong")
                result.touch()
                source.write_text("right")
                os.utime(source, ns=(dates.st_atime_ns, dates.st_mtime_ns))
            result.touch()
            tick()

    with pytest.raises(InputError, match=r"measure\.py changed"):
        job()
    # Snakemake deletes a failed job's output, but a pasted command's stays.
    assert is_behind(result, path)
    assert json.loads(path.read_bytes()) != first
