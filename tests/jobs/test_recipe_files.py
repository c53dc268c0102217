"""A recipe's file must be newer than whatever another recipe made."""

import os
import time
from contextlib import suppress

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from covclust import InputError
from covclust.jobs import recipe_files
from covclust.jobs.recipe_files import following, follows, stamp_if_touched, write_recipe
from covclust.sources.checksums import sha256_of


def recipe_for(result):
    stamps = str(result.parent / "recipes/stamps")
    nothing = {"code": {}, "data": {}, "fetched": [], "after": {}, "inputs": {}}
    return nothing | {"outputs": {"result": str(result)}, "stamps": stamps}


def tick():
    time.sleep(0.005)  # A file's date moves in steps of up to 4 ms.


RECIPES = st.sampled_from(["job/a", "job/b", "another rule/c"])


STEPS = st.sampled_from(["look", "build", "kill", "fail", "copy", "ahead", "touch", "restore", "empty"])


@given(st.lists(st.tuples(RECIPES, STEPS), max_size=7))
@example(
    [("job/a", "build"), ("job/b", "build"), ("job/b", "restore"), ("job/b", "ahead"), ("job/b", "look")]
)
@example([("job/a", "build"), ("job/a", "fail"), ("job/a", "empty"), ("job/a", "look")])
def test_whatever_came_before_a_result_that_this_recipe_did_not_write_is_older_than_it(
    tmp_path_factory, steps
):
    folder = tmp_path_factory.mktemp("job")
    result, made = folder / "result", []
    recipe = recipe_for(result)
    for name, step in steps:
        path = folder / f"{name}.json"
        tick()
        before = path.read_bytes() if path.exists() else None
        write_recipe(path, recipe)
        if result.exists():
            is_right = result.read_text() == name and made[-1:] == [name]
            assert follows(str(result), path, recipe) == is_right
            if is_right:
                assert path.read_bytes() == before
            else:
                assert path.stat().st_mtime > result.stat().st_mtime
        tick()
        if step in ("copy", "ahead") and result.exists():  # A copy gives its files new dates, in any order.
            os.utime(result, (time.time() + 3600,) * 2 if step == "ahead" else None)
        elif step in ("restore", "empty"):
            result.write_text(made[0] if made and step == "restore" else "")
        elif step == "touch":
            result.write_text(name)
            stamp_if_touched(path, recipe)
            made.append(name)
        elif step in ("build", "kill", "fail"):
            with suppress(KeyboardInterrupt), following(path, recipe):
                if step != "fail":
                    result.write_text(name if step == "build" else "half")
                if step != "build":
                    raise KeyboardInterrupt
                made.append(name)


def test_a_job_refuses_an_input_that_is_not_as_it_was_written(tmp_path):
    first = tmp_path / "first"
    with following(tmp_path / "a.json", recipe_for(first)):
        first.write_text("whole")
    first.write_text("wh")
    second = recipe_for(tmp_path / "second") | {"inputs": {"first": str(first)}, "after": {str(first): "a"}}
    with pytest.raises(InputError, match=r"changed: .*first"), following(tmp_path / "b.json", second):
        pytest.fail("the job ran")


@pytest.mark.parametrize("kind", ["code", "data"])
@pytest.mark.parametrize("when", ["before the job", "during the job"])
def test_a_file_that_is_edited_and_changed_back_fails_the_job(tmp_path, monkeypatch, kind, when):
    monkeypatch.setattr(recipe_files, "PACKAGE", tmp_path)
    source, path, result = tmp_path / "measure.py", tmp_path / "job/a.json", tmp_path / "result"
    source.write_text("right")
    recipe = recipe_for(result) | {kind: {"measure.py" if kind == "code" else str(source): sha256_of(source)}}
    write_recipe(path, recipe)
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
    assert not follows(str(result), path, recipe)
