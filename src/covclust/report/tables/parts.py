"""What the paper's three tables have in common."""

from itertools import zip_longest
from string import ascii_uppercase

from covclust.report.results import Results
from covclust.report.tables.model import Panel

MOST_COLUMNS, MOST_ROWS = 8, 40
STAND_INS = "The authors published no data. Ours stand in for theirs, so equal numbers are not expected."


def captioned(text: str, results: Results) -> str:
    return f"{text} (synthetic data)." if results.context.synthetic else f"{text}."


def panel_title(results: Results, asset: str) -> str:
    position = list(results.context.labels).index(asset)
    return f"Panel {ascii_uppercase[position] if position < 26 else position + 1}: {results.label(asset)}"


def lists_panel(lists: dict[tuple[str, str], list[str]], title: str = "") -> Panel:
    """A column for each list of names, as in the paper. Too many or too long, and they become rows."""
    rows = [[*heading, ", ".join(names)] for heading, names in lists.items() if names]
    sideways = Panel([("", ""), ("", ""), ("", "Markets")], rows or [["", "", "none"]], title)
    if len(lists) > MOST_COLUMNS or max(map(len, lists.values())) > MOST_ROWS:
        return sideways
    rows = [list(row) for row in zip_longest(*lists.values(), fillvalue="")]
    return Panel(list(lists), rows or [["none"] * len(lists)], title, sideways=sideways)
