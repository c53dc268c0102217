"""The tables of the sensitivity analysis: each change against the same change on every draw of chance."""

from collections.abc import Iterator, Mapping
from functools import reduce

import pandas as pd

from covclust.inference.pooling import MonteCarloTest
from covclust.inference.sensitivity import search_tests, specification_curve
from covclust.study import paper
from covclust.study.comparison import CELL
from covclust.study.evidence import ALL_ASSETS
from covclust.study.pooling import outcome

CHANGES = ROW_ORDER, RESAMPLING, SETTINGS, WINDOWS, BEST_SETTING, SEARCH = (
    *("row order", "resampling", "settings", "windows", "best setting", "search"),
)
#: In place of an algorithm: the mean of the study's algorithms, in the sheet's order or over shuffled ones.
TOGETHER, SHUFFLED = "together", "shuffled"
SETTING = ["series", "unit", "measure", "align", "beta"]
COLUMNS = ["asset", "truth", "change", *MonteCarloTest._fields]
CURVE = ["truth", "rank", "series", "measure", "align", "beta", "returns_unit", "spreads_unit", "default"]
CURVE += ["rate", "null_q05", "null_q50", "null_q95"]

Tables = Mapping[str, pd.DataFrame]


def measures_to_vary(own: str) -> list[str]:
    """The paper's text and its code give different measures. A study with a third keeps to that."""
    return list(paper.MEASURES) if own in paper.MEASURES else [own]


def sensitivity(tables: Tables) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of sensitivity.csv and of specification_curve.csv."""
    changes, rows, curves = _with_real_means(tables), [], []
    for asset, pool in _pools(changes):
        rows += [
            {"asset": asset, "truth": truth, "change": change} | outcome(draws)
            for (truth, change), draws in pool.groupby(["truth", "change"], sort=False)
        ]
    for asset, pool in _pools(_with_real_settings(tables)):
        for truth, draws in pool.groupby("truth", sort=False):
            by_setting = _pooled_settings(draws)
            settings, rates = by_setting.columns.to_frame(index=False), by_setting.to_numpy()
            if not settings["default"].any():  # Another setting would leave out other markets.
                continue
            tests = zip(
                [SETTINGS, BEST_SETTING, SEARCH],
                search_tests(rates, settings["default"].argmax()),
                strict=True,
            )
            rows += [
                {"asset": asset, "truth": truth, "change": name} | test._asdict() for name, test in tests
            ]
            if asset == ALL_ASSETS:
                order, (low, median, high) = specification_curve(rates)
                curve = settings.assign(truth=truth, rate=rates[0]).iloc[order]
                curves.append(
                    curve.assign(rank=range(1, len(curve) + 1), null_q05=low, null_q50=median, null_q95=high)
                )
    if "robustness_draws" in tables:
        draws = tables["robustness_draws"]
        further = draws[draws["algorithm"] == SHUFFLED].groupby(["asset", "truth"], sort=False)
        rows += [{"asset": a, "truth": t, "change": ROW_ORDER} | outcome(draws) for (a, t), draws in further]
    table = pd.DataFrame(rows, columns=COLUMNS)
    ranks = {"change": CHANGES, "asset": table["asset"].unique(), "truth": table["truth"].unique()}
    table = table.sort_values(COLUMNS[:3], key=lambda column: column.map(list(ranks[column.name]).index))
    return table.reset_index(drop=True), pd.concat(curves or [pd.DataFrame()], ignore_index=True).reindex(
        columns=CURVE
    )


def cell_ranges(tables: Tables) -> pd.DataFrame:
    """For each change and cell, `high`, the 95th percentile of its rates, beside its `null_rate`."""
    checks, choices = tables["checks"], tables["choices"]
    papers = choices["measure"].isin(paper.MEASURES)
    highs = {
        ROW_ORDER: checks.set_index(CELL)["order_q95"],
        RESAMPLING: checks.set_index(CELL)["bootstrap_q95"],
        SETTINGS: (choices if papers.all() else choices[~papers]).groupby(CELL)["rate"].quantile(0.95),
        WINDOWS: tables["market_windows"].groupby(CELL)["rate"].quantile(0.95),
    }
    chance = tables["alike"][[*CELL, "null_rate"]]
    ranges = [
        chance.assign(change=name, high=[high.get(tuple(cell)) for cell in chance[CELL].to_numpy()])
        for name, high in highs.items()
    ]
    return pd.concat(ranges).astype({"high": float}).dropna(subset="high")


def _pools(draws: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    yield from draws.groupby("asset", sort=False)
    yield ALL_ASSETS, draws


def _with_real_means(tables: Tables) -> pd.DataFrame:
    """The draws of each change. Draw 0 has the mean over all the shuffles or resamples, as in checks.csv."""
    draws, checks = tables["change_draws"], tables["checks"]
    over_orders = (
        checks.groupby([*CELL[:2], "truth"], sort=False)["order_mean"].mean().reset_index(name="real")
    )
    real = pd.concat(
        [
            over_orders.assign(algorithm=SHUFFLED, change=ROW_ORDER),
            checks[CELL].assign(real=checks["bootstrap_mean"], change=RESAMPLING),
        ]
    )
    draws = draws.merge(real.assign(draw=0), how="left")
    draws["rate"] = draws["real"].where(draws["real"].notna(), draws["rate"]).astype(float)
    # A cell counts if the real markets and most of the draws could be resampled.
    rated = draws.assign(rated=draws["rate"].notna()).groupby([*CELL, "change"])["rated"]
    return draws[rated.transform("first") & (rated.transform("mean") > 0.5)].dropna(subset="rate")


def _with_real_settings(tables: Tables) -> pd.DataFrame:
    """The draws of each setting, where draw 0 has the rate of choices.csv."""
    choices = tables["choices"].dropna(subset="rate")[[*CELL, *SETTING, "default", "rate"]]
    draws = tables["setting_draws"].merge(choices.rename(columns={"rate": "real"}), on=[*CELL, *SETTING])
    return draws.assign(rate=draws["rate"].where(draws["draw"] > 0, draws["real"]).astype(float))


def _pooled_settings(draws: pd.DataFrame) -> pd.DataFrame:
    """The mean rate over the cells, with a row for each draw and a column for each setting that all have.

    Returns and spreads have units of their own, and every unit of one goes with every unit of the other.
    """
    shared, cells, parts, units = (
        [key for key in SETTING if key != "unit"],
        len(draws[CELL].drop_duplicates()),
        [],
        [],
    )
    for kind, part in draws.groupby("unit_of"):
        units.append(f"{kind}_unit")
        sums = part.groupby([*SETTING, "draw"], sort=False).agg(
            total=("rate", "sum"), cells=("rate", "size"), default=("default", "all")
        )
        parts.append(sums.reset_index().rename(columns={"unit": units[-1]}))
    pooled = reduce(lambda one, other: _added(one.merge(other, on=[*shared, "draw"])), parts)
    pooled = pooled[pooled["cells"] == cells].assign(rate=lambda sums: sums["total"] / cells)
    return pooled.pivot(index="draw", columns=[*shared, *units, "default"], values="rate").sort_index()


def _added(both: pd.DataFrame) -> pd.DataFrame:
    return both.eval("total = total_x + total_y\ncells = cells_x + cells_y\ndefault = default_x & default_y")
