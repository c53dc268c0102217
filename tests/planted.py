"""Returns with a known structure, and all that a study would make of them, without Snakemake."""

from importlib import import_module

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz
from studies import FEW_DRAWS, NAMES, case_of

from covclust.checks import CHECKS
from covclust.config.context import Context
from covclust.report.results import Results
from covclust.study.clusters import assignments
from covclust.study.comparison import compared
from covclust.study.evidence import checks_table, evidence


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


def results_of(*assets, checks=tuple(name for name in CHECKS if name != "timeline"), sheet=None, **method):
    """The results of a study with the offline dataset of each of these returns, labelled A, B, ..."""
    parts = {}
    for asset, returns in zip("abc", assets, strict=False):
        case = case_of(returns, sheet=sheet, **method)
        tables = {"assignments": assignments(case.d, case.increments.count(), case.truths, case.method)}
        for name in checks:
            answer = import_module(f"covclust.checks.{name}").run(case)
            tables |= zip(CHECKS[name].tables, answer, strict=True)
        for name, table in tables.items():
            parts.setdefault(name, []).append(table.assign(asset=asset, dataset="offline"))
    tables = {name: pd.concat(part, ignore_index=True) for name, part in parts.items()}
    tables["misclassification"] = compared(tables["assignments"], case.sheet)[0]
    if "chance" in tables:
        tables["checks"] = checks_table(tables)
        tables["evidence"] = evidence(tables["checks"], tables["specifications"], tables["choices"])
    labels = {asset: asset.upper() for asset in "abc"[: len(assets)]}
    context = Context(
        study="s",
        synthetic=False,
        beside_paper=False,
        labels=labels,
        frequencies=dict.fromkeys(labels, "monthly"),
        truths=list(case.sheet.groups),
        measure=case.method.measure,
    )
    config = {
        "assets": {asset: {"kind": "returns"} for asset in labels},
        "method": case.method.model_dump(),
        "checks": FEW_DRAWS,
    }
    return Results(context, tables, case.sheet, config)
