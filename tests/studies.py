"""Small invented studies, built in process or through Snakemake."""

import atexit
import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from covclust.checks.case import Case
from covclust.config.assets import Asset, Span
from covclust.config.method import Checks, Method
from covclust.jobs import warm
from covclust.jobs.command import Stages
from covclust.jobs.hooks import job_server
from covclust.names.sheet import MarketsSheet
from covclust.series.histories import market_histories
from covclust.sources.delivery import Delivery
from covclust.study.clusters import dissimilarities
from covclust.study.datasets import dataset_increments

ROOT = Path(__file__).parents[1]
FEW_DRAWS = {"permutations": 199, "shuffles": 30, "resamples": 20}
NAMES = [f"M{number}" for number in range(12)]
# Two ground truths that cut across each other.
SIZE = ["small"] * 6 + ["large"] * 6
SECTOR = ["food", "steel", "banks"] * 4


def sheet_of(names=NAMES, **truths):
    truths = truths or {"sector": SECTOR, "size": SIZE}
    groups = {truth: dict(zip(names, members, strict=False)) for truth, members in truths.items()}
    return MarketsSheet(list(names), groups, {name: [name] for name in names})


def returns_by(groups, months=72, names=NAMES, seed=0):
    """Monthly returns in percent, whose volatility tells the groups apart."""
    volatility = 1.0 * 3 ** pd.factorize(np.array(groups))[0]
    noise = np.random.default_rng(seed).standard_normal((months, len(groups)))
    dates = pd.date_range("2010-01-31", periods=months, freq="ME", name="date")
    return pd.DataFrame(noise * volatility, dates, list(names))


def walk(dates, names="AB", seed=0):
    steps = np.random.default_rng(seed).normal(0, 0.01, (len(dates), len(names)))
    return pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), dates, list(names))


def monthly_of(*frames, sheet=None, kind="returns", source=None, **settings):
    """The histories of an asset with one source for each frame."""
    settings.setdefault("unit", "percent" if kind == "returns" else None)
    sources = [{"path": "unused", **(source or {})} for _ in frames]
    asset = Asset(kind=kind, sources=sources, **settings)
    deliveries = [Delivery(f"file{number}.csv", frame) for number, frame in enumerate(frames, start=1)]
    names = list(dict.fromkeys(name for frame in frames for name in frame))
    return market_histories(asset, deliveries, sheet or sheet_of(names))


def case_of(returns, dataset="offline", sheet=None, checks=None, frequency="monthly", **method):
    sheet, method = sheet or sheet_of(), Method(**method)
    monthly = monthly_of(returns, sheet=sheet, frequency=frequency).table()
    increments, _ = dataset_increments(monthly, dataset, Span(), "returns", method)
    settings = Checks(**FEW_DRAWS | (checks or {}))
    d = dissimilarities(increments, method)
    return Case(dataset, increments, d, monthly, Span(), "returns", sheet, method, settings)


def write_config(folder, config):
    (folder / "study.yaml").write_text(yaml.safe_dump(config, sort_keys=False), encoding="utf-8")


def snakemake_command(*arguments, root=ROOT):
    return [sys.executable, "-m", "snakemake", "--snakefile", str(root / "Snakefile"), *map(str, arguments)]


@cache
def _warm_snakemake():
    held = ExitStack()
    atexit.register(held.close)
    variables = os.environ | {
        "PYTHONUTF8": "1",
        "JE_ARROW_MALLOC_CONF": "background_thread:false",  # A process with threads is not safe to fork.
        warm.ADDRESS: held.enter_context(job_server(Stages().python)),
    }
    command = [sys.executable, "-P", ROOT / "tests/warm_snakemake.py"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return held.enter_context(subprocess.Popen(command, env=variables, **pipes))


def snakemake(folder, *arguments, root=ROOT, succeeds=True, fresh=False):
    """Run the workflow in a folder, and return what it printed. A `fresh` run shares no process."""
    command = snakemake_command("--cores", 2, *arguments, root=root)
    with tempfile.NamedTemporaryFile() as file:
        if fresh:
            status = subprocess.call(command, cwd=folder, stdout=file, stderr=file)
        else:
            runner = _warm_snakemake()
            print(json.dumps([command[3:], str(folder), file.name]), file=runner.stdin, flush=True)
            status = int(runner.stdout.readline())
        output = Path(file.name).read_text(encoding="utf-8")
    assert (status == 0) == succeeds, output[-4000:]
    assert "Traceback" not in output
    return output


def table_in(reports, name):
    return pd.read_csv(reports / "tables" / f"{name}.csv", keep_default_na=False)
