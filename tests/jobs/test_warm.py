"""A job does the same whether or not a server starts it, and ends with its client."""

import json
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest

from covclust.jobs import warm
from covclust.jobs.command import Stages
from covclust.jobs.hooks import job_server

#: A stage that reports on its own process, and a start-up file that lets every process import it.
PROBE = """
import os, time
import pandas
from covclust import InputError

def run(*, out: str, mistake: bool = False, hang: bool = False):
    if mistake:
        raise InputError("a mistake")
    with open(out, "w") as file:
        file.write(f"{os.getppid()} {os.getpid()} {os.environ['COLOUR']}")
    time.sleep(60 * hang)
"""
START_UP = "import covclust.stages, os; covclust.stages.__path__.append(os.path.dirname(__file__))"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("probe")
    (folder / "probe.py").write_text(PROBE)
    (folder / "sitecustomize.py").write_text(START_UP)
    variables = os.environ | {"PYTHONPATH": f"{folder}:{os.environ.get('PYTHONPATH', '')}"}
    python = f"export PYTHONPATH={shlex.quote(variables['PYTHONPATH'])}; exec env {Stages().python}"
    with job_server(python) as (address, pid):
        yield pid, variables | {warm.ADDRESS: address, "COLOUR": "red"}


def start(folder, variables, **arguments):
    (folder / "arguments").write_text(json.dumps({"out": "out", **arguments}))
    command = [sys.executable, "-m", "covclust.jobs", "--show-mistakes", "probe", "log"]
    with (folder / "arguments").open() as given:
        return subprocess.Popen(
            command, cwd=folder, env=variables, stdin=given, stderr=subprocess.PIPE, text=True
        )


def wait_for(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("served", [True, False])
def test_a_job_has_its_clients_folder_variables_streams_and_status(server, tmp_path, served):
    pid, variables = server
    variables = variables if served else variables | {warm.ADDRESS: f"gone-{os.getpid()}"}
    with start(tmp_path, variables) as job:
        assert job.wait() == 0
    parent, _, colour = (tmp_path / "out").read_text().split()
    assert (int(parent), colour) == (pid if served else os.getpid(), "red")
    with start(tmp_path, variables, mistake=True) as job:
        assert (job.stderr.read(), job.wait()) == ("Error: a mistake\n", 1)


def test_the_server_forks_from_one_thread(server, tmp_path):
    pid, variables = server
    with start(tmp_path, variables) as job:
        assert job.wait() == 0
    assert len(list(Path(f"/proc/{pid}/task").iterdir())) == 1


@pytest.mark.parametrize("victim", ["client", "job"])
def test_a_job_and_its_client_end_together(server, tmp_path, victim):
    with start(tmp_path, server[1], hang=True) as client:
        wait_for(lambda: (tmp_path / "out").exists() and (tmp_path / "out").read_text())
        job = int((tmp_path / "out").read_text().split()[1])
        os.kill(client.pid if victim == "client" else job, 9)
        wait_for(lambda: not Path(f"/proc/{job}").exists())
        assert client.wait() != 0
        assert ("was killed" in client.stderr.read()) == (victim == "job")
