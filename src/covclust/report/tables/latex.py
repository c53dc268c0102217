"""Tables as LaTeX to `\\input`. They need no package, so they fit any journal's class.

A table is a float if it fits on a page. Otherwise it is running text, which TeX breaks across pages.
"""

import re
from collections.abc import Sequence
from itertools import accumulate
from math import ceil

from covclust.report.tables.latex_text import GLYPH_TEST, escaped, width
from covclust.report.tables.model import Panel, Table

_WIDEST_ROW = 85  # characters of \footnotesize in an article's text width
_MOST_LINES = 46  # of \footnotesize in an article's text height
_LONGEST_WORD = 40  # in a caption, title or note
_CODES = (
    "Codes in brackets stand for letters that this font lacks. To print them, use XeLaTeX or LuaLaTeX with a "
    "font that has them: for Chinese, load the package ctex."
)


def latex(table: Table) -> str:
    crowded = any(sum(_widths(panel)) > 1.2 * _WIDEST_ROW for panel in table.panels)
    lines = sum(_lines_in_float(panel, crowded) for panel in table.panels)
    lines += sum(ceil(width(text) / _WIDEST_ROW) for text in [table.caption, *table.notes])
    opening, *body, closing = _float(table, crowded) if lines <= _MOST_LINES else _running_text(table)
    if codes := re.findall(r"\\covclustglyph\{(\w+)\}", "".join(body)):
        body = [GLYPH_TEST, *body, rf"\covclustglyph{{{max(codes)}}}{{}}{{{_note(_CODES)}}}"]
    return "\n".join([opening, *body, closing]) + "\n"


def _float(table: Table, crowded: bool) -> list[str]:
    lines = [r"\begin{table}[htbp]", r"\centering", _caption(table)]
    lines.append(r"\scriptsize" if crowded else r"\footnotesize")
    lines += [r"\setlength{\tabcolsep}{3pt}", r"\renewcommand{\arraystretch}{1.15}"]
    for panel in table.panels:
        lines += [r"\par\medskip", *_title(panel), *_tabular(panel)]
    return [*lines, *map(_note, table.notes), r"\end{table}"]


def _tabular(panel: Panel) -> list[str]:
    if shares := _shares(panel):
        types = [rf"p{{\dimexpr{share:.3f}\linewidth-6.2pt}}" for share in shares]
    else:
        types = ["r" if panel.is_numeric(column) else "l" for column in range(len(panel.columns))]
    lines = [rf"\begin{{tabular}}{{{''.join(types)}}}", r"\hline\hline"]
    if panel.spans:
        lines.append(_row([rf"\multicolumn{{{count}}}{{c}}{{{escaped(top)}}}" for top, count in panel.spans]))
    lines += [_row([escaped(heading) for _, heading in panel.columns]), r"\hline"]
    lines += [_row([escaped(cell) for cell in row]) for row in panel.rows]
    return [*lines, r"\hline\hline", r"\end{tabular}"]


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _shares(panel: Panel) -> list[float]:
    """The shares of the page in which cells wrap, or none if the rows fit at their natural widths."""
    widths = _widths(panel)
    capped = [min(width, 60) for width in widths]
    return [width / sum(capped) for width in capped] if sum(widths) > _WIDEST_ROW else []


def _widths(panel: Panel) -> list[int]:
    return [max(map(len, column)) + 2 for column in _columns(panel)]


def _columns(panel: Panel) -> list[tuple[str, ...]]:
    return list(zip([heading for _, heading in panel.columns], *panel.rows, strict=True))


def _lines_in_float(panel: Panel, crowded: bool) -> float:
    """About how tall the panel is in a float: infinitely, if it would overprint or run off the side."""
    page = _WIDEST_ROW * (1.25 if crowded else 1.1)  # `width` errs on the wide side
    columns = _columns(panel)
    rooms = [share * page for share in _shares(panel)] or [max(map(width, cells)) + 1 for cells in columns]
    spans = zip(panel.spans, _per_span(panel, rooms), strict=True)
    across = sum(max(width(top), room) for (top, _), room in spans) or sum(rooms)
    words = (max(map(width, " ".join(cells).split()), default=0) for cells in columns)
    if across > page + 1 or any(word > room for word, room in zip(words, rooms, strict=True)):
        return float("inf")
    rows = zip(*columns, strict=True)
    return 3 + sum(
        ceil(max(width(cell) / room for cell, room in zip(row, rooms, strict=True))) for row in rows
    )


def _per_span(panel: Panel, sizes: Sequence[float]) -> list[float]:
    ends = accumulate(count for _, count in panel.spans)
    return [sum(sizes[end - count : end]) for (_, count), end in zip(panel.spans, ends, strict=True)]


def _running_text(table: Table) -> list[str]:
    lines = [
        r"\par\bigskip\begingroup",
        r"\noindent\begin{minipage}{\linewidth}\expandafter\def\csname @captype\endcsname{table}",
        _caption(table),
        r"\end{minipage}\par\nobreak\medskip",
        r"\footnotesize\raggedright\setlength{\parskip}{2pt}",
    ]
    rule = r"\nobreak\smallskip\hrule\nobreak\smallskip"
    for panel in (panel.sideways or panel for panel in table.panels):
        sizes = [min(max(map(width, cells)), 18) + 2 for cells in _columns(panel)]
        if max(map(width, _columns(panel)[-1])) > _WIDEST_ROW / 2:
            sizes[-1] = max(sizes[-1], _WIDEST_ROW - sum(sizes[:-1]))
        shares = [size / sum(sizes) for size in sizes]
        lines += [*_title(panel), rule]
        if panel.spans:
            lines.append(_paragraph([top for top, _ in panel.spans], _per_span(panel, shares)) + r"\nobreak")
        lines += [_paragraph([heading for _, heading in panel.columns], shares), rule]
        lines += [_paragraph(row, shares) for row in panel.rows]
        lines.append(r"\nobreak\smallskip\hrule\bigskip")
    notes = [escaped(note, _LONGEST_WORD) + r"\par" for note in table.notes]
    return [*lines, *notes, r"\par\endgroup\bigskip"]


def _paragraph(cells: list[str], shares: list[float]) -> str:
    """A row of boxes. A long last cell is not boxed but indented, so that it may run over pages."""
    texts = [escaped(cell, share * _WIDEST_ROW - 3) for cell, share in zip(cells, shares, strict=True)]
    parts = [
        rf"\parbox[t]{{\dimexpr{share:.3f}\linewidth-0.2pt}}{{\rightskip=5pt plus1fil\strut{{}}{text}\strut}}"
        for text, share in zip(texts, shares, strict=True)
    ]
    if width(cells[-1]) > 3 * _WIDEST_ROW:
        names = texts[-1].replace(", ", ",\n")  # TeX reads lines of up to 200,000 bytes
        parts[-1] = rf"\hangindent={sum(shares[:-1]):.3f}\linewidth\relax\strut{{}}{names}"
    return "%\n".join([r"\noindent", *parts]) + r"\par"


def _caption(table: Table) -> str:
    return rf"\caption{{{escaped(table.caption, _LONGEST_WORD)}}}"


def _title(panel: Panel) -> list[str]:
    return [rf"\textbf{{{escaped(panel.title, _LONGEST_WORD)}}}\par\nobreak\smallskip"] if panel.title else []


def _note(text: str) -> str:
    return rf"\par\smallskip\parbox{{\linewidth}}{{\raggedright {escaped(text, _LONGEST_WORD)}}}"
