"""Runs of the workflow."""

import atexit
import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from functools import cache
from pathlib import Path

from studies import ROOT

UTF8 = {"PYTHONUTF8": "1"}


def snakemake_command(*arguments, root=ROOT):
    return [sys.executable, "-m", "snakemake", "--snakefile", str(root / "Snakefile"), *map(str, arguments)]


@cache
def _warm_snakemake():
    held = ExitStack()
    atexit.register(held.close)
    command = [sys.executable, "-P", ROOT / "tests/warm_snakemake.py"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return held.enter_context(subprocess.Popen(command, env=os.environ | UTF8, **pipes))


def snakemake(folder, *arguments, root=ROOT, succeeds=True, fresh=False):
    """Run the workflow in a folder, and return what it printed. A `fresh` run shares no process."""
    command = snakemake_command("--cores", 2, *arguments, root=root)
    with tempfile.NamedTemporaryFile() as file:
        if fresh:
            status = subprocess.call(command, cwd=folder, env=os.environ | UTF8, stdout=file, stderr=file)
        else:
            runner = _warm_snakemake()
            print(json.dumps([command[3:], str(folder), file.name]), file=runner.stdin, flush=True)
            status = int(runner.stdout.readline())
        output = Path(file.name).read_text(encoding="utf-8")
    assert (status == 0) == succeeds, output[-4000:]
    assert "Traceback" not in output
    return output
