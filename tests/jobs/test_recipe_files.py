"""A recipe's file must be newer than whatever another recipe made."""

import os
import time
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from covclust import InputError
from covclust.jobs import recipe_files
from covclust.jobs.recipe_files import following, is_followed, offer, stamp_if_touched
from covclust.sources.checksums import sha256_of


def recipe_for(result):
    stamps = str(result.with_name("stamps"))
    nothing = {"code": {}, "data": {}, "fetched": [], "after": {}}
    return nothing | {"outputs": {"result": str(result)}, "stamps": stamps}


def tick():
    time.sleep(0.005)  # A file's date moves in steps of up to 4 ms.


RECIPES = st.sampled_from(["job/a", "job/b", "another rule/c"])


@given(st.lists(st.tuples(RECIPES, st.sampled_from(["look", "build", "kill", "copy", "touch"])), max_size=6))
def test_whatever_came_before_a_result_of_another_recipe_is_older_than_this_one(tmp_path_factory, steps):
    folder = tmp_path_factory.mktemp("job")
    result = folder / "result"
    recipe = recipe_for(result)
    for name, step in steps:
        path = folder / f"{name}.json"
        tick()
        offer(path, recipe)
        if result.exists():
            assert is_followed(path, recipe) == (result.read_text() == name)
            assert (path.stat().st_mtime > result.stat().st_mtime) == (result.read_text() != name)
        tick()
        if step == "copy" and result.exists():
            result.touch()  # A copy gives its files new dates, in any order.
        elif step == "touch":
            result.write_text(name)
            stamp_if_touched(path, recipe)
        elif step in ("build", "kill"):
            with suppress(KeyboardInterrupt), following(path, recipe):
                result.write_text(name if step == "build" else "half")
                if step == "kill":
                    raise KeyboardInterrupt


@pytest.mark.parametrize("kind", ["code", "data"])
@pytest.mark.parametrize("when", ["before the job", "during the job"])
def test_a_file_that_is_edited_and_changed_back_fails_the_job(tmp_path, monkeypatch, kind, when):
    monkeypatch.setattr(recipe_files, "PACKAGE", tmp_path)
    source, path, result = tmp_path / "measure.py", tmp_path / "job/a.json", tmp_path / "result"
    source.write_text("right")
    recipe = recipe_for(result) | {kind: {"measure.py" if kind == "code" else str(source): sha256_of(source)}}
    offer(path, recipe)
    dates = source.stat()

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

    with pytest.raises(InputError, match=r"measure\.py changed"):
        job()
    # Snakemake deletes a failed job's output, but a pasted command's stays.
    assert not is_followed(path, recipe)
