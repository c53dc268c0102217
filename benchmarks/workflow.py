"""Whole builds on 2 cores, beside the last release. The paper's study needs COVCLUST_DATA."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import print_table
from benchmarks.released import ROOT, SECOND_RELEASE, unpack_release


def build(checkout: Path, preset: str, data: str | None) -> tuple[float, int]:
    """Seconds and lines printed, from an empty folder."""
    command = [
        sys.executable,
        "-m",
        "snakemake",
        "--cores",
        "2",
        "--snakefile",
        checkout / "workflow/Snakefile",
    ]
    if data:
        command += ["--configfile", checkout / f"config/{preset}.yaml", "--config", f"mirror={data}"]
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        run = subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return time.perf_counter() - start, len((run.stdout + run.stderr).splitlines())


def rows(checkouts: list[Path]) -> Iterator[list[object]]:
    studies: dict[str, str | None] = {"demo": None}
    if data := os.environ.get("COVCLUST_DATA"):
        studies["paper"] = str(Path(data).resolve())
    for checkout in checkouts:
        compileall.compile_dir(checkout / "src", quiet=1)  # as pip does, or each job might do it again
        build(checkout, "demo", None)  # Compiles the kernels.
    for preset, mirror in studies.items():
        (then, lines_then), (now, lines_now) = (build(checkout, preset, mirror) for checkout in checkouts)
        yield [preset, f"{then:.0f} s", f"{now:.0f} s", f"**{now / then:.2f}**", lines_then, lines_now]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = ["study", SECOND_RELEASE, "now", "ratio", "lines printed then", "now"]
        print_table(header, rows([unpack_release(Path(folder), SECOND_RELEASE), ROOT]))
