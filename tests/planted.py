"""Returns with a known structure, and all that a study would make of them, without Snakemake."""

from dataclasses import replace
from importlib import import_module
from itertools import product

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz
from studies import FEW_DRAWS, NAMES, SIZE, case_of, returns_by

from covclust.checks import CHECKS, ROBUSTNESS_CHECKS
from covclust.checks.summary import summarise
from covclust.config.context import Context
from covclust.config.study import Study
from covclust.report.results import Results
from covclust.stages.storage import stacked
from covclust.study.clusters import assignments
from covclust.study.comparison import compared
from covclust.study.descriptions import crossed_with_groups
from covclust.study.pooling import pooled_drivers
from covclust.study.verdicts import verdicts

DRAWS = {"draws": 59}
EVERY_CHECK = [name for name in CHECKS if name != "timeline"]
SUMMED_UP = ["surrogates", "row_order", "resampling", "specifications", "market_windows", "names", "drivers"]
SUMMED_UP += ["sensitivity", "periods", "baselines", "hurst_groups"]


def asset_of(kind="returns"):
    return {"kind": kind, "unit": "percent" if kind == "returns" else None, "sources": [{"path": "mine.csv"}]}


def cell(table, **values):
    (row,) = table.query(" and ".join(f"{key} == {value!r}" for key, value in values.items())).itertuples()
    return row


def fractional_returns(hursts, volatilities=1.0, months=360, seed=0):
    """Fractional Gaussian noise, with an H and a standard deviation for each market."""
    lags, noise = np.arange(months), np.random.default_rng(seed).standard_normal((len(hursts), months))
    covariances = {h: (lags + 1) ** (2 * h) - 2 * lags ** (2 * h) + abs(lags - 1) ** (2 * h) for h in hursts}
    roots = {h: np.linalg.cholesky(toeplitz(twice / 2)) for h, twice in covariances.items()}
    columns = np.transpose([roots[h] @ draws for h, draws in zip(hursts, noise, strict=True)])
    dates = pd.date_range("1990-01-31", periods=months, freq="ME", name="date")
    return pd.DataFrame(columns * volatilities, dates, NAMES[: len(hursts)])


def moving_together(groups, correlation=0.8, months=120, names=NAMES, seed=0):
    """Returns of one volatility. The first group's markets are correlated, and the others independent."""
    noise = np.random.default_rng(seed).standard_normal((months, 1 + len(groups)))
    shared = correlation * (np.array(groups) == groups[0])
    dates = pd.date_range("1990-01-31", periods=months, freq="ME", name="date")
    return pd.DataFrame(np.sqrt(shared) * noise[:, :1] + np.sqrt(1 - shared) * noise[:, 1:], dates, names)


def two_blocs(months=72, seed=1):
    """Returns of one volatility. The small markets move together, and so do the large."""
    factors = np.random.default_rng(seed).standard_normal((months, 2))
    return returns_by(["same"] * 12, months) + 4 * factors[:, pd.factorize(np.array(SIZE))[0]]


def answers(cases, checks):
    """The tables of these checks, stacked over the cases as the workflow stacks them."""
    parts = {}
    for case, name in product(cases, checks):
        answer = import_module(f"covclust.checks.{name}").run(case)
        for table, rows in zip((CHECKS | ROBUSTNESS_CHECKS)[name].tables, answer, strict=True):
            parts.setdefault(table, []).append(rows.assign(asset=case.asset, dataset=case.dataset))
    return {name: stacked(tables) for name, tables in parts.items()}


def results_of(*assets, checks=EVERY_CHECK, sheet=None, further=(), **method):
    """The results of a study with the offline dataset of each of these returns, labelled A, B, ...

    The returns in `further` are its robustness entries X, Y, ... With "permutation" come the summaries.
    """

    def cases_of(names, data):
        return [
            replace(case_of(returns, sheet=sheet, checks=DRAWS, **method), asset=name)
            for name, returns in zip(names, data, strict=False)
        ]

    cases, entries = cases_of("abc", assets), cases_of("xyz", further)
    tables = answers(cases, dict.fromkeys([*checks, *(SUMMED_UP if "permutation" in checks else [])]))
    for name, table in answers(entries, ROBUSTNESS_CHECKS).items():
        tables[name] = pd.concat([tables.get(name), table], ignore_index=True)
    if "permutation" in checks:
        tables |= summarise(tables, beside_paper=False)
    elif "drivers" in checks:
        tables["pooled_drivers"] = pooled_drivers(tables["driver_draws"])
    clusters = [
        assignments(
            case.d, case.increments.count(), {t.name: t.kappa for t in case.truths}, case.method
        ).assign(asset=case.asset, dataset="offline")
        for case in cases
    ]
    case, tables["assignments"] = cases[0], stacked(clusters)
    tables["misclassification"] = compared(tables["assignments"], case.sheet)[0]
    tables["cluster_groups"] = stacked(
        [
            crossed_with_groups(rows, case.sheet).assign(asset=rows["asset"][0], dataset="offline")
            for rows in clusters
        ]
    )
    tables["verdicts"] = verdicts(tables, beside_paper=False)
    labels = {asset: asset.upper() for asset in "abc"[: len(assets)]}
    context = Context(
        study="s",
        synthetic=False,
        beside_paper=False,
        labels=labels,
        frequencies=dict.fromkeys([*labels, *(entry.asset for entry in entries)], "monthly"),
        truths=list(case.sheet.groups),
        measure=case.method.measure,
        robustness={entry.asset: entry.asset.upper() for entry in entries},
    )
    study = Study(assets=dict.fromkeys(labels, asset_of()), method=case.method, checks=FEW_DRAWS | DRAWS)
    return Results(context, tables, case.sheet, study)
