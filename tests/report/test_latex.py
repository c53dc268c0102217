"""Tables of any size and script, compiled: no name is lost, overprinted or off its page."""

import re
import shutil
import subprocess

import pytest

from covclust.report.tables import plain
from covclust.report.tables.latex import latex
from covclust.report.tables.model import Panel, Table
from covclust.report.tables.parts import lists_panel


def listed(name, count, groups=4, group="Group {}"):
    names = [name.format(number) for number in range(count)]
    return lists_panel({("Sector", group.format(g)): names[g::groups] for g in range(groups)}, "Panel")


RATES = Panel(
    [("", ""), *((f"Algorithm {a}", truth) for a in "12" for truth in ("Region", "发展水平分类"))],
    [[f"{dataset} dataset", *["14.89% (7/47)"] * 4] for dataset in ("Offline", "Online")],
    "Panel A: 股票",
    numeric_from=1,
)
TABLES = {
    "small": [listed("Land a{}z", 20)],
    "470 markets": [listed("Market number b{}z", 470)],
    "3,000 tickers": [listed("WMT.c{}z", 3000, groups=2)],
    "300 groups": [listed("Firm d{}z", 600, groups=300)],
    "wrapped columns": [listed("The Consolidated Company of e{}z", 160)],
    "capitals": [listed("WMWMWMWMWMWMWMf{}z", 12)],
    "long words": [listed("Rindfleischetikettierung_aufgaben/g{}z", 16, groups=8)],
    "Chinese": [listed("中国平安保险 h{}z", 24, groups=6, group="行业{}")],
    "many assets": [RATES] * 10,
}


def compiled(source, folder, engine="pdflatex"):
    """The log, and the text that lies within the pages."""
    if not (shutil.which(engine) and shutil.which("pdftotext")):
        pytest.skip(f"needs {engine} and pdftotext")
    page = r"\documentclass{article}\pagestyle{empty}\begin{document}\input{table}\end{document}"
    (folder / "table.tex").write_text(source, encoding="utf-8")
    (folder / "page.tex").write_text(page)
    log = subprocess.check_output([engine, "-halt-on-error", "page"], cwd=folder, stdin=subprocess.DEVNULL)
    text = subprocess.check_output(["pdftotext", "-raw", "page.pdf", "-"], cwd=folder, text=True)
    return log.decode(errors="replace"), "".join(text.split())


def test_every_name_is_printed_within_its_column_and_page(tmp_path):
    tables = [Table(f"{name}.", panels, ["A note."]) for name, panels in TABLES.items()]
    log, text = compiled("\\clearpage\n".join(map(latex, tables)), tmp_path)
    assert re.findall("Overfull.*|Float too large.*", log) == []
    cells = " ".join(cell for table in tables for panel in table.panels for row in panel.rows for cell in row)
    assert sorted(re.findall(r"[a-h]\d+z", text)) == sorted(re.findall(r"[a-h]\d+z", cells))
    assert text.count("(7/47)") == 10 * 8
    assert f"Table{len(tables)}:" in text


def test_only_a_table_that_fits_a_page_is_a_float():
    assert [name for name in TABLES if r"\begin{table}" in latex(Table("", TABLES[name]))] == ["small"]


def test_letters_that_the_font_lacks_show_as_codes_with_the_remedy(tmp_path):
    _, text = compiled(latex(Table("By 行.", [Panel([("", "Name")], [["中 Türkiye"]])])), tmp_path)
    assert "By[U+884C]." in text
    assert "[U+4E2D]T" in text
    assert "useXeLaTeXorLuaLaTeX" in text


def test_chinese_names_line_up_on_a_terminal():
    shown = plain.text(Table("", [Panel([("", "Name"), ("", "n")], [["日本", "1"], ["Japan", "2"]])]))
    assert shown.splitlines()[-2:] == ["日本    1", "Japan   2"]
