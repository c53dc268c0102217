"""Variants of a built study, beside its whole build. Without COVCLUST_DATA, the demo."""

import compileall
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import print_table
from benchmarks.released import ROOT

QUESTIONS = {
    "CDS without Turkey": ["assets.cds.exclude+=Turkey"],
    "both assets without Greece and Turkey": [
        f"assets.{a}.exclude+=[Greece, Turkey]" for a in ("equity", "cds")
    ],
    "Korea as developed": ["markets=korea.tsv"],
    "on returns": ["method.series=returns"],
}


def seconds(folder: Path, *arguments: str) -> tuple[float, float]:
    """On the clock, and of processor time, for a whole build on 2 cores."""
    start, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "covclust", "run", "--cores", "2", *arguments]
    subprocess.run(command, cwd=folder, capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - start, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def rows(folder: Path, study: list[str]) -> Iterator[list[object]]:
    sheet = (ROOT / "config/markets.tsv").read_text(encoding="utf-8").splitlines(keepends=True)
    moved = [row.replace("emerging", "developed") if row.startswith("Korea") else row for row in sheet]
    assert moved != sheet
    (folder / "korea.tsv").write_text("".join(moved), encoding="utf-8")
    whole = seconds(folder, *study)
    yield [f"the whole {study[0]} study", f"{whole[0]:.0f} s", "1", f"{whole[1]:.0f} s", "1"]
    for question, changes in QUESTIONS.items():
        clock, processor = seconds(folder, *study, "--set", *changes)
        shares = f"**{clock / whole[0]:.2f}**", f"{processor / whole[1]:.2f}"
        yield [question, f"{clock:.0f} s", shares[0], f"{processor:.0f} s", shares[1]]


def main() -> None:
    data = os.environ.get("COVCLUST_DATA")
    study = ["paper", "--config", f"mirror={Path(data).resolve()}"] if data else ["demo"]
    compileall.compile_dir(ROOT / "src", quiet=1)  # as pip does, or each job might do it again
    with tempfile.TemporaryDirectory() as warm, tempfile.TemporaryDirectory() as folder:
        seconds(Path(warm), "demo")  # Compiles the kernels.
        print_table(["build", "on the clock", "share", "processor", "share"], rows(Path(folder), study))
