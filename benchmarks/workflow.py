"""Whole builds on 2 cores, beside the last release. All but the demo need COVCLUST_DATA."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.measuring import print_table
from benchmarks.released import LAST_RELEASE, ROOT, unpack_release


def daily_study(data: Path, folder: Path) -> Path:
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


def build(checkout: Path, *options: str) -> float:
    """Seconds from an empty folder. `{}` in an option stands for the checkout."""
    command = [sys.executable, "-m", "snakemake", "-c", "2", "-s", str(checkout / "workflow/Snakefile")]
    command += [option.replace("{}", str(checkout)) for option in options]
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
        return time.perf_counter() - start


def rows(folder: Path) -> Iterator[list[object]]:
    checkouts = [unpack_release(folder, LAST_RELEASE), ROOT]
    studies: dict[str, list[str]] = {"demo": []}
    if given := os.environ.get("COVCLUST_DATA"):
        data = Path(given).resolve()
        studies["daily"] = ["--configfile", str(daily_study(data, folder))]
        studies["paper"] = ["--configfile", "{}/config/paper.yaml", "--config", f"mirror={data}"]
    for checkout in checkouts:
        compileall.compile_dir(checkout / "src", quiet=1)  # as pip does, or each job might do it again
        build(checkout)  # Compiles the kernels.
    for name, options in studies.items():
        then, now = (build(checkout, *options) for checkout in checkouts)
        yield [name, f"{then:.0f} s", f"{now:.0f} s", f"**{now / then:.2f}**"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_table(["study", LAST_RELEASE, "now", "ratio"], rows(Path(folder)))
