"""Rows of a result as a table of the page. A column's name decides its heading and its format."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from covclust.report.results import ALGORITHMS, Results
from covclust.report.tables.model import Panel, Table
from covclust.report.wording import NOTHING, capital, decimal, p_value, percent
from covclust.study.sensitivity import SHUFFLED, TOGETHER

DATASET = ["asset", "dataset"]
MOST_ROWS = 200
POOLS = {TOGETHER: "Together", SHUFFLED: "Together, shuffled"}
HEADINGS = {
    "null_rate": "Chance",
    "chance_rate": "Permuted",
    "one_cluster_rate": "One cluster",
    "alike_null_rate": "Alike",
    "null_q05": "Band from",
    "null_q95": "Band to",
    "paper_input_hurst": "H of the paper's input",
    "p_value": "p",
    "alike_p_value": "p, alike",
    "ari": "ARI",
    "hurst": "H",
    "truth": "Grouping",
    "k": "Groups",
    "volatility_ratio": "Volatility ratio",
}


def listing(
    results: Results, rows: pd.DataFrame, caption: str, by: Sequence[str] = (), note: str = ""
) -> Table:
    """A panel for each value of `by`. Each `reason` becomes a note."""
    notes = [note, *(f"{capital(why).rstrip('.')}." for why in dict.fromkeys(rows.get("reason", [])) if why)]
    rows, panels = rows.drop(columns="reason", errors="ignore"), []
    for keys, part in rows.groupby(list(by), sort=False) if by else [((), rows)]:
        shown = part.drop(columns=list(by)).head(MOST_ROWS)
        draws = _draws(shown)
        shown = shown.drop(columns=[name for name in shown if name.endswith("_draws")])
        texts = [
            [text(results, column, value, row_draws.get(column)) for column, value in row.items()]
            for row, row_draws in zip(shown.to_dict("records"), draws, strict=True)
        ]
        headings = [("", HEADINGS.get(name, capital(name.replace("_", " ")))) for name in shown]
        title = capital(", ".join(text(results, *key) for key in zip(by, keys, strict=True)))
        numeric = list(map(pd.api.types.is_numeric_dtype, shown.dtypes))
        panels.append(Panel(headings, texts, title, numeric.index(True) if numeric[-1] else None))
        notes += [f"The file has {len(part) - MOST_ROWS:,} more rows."] * (len(part) > MOST_ROWS)
    return Table(caption, panels if len(rows) else [], list(filter(None, notes)))


def crossed(
    results: Results, rows: pd.DataFrame, down: list[str], across: str, caption: str, *by: str
) -> Table:
    """The rates with a column for each value of `across`, each with its standard error if it has one."""
    cells = rows.assign(cell=[_with_error(row["rate"], row.get("se")) for row in rows.to_dict("records")])
    cells[across] = [text(results, across, value) for value in cells[across]]
    wide = cells.groupby([*by, *down, across], sort=False, dropna=False)["cell"].first().unstack(sort=False)
    table = listing(results, wide.reset_index(), caption, by)
    return replace(table, panels=[replace(panel, numeric_from=len(down)) for panel in table.panels])


def text(results: Results, column: str, value: Any, draws: int | None = None) -> str:
    if column == "window":
        return "one window" if pd.isna(value) else f"window of {value:.0f}"
    if pd.isna(value):
        return NOTHING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        if column.endswith("p_value"):
            return p_value(value, draws)
        return percent(value) if re.search(r"rate$|^share", column) else decimal(value, 3)
    named = {
        "asset": lambda: results.label(value) if value else "All assets",
        "algorithm": lambda: (ALGORITHMS | POOLS).get(value, NOTHING),
        "length": lambda: f"{value:,} values",
    }
    return named[column]() if column in named else str(value)


def _draws(rows: pd.DataFrame) -> list[dict[str, int]]:
    """For each row, the draws behind each p-value: `draws`, or a hidden column such as `p_value_draws`."""
    columns = {
        name: f"{name}_draws" if f"{name}_draws" in rows else "draws"
        for name in rows.filter(regex="p_value$")
    }
    return [{name: row.get(column) for name, column in columns.items()} for row in rows.to_dict("records")]


def _with_error(rate: float, se: Any) -> str:
    return percent(rate) if pd.isna(se) else f"{percent(rate, 1)} ± {100 * se:.1f}".replace(" ", "\xa0")
