"""Tables as Markdown, and as text for a terminal."""

import re
import textwrap

from covclust.report.tables.model import Panel, Table
from covclust.report.widths import letters_wide


def markdown(table: Table) -> str:
    blocks = [f"**{escaped(table.heading)}**"]
    for panel in table.panels:
        headings = [": ".join(filter(None, column)) for column in panel.columns]
        rule = ["---:" if panel.is_numeric(column) else "---" for column in range(len(headings))]
        lines = [map(escaped, headings), rule, *(map(escaped, row) for row in panel.rows)]
        blocks += [escaped(panel.title), "\n".join(f"| {' | '.join(line)} |" for line in lines)]
    return "\n\n".join(filter(None, blocks + [escaped(note) for note in table.notes])) + "\n"


def escaped(text: str) -> str:
    """Text that Markdown shows as it is. Entities stand for the marks that not every dialect can escape."""
    text = re.sub(r"[\\`*_\[\]|]|^[#+-]", r"\\\g<0>", " ".join(text.split()))
    entities = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "~": "&#126;", "$": "&#36;"}
    return text.translate(str.maketrans(entities))


def text(table: Table) -> str:
    blocks = [textwrap.fill(table.heading, 100), *map(_text_panel, table.panels)]
    return "\n\n".join(blocks + [textwrap.fill(note, 100) for note in table.notes]) + "\n"


def _text_panel(panel: Panel) -> str:
    rows = [*map(list, zip(*panel.columns, strict=True)), *panel.rows]
    widths = [max(map(letters_wide, column)) for column in zip(*rows, strict=True)]
    lines = [
        "   ".join(
            (cell.rjust if panel.is_numeric(column) else cell.ljust)(width - letters_wide(cell) + len(cell))
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]
    return "\n".join(filter(None, [panel.title, *lines]))
