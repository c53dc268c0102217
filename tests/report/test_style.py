"""What every figure has in common: its legend, its fonts and its files."""

import logging
import re

import matplotlib as mpl
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from PIL import Image

from covclust.report.figures import fonts, style

pytestmark = pytest.mark.filterwarnings("ignore:Glyph")


@pytest.fixture(autouse=True)
def styled():
    with mpl.rc_context():
        style.use_style()
        yield


@pytest.fixture
def installed(monkeypatch):
    """The machine's fonts, as a list to add to. It starts empty."""
    paths = []
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: paths)
    for remembered in fonts._installed, fonts._family_with, fonts._warn_once:
        remembered.cache_clear()
    return paths


def font_of_squares(path, letters):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in (0, 800), (900, 800), (900, 0):
        pen.lineTo(corner)
    pen.closePath()
    builder = FontBuilder(1000)
    builder.setupGlyphOrder([".notdef", "square"])
    builder.setupCharacterMap(dict.fromkeys(map(ord, letters), "square"))
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "square": pen.glyph()})
    builder.setupHorizontalMetrics(dict.fromkeys([".notdef", "square"], (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": path.stem, "styleName": "Regular", "psName": path.stem})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return str(path)


def rows_named(*names):
    figure = style.new_figure(2, "Title", False)
    style.name_rows(figure.subplots(), list(names))
    return figure


def fonts_in(figure, pdf):
    style.write(figure, pdf)
    assert b"/Type3" not in pdf.read_bytes()
    return {name.decode() for name in re.findall(rb"/BaseFont /\w+\+([\w-]+)", pdf.read_bytes())}


@pytest.mark.parametrize("label", ["Cluster 10 (123)", "Information Technology", "WWWWWWWWWWWW", "W" * 60])
@pytest.mark.parametrize("entries", [1, 5, 11, style.MOST_KEYS])
def test_a_legend_stays_within_the_figure(entries, label):
    figure = style.new_figure(6, "Title", False)
    style.legend(figure, [style.key(label, marker="o")] * entries)
    box = figure.legends[0].get_window_extent()
    assert 0 <= box.x0 < box.x1 <= figure.bbox.width
    assert entries == 1 or box.width > figure.bbox.width / 2


def test_names_take_the_installed_fonts_that_have_their_letters(installed, tmp_path, caplog):
    (tmp_path / "Damaged.ttf").write_text("no font")
    installed += [str(tmp_path / "Damaged.ttf"), font_of_squares(tmp_path / "LastResort.ttf", "日本한국")]
    installed += [
        font_of_squares(tmp_path / "Tiny1.ttf", "日本"),
        font_of_squares(tmp_path / "Tiny2.ttf", "한국"),
    ]
    used = fonts_in(rows_named("日本 225", "한국", "Россия", "Türkiye"), tmp_path / "a.pdf")
    assert used == {"DejaVuSans", "DejaVuSans-Bold", "Tiny1", "Tiny2"}
    assert caplog.records == []


def test_without_such_a_font_there_is_one_warning_with_the_remedy(installed, tmp_path, caplog):
    for name in "日本", "中国":
        style.write(rows_named(name, name), tmp_path / "a.png")
    ((logger, level, message),) = caplog.record_tuples
    assert (logger, level) == ("covclust", logging.WARNING)
    assert "apt install fonts-" in message


def test_the_latin_part_has_every_letter_that_it_is_trusted_with():
    part = font_manager.get_font(font_manager.findfont(fonts.usual_family(), fallback_to_default=False))
    assert part.num_glyphs < 1000
    assert all(part.get_char_index(ord(letter)) for letter in fonts._LATIN_LETTERS if letter.isprintable())


def test_the_whole_font_serves_when_its_part_cannot_be_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(mpl, "get_cachedir", lambda: tmp_path / "absent")
    assert fonts.usual_family.__wrapped__() == "DejaVu Sans"


def test_a_png_has_the_size_of_the_page_and_the_same_figure_gives_the_same_bytes(tmp_path):
    for name in "ab":
        figure = rows_named("Japan")
        for suffix in "png", "pdf":
            style.write(figure, tmp_path / f"{name}.{suffix}")
    for suffix in "png", "pdf":
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()
    with Image.open(tmp_path / "a.png") as image:
        assert image.width / image.info["dpi"][0] == pytest.approx(style.WIDTH, abs=0.01)
