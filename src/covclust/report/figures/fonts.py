"""The figures' font, and installed ones for the letters that it lacks, such as Chinese."""

import logging
import uuid
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

_WHOLE = "DejaVu Sans"  # comes with matplotlib, so figures look the same on every machine
_LATIN = "DejaVu Sans Latin"
_LATIN_LETTERS = frozenset([*map(chr, range(0x180)), *"–—‘’“”…−†‡≤≥αβκσ"])


@cache
def usual_family() -> str:
    """The font's Latin part, kept beside matplotlib's cache.

    To cut a PDF's letters out of the whole font would be a third of a figure's cost.
    """
    try:
        for weight, file in (400, "DejaVuSans.ttf"), (700, "DejaVuSans-Bold.ttf"):
            part = str(_latin_part(Path(mpl.get_data_path(), "fonts", "ttf", file)))
            FT2Font(part)
            entry = font_manager.FontEntry(part, name=_LATIN, weight=weight, size="scalable")
            font_manager.fontManager.ttflist.append(entry)
    except (OSError, RuntimeError):  # it cannot be kept, or is damaged
        return _WHOLE
    return _LATIN


def find_fonts(texts: Iterable[Text]) -> None:
    """Give each text the fonts that its letters need, or warn that there are none."""
    for text in texts:
        if not _LATIN_LETTERS.issuperset(text.get_text()):
            families = [_family_with(letter) for letter in text.get_text() if letter.isprintable()]
            text.set_fontfamily(list(dict.fromkeys([_WHOLE, *filter(None, families)])))
            if None in families:
                _warn_once()


def _latin_part(whole: Path) -> Path:
    kept = Path(mpl.get_cachedir(), f"covclust-{mpl.__version__}-{len(_LATIN_LETTERS)}-{whole.name}")
    if not kept.exists():
        from fontTools import subset  # type: ignore[import-untyped]

        options = subset.Options(legacy_kern=True, name_IDs=["*"], notdef_outline=True)
        options.drop_tables += ["FFTM", "GDEF", "GPOS", "GSUB", "MATH"]
        subsetter = subset.Subsetter(options)
        subsetter.populate(text="".join(_LATIN_LETTERS))
        draft = kept.with_suffix(f".{uuid.uuid4().hex}")  # jobs may start together
        with subset.load_font(whole, options) as font:
            subsetter.subset(font)
            font.save(draft)
        draft.replace(kept)
    return kept


@cache
def _family_with(letter: str) -> str | None:
    if font_manager.get_font(font_manager.findfont(_WHOLE)).get_char_index(ord(letter)):
        return _WHOLE
    return next(
        (_registered(path) for path in _installed() if FT2Font(path).get_char_index(ord(letter))), None
    )


@cache
def _installed() -> list[str]:
    """The fonts' files, the most fitting first. matplotlib's own list misses those installed lately."""
    ranks = {}
    for path in font_manager.findSystemFonts():
        with suppress(OSError, RuntimeError, ValueError):  # damaged, or only bitmaps
            font = FT2Font(path)
            entry = font_manager.ttfFontProperty(font)
            if "lastresort" not in entry.name.replace(" ", "").lower():  # has a box for every letter
                unusual = (entry.style, entry.weight) != ("normal", 400)
                # matplotlib embeds PostScript outlines as if they were TrueType, which strict readers mind.
                postscript = not (table := font.get_sfnt_table("maxp")) or table["version"] != (1, 0)
                ranks[path] = (unusual, postscript, "Serif" in entry.name, -font.num_glyphs, path)
    return sorted(ranks, key=ranks.__getitem__)


@cache
def _registered(path: str) -> str:
    font_manager.fontManager.addfont(path)
    return font_manager.ttfFontProperty(FT2Font(path)).name


@cache
def _warn_once() -> None:
    logging.getLogger("covclust").warning(
        "Some names show as boxes in the figures, as no installed font has their letters. Install one that "
        "does (for Chinese, Japanese and Korean: `apt install fonts-wqy-microhei`; for most other scripts: "
        "`fonts-noto-core`), delete the figures and run again."
    )
