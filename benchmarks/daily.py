"""A daily study of markets with their own holidays, on 2 cores, beside the second release."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.measuring import print_table
from benchmarks.released import ROOT, SECOND_RELEASE, unpack_release

#: The release is stopped once it has taken this many times as long as today's code.
PATIENCE = 3


def write_study(data: Path, folder: Path) -> Path:
    """The file repeats the last quote on a holiday. Without the repeats, each market has its own calendar."""
    quotes = pd.read_csv(data / "yahoo/stock_indices.csv", index_col=0)
    quotes.mask(quotes == quotes.shift()).to_csv(folder / "indices.csv")
    asset = {
        "kind": "prices",
        "frequency": "daily",
        "sources": [{"path": str(folder / "indices.csv")}],
        "offline": {"start": "2005-06", "end": "2019-11"},
        "online": {"start": "1999-01", "end": "2019-11"},
    }
    (folder / "daily.yaml").write_text(json.dumps({"study": "daily", "assets": {"equity": asset}}))
    return folder / "daily.yaml"


def build(checkout: Path, config: Path, limit: float | None) -> tuple[float, float | None]:
    """Seconds from an empty folder, and the megabytes of the largest process, or None if it was stopped."""
    snakefile = checkout / "workflow/Snakefile"
    command = [sys.executable, "-m", "snakemake", "-c", "2", "-s", snakefile, "--configfile", config]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        run = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(checkout / "src")},
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
        timer = threading.Timer(limit or threading.TIMEOUT_MAX, os.killpg, [run.pid, signal.SIGKILL])
        timer.start()
        try:
            _, status, usage = os.wait4(run.pid, 0)
        except KeyboardInterrupt:  # A session of its own does not hear Ctrl-C.
            os.killpg(run.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        seconds, run.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if limit and seconds >= limit:
            return seconds, None
        if run.returncode:
            log.seek(0)
            raise SystemExit(log.read().decode())
        return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def rows(data: Path, folder: Path) -> Iterator[list[str]]:
    config, limit = write_study(data, folder), None
    for name, checkout in ("now", ROOT), (SECOND_RELEASE, unpack_release(folder, SECOND_RELEASE)):
        seconds, megabytes = build(checkout, config, limit)
        yield (
            [name, f"{seconds:.0f} s", f"{megabytes:.0f} MB"]
            if megabytes
            else [name, f"over {limit:.0f} s", ""]
        )
        limit = PATIENCE * seconds


def main() -> None:
    if not (data := os.environ.get("COVCLUST_DATA")):
        print("Skipped. To include it, set COVCLUST_DATA to a folder with the real data.")
        return
    with tempfile.TemporaryDirectory() as folder:
        print_table(["code", "time", "largest process"], rows(Path(data), Path(folder)))
