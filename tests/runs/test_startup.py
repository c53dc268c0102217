import json
import re
from pathlib import Path

import pytest
from lockless import refuse_locks

from covclust import InputError
from covclust.config.study import Study
from covclust.runs import startup
from covclust.runs.hooks import study_lock


def test_with_no_config_the_demo_takes_changes_from_the_command_line():
    study = startup.study_of_run({"simulation": {"repetitions": "2"}}, [])
    assert (study.study, study.simulation.repetitions, study.simulation.every) == ("demo", 2, 5)


def test_a_config_of_ones_own_inherits_nothing_from_the_demo():
    study = startup.study_of_run({"assets": {"a": {"kind": "prices", "sources": [{"synthetic": True}]}}}, [])
    assert (study.study, list(study.assets), study.simulation) == ("study", ["a"], None)


@pytest.mark.parametrize(
    ("asset", "message"),
    [
        ({"sources": [{"path": "absent.csv"}]}, r"assets\.a\.sources\.1\.path: absent\.csv: no such file"),
        ({"sources": [{"synthetic": True}], "exclude": ["Quatar"]}, r"assets\.a\.exclude: .*'Qatar'"),
    ],
)
def test_files_and_names_are_checked_before_any_job(asset, message):
    with pytest.raises(InputError, match=message):
        startup.study_of_run({"assets": {"a": {"kind": "prices", **asset}}}, [])


def test_provenance_tells_nothing_of_this_machine():
    sources = [
        {"path": "/home/me/a.csv"},
        {"url": "https://me:secret@example.org/b.csv?token=secret", "sha256": "0" * 64},
    ]
    study = Study(mirror="/home/me", assets={"a": {"kind": "prices", "sources": sources}})
    text = json.dumps(startup.public_config(study))
    assert not re.search("home|secret|mirror", text)
    assert '"a.csv"' in text
    assert '"https://example.org/b.csv"' in text
    command = startup.rebuilding_command(
        [Path("/home/me/my study.yaml")], {"mirror": "/x", "simulation": "false"}
    )
    assert command == "covclust run 'my study.yaml' --cores 2 --config simulation=false"


def test_a_url_in_the_wrong_place_is_refused_without_its_secrets():
    assets = {"a": {"kind": "prices", "sources": ["https://me:secret@example.org/b.csv?token=secret"]}}
    with pytest.raises(InputError, match=r"not 'https://example\.org/b\.csv'"):
        startup.study_of_run({"assets": assets}, [])


def test_one_run_at_a_time_builds_a_study(tmp_path):
    with study_lock(tmp_path), pytest.raises(InputError, match="another run"):
        study_lock(tmp_path)
    study_lock(tmp_path).close()


def test_a_file_system_without_locks_does_not_stop_a_run(tmp_path, monkeypatch):
    refuse_locks(monkeypatch)
    with study_lock(tmp_path) as first, study_lock(tmp_path) as second:
        assert first is not second


def test_a_module_that_only_simulates_gets_nothing_of_the_demo():
    study = startup.study_of_run({"simulation": {"repetitions": 8}}, [], as_module=True)
    assert (study.assets, study.simulation.every) == ({}, 1)


def test_turning_a_part_on_keeps_its_settings():
    assert startup.study_of_run({"checks": "true"}, []) == startup.study_of_run({}, [])


def test_on_windows_the_workflow_points_to_wsl(monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    with pytest.raises(InputError, match="WSL"):
        startup.study_of_run({}, [])
