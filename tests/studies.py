"""Small invented studies."""

from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from covclust.checks.inputs import Inputs
from covclust.config.assets import Asset, Span
from covclust.config.method import Checks, Method
from covclust.names.sheet import MarketsSheet
from covclust.series.histories import market_histories
from covclust.sources.source_data import SourceData
from covclust.study.clusters import dissimilarities
from covclust.study.datasets import dataset_increments

ROOT = Path(__file__).parents[1]
FEW_DRAWS = {"permutations": 199, "shuffles": 30, "resamples": 20, "draws": 39}
NAMES = [f"M{number}" for number in range(12)]
# Two ground truths that cut across each other.
SIZE = ["small"] * 6 + ["large"] * 6
SECTOR = ["food", "steel", "banks"] * 4


def sheet_of(names=NAMES, **truths):
    truths = truths or {"sector": SECTOR, "size": SIZE}
    groups = {truth: dict(zip(names, members, strict=False)) for truth, members in truths.items()}
    # With a country's code in the sheet, the page speaks of markets.
    return MarketsSheet(list(names), groups, {name: [name] for name in names}, iso_codes=frozenset({"ZZZ"}))


def returns_by(groups, months=72, names=NAMES, seed=0):
    """Monthly returns in percent, whose volatility tells the groups apart."""
    volatility = 1.0 * 3 ** pd.factorize(np.array(groups))[0]
    noise = np.random.default_rng(seed).standard_normal((months, len(groups)))
    dates = pd.date_range("2010-01-31", periods=months, freq="ME", name="date")
    return pd.DataFrame(noise * volatility, dates, list(names))


def walk(dates, names="AB", seed=0):
    steps = np.random.default_rng(seed).normal(0, 0.01, (len(dates), len(names)))
    return pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), dates, list(names))


def histories_of(*frames, sheet=None, kind="returns", source=None, **settings):
    """The histories of an asset with one source for each frame."""
    settings.setdefault("unit", "percent" if kind == "returns" else None)
    sources = [{"path": "unused", **(source or {})} for _ in frames]
    asset = Asset(kind=kind, sources=sources, **settings)
    ingested = [SourceData(f"file{number}.csv", frame) for number, frame in enumerate(frames, start=1)]
    names = list(dict.fromkeys(name for frame in frames for name in frame))
    return market_histories(asset, ingested, sheet or sheet_of(names))


def case_of(returns, dataset="offline", sheet=None, checks=None, frequency="monthly", **method):
    sheet, method = sheet or sheet_of(), Method(**method)
    monthly = histories_of(returns, sheet=sheet, frequency=frequency).table()
    increments, _ = dataset_increments(monthly, dataset, Span(), "returns", method)
    settings = Checks(**FEW_DRAWS | (checks or {}))
    d = dissimilarities(increments, method)
    return Inputs(dataset, increments, d, monthly, Span(), "returns", sheet, method, settings)


def write_config(folder, config):
    (folder / "study.yaml").write_text(yaml.safe_dump(config, sort_keys=False), encoding="utf-8")


def table_in(reports, name):
    return pd.read_csv(reports / "tables" / f"{name}.csv", keep_default_na=False)
