"""The short account that the terminal shows. The page has the rest."""

import textwrap
from collections.abc import Iterator
from dataclasses import replace

from covclust.core.errors import counted
from covclust.report.comparison import sentences, tables
from covclust.report.tables import plain
from covclust.report.tables.model import Table
from covclust.study.differences import Built, Difference

_WIDTH, _MOST_SETTINGS, _MOST_FLIPS, _MOST_ROWS = 110, 8, 4, 24


def account(base: Built, differences: list[Difference]) -> str:
    studies = [base, *(difference.study for difference in differences)]
    blocks = [
        "\n".join(_wrapped(f"Warning: {warning}") for warning in sentences.warnings(studies)),
        *("\n".join(_against(base, difference)) for difference in differences),
        _differing_rows(tables.rates(studies), "cell"),
        _differing_rows(tables.simulation(studies), "simulated rate"),
        "\n".join(map(_wrapped, sentences.notes(studies))),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _against(base: Built, difference: Difference) -> Iterator[str]:
    yield f"{difference.study.name}, against {base.name}"
    settings = list(sentences.settings(base, difference, _WIDTH - 2))
    if len(settings) > _MOST_SETTINGS + 1:
        settings[_MOST_SETTINGS:] = [f"And {len(settings) - _MOST_SETTINGS} more differences."]
    yield from (_wrapped(line, 2) for line in [*settings, *sentences.turnover(difference)])
    yield _wrapped(sentences.flips(difference), 2)
    shown = [flip for flip in difference.flips if flip.is_headline] or difference.flips[:_MOST_FLIPS]
    width = max(len(base.name), len(difference.study.name))
    for flip in shown:
        yield _wrapped(sentences.question(flip.before), 4)
        for study, row in [(base, flip.before), (difference.study, flip.after)]:
            yield _wrapped(f"{study.name:{width}}  {sentences.answer(row)}", 6)
    if rest := len(difference.flips) - len(shown):
        yield f"    The page has the other {rest}."
    yield from (_wrapped(line, 2) for line in sentences.moves(base, difference))


def _differing_rows(table: Table, noun: str) -> str:
    if not table.panels:
        return ""
    [panel] = table.panels
    rows = [row for number, row in enumerate(panel.rows) if number not in panel.muted]
    if not rows:
        return f"All studies agree in the {counted(len(panel.rows), noun)}."
    notes = [f"All studies agree in {counted(len(panel.muted), f'further {noun}')}."] * bool(panel.muted)
    notes += [f"The page has {len(rows) - _MOST_ROWS:,} more that differ."] * (len(rows) > _MOST_ROWS)
    return plain.text(Table(table.caption, [replace(panel, rows=rows[:_MOST_ROWS])], notes)).rstrip()


def _wrapped(text: str, indent: int = 0) -> str:
    first, further = " " * indent, " " * (indent + 2)
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=further,
        break_long_words=False,
        break_on_hyphens=False,
    )
