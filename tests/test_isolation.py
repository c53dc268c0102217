"""The guard of scripts/slurm-proof.sh, around a script that only lists the processes that it sees."""

import os
import shutil
import socket
import subprocess

import pytest
from studies import ROOT

UNSHARE = shutil.which("unshare") or "false"
FLAGS = "--pid --fork --mount-proc --kill-child --net --uts"


def guarded(folder, unshare=None, **environment):
    """Run the script. `unshare` is the body of a stand-in, in which "$@" is the command without the flags."""
    script = folder / "script.sh"
    script.write_text('set -euo pipefail\nsource "$GUARD"\nisolate "$@"\necho /proc/[0-9]* "$@"\n')
    if unshare:
        (folder / "unshare").write_text(f"#!/bin/bash\nwhile [[ $1 == --* ]]; do shift; done\n{unshare}\n")
        (folder / "unshare").chmod(0o755)
    environment |= {"GUARD": str(ROOT / "scripts/isolation.sh"), "PATH": f"{folder}:{os.environ['PATH']}"}
    return subprocess.run(["bash", script, "two  words"], env=environment, capture_output=True, text=True)


def refused(run):
    return (run.returncode, run.stdout) == (1, "") and "refusing to start" in run.stderr


def test_it_goes_on_alone_if_a_namespace_can_be_made_and_otherwise_refuses(tmp_path):
    run = guarded(tmp_path)
    if subprocess.run([UNSHARE, *FLAGS.split(), "true"], capture_output=True).returncode == 0:
        assert (run.returncode, run.stdout) == (0, "/proc/1 two  words\n")
    else:
        assert refused(run)


FAULTY = {
    "is not permitted": "exit 1",
    "makes no namespace": 'exec "$@"',
    "keeps the machine's /proc": f'exec {UNSHARE} --pid --fork "$@"',
    "keeps the machine's network": f'exec {UNSHARE} --pid --fork --mount-proc "$@"',
    "leaves another process inside": f"""exec {UNSHARE} {FLAGS} bash -c 'sleep 5 & exec "$@"' - "$@" """,
}


@pytest.mark.parametrize("fault", FAULTY)
def test_it_refuses_after_an_unshare_that(tmp_path, fault):
    if "network" in fault and [name for _, name in socket.if_nameindex()] == ["lo"]:
        pytest.skip("this machine has only a loopback")
    assert refused(guarded(tmp_path, FAULTY[fault]))


def test_its_own_marker_does_not_get_past_it(tmp_path):
    assert refused(guarded(tmp_path, COVCLUST_ISOLATED="1"))


def test_the_proof_does_nothing_before_the_guard():
    lines = (ROOT / "scripts/slurm-proof.sh").read_text().splitlines()
    commands = [line for line in lines if line and not line.startswith("#")]
    assert commands[:3] == ["set -euo pipefail", 'source "$(dirname "$0")/isolation.sh"', 'isolate "$@"']
