"""Tables as LaTeX floats to `\\input`. They need no package, so they fit any journal's class."""

from covclust.report.tables.model import Panel, Table

_COMMANDS = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "†": r"\dag{}",
    "‡": r"\ddag{}",
    "–": "--",
    "’": "'",
    # Braces keep these from being read as an argument of the line break before them, or as a ligature.
    **{mark: f"{{{mark}}}" for mark in "[]*`"},
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
}
_LATIN_LETTERS_WITHOUT_GLYPH = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų"
_WIDEST_ROW = 85  # characters of \footnotesize in an article's text width


def latex(table: Table) -> str:
    lines = [r"\begin{table}[htbp]", r"\centering", rf"\caption{{{escaped(table.caption)}}}"]
    crowded = any(sum(_widths(panel)) > 1.2 * _WIDEST_ROW for panel in table.panels)
    lines.append(r"\scriptsize" if crowded else r"\footnotesize")
    lines += [r"\setlength{\tabcolsep}{3pt}", r"\renewcommand{\arraystretch}{1.15}"]
    for panel in table.panels:
        title = [rf"\textbf{{{escaped(panel.title)}}}\par\nobreak\smallskip"] if panel.title else []
        lines += [r"\par\medskip", *title, *_tabular(panel)]
    lines += [rf"\par\smallskip\parbox{{\linewidth}}{{\raggedright {escaped(note)}}}" for note in table.notes]
    return "\n".join([*lines, r"\end{table}"]) + "\n"


def escaped(text: str) -> str:
    return "".join(map(_character, " ".join(text.split()).replace("--", "-\0-")))


def _character(character: str) -> str:
    if character == "\0":
        return "{}"
    if character in _COMMANDS:
        return _COMMANDS[character]
    latin = "À" <= character <= "ž" and character not in _LATIN_LETTERS_WITHOUT_GLYPH
    if latin or " " <= character <= "~":
        return character
    # pdfLaTeX stops at a character it has no glyph for. XeLaTeX and LuaLaTeX take it as it is.
    code = f"{{[}}U+{ord(character):04X}]"
    return rf"\ifdefined\Umathchar {character}\else {code}\fi{{}}" if character.isprintable() else code


def _tabular(panel: Panel) -> list[str]:
    lines = [rf"\begin{{tabular}}{{{_column_types(panel)}}}", r"\hline\hline"]
    if panel.spans:
        lines.append(_row([rf"\multicolumn{{{width}}}{{c}}{{{escaped(top)}}}" for top, width in panel.spans]))
    lines += [_row([escaped(heading) for _, heading in panel.columns]), r"\hline"]
    lines += [_row([escaped(cell) for cell in row]) for row in panel.rows]
    return [*lines, r"\hline\hline", r"\end{tabular}"]


def _column_types(panel: Panel) -> str:
    """Natural widths if the rows fit on the page, or else shares of it, in which cells wrap."""
    widths = _widths(panel)
    if sum(widths) <= _WIDEST_ROW:
        return "".join("r" if panel.is_numeric(column) else "l" for column in range(len(widths)))
    widths = [min(width, 60) for width in widths]
    return "".join(rf"p{{\dimexpr{width / sum(widths):.3f}\linewidth-6.2pt}}" for width in widths)


def _widths(panel: Panel) -> list[int]:
    columns = zip([heading for _, heading in panel.columns], *panel.rows, strict=True)
    return [max(map(len, column)) + 2 for column in columns]


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"
