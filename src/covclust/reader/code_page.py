"""Guess the legacy code page of bytes that are not UTF-8."""

import re
from contextlib import suppress
from itertools import islice

from covclust.reader.values.words import is_header_word

_WESTERN = ("cp1252", "mac-roman", "cp850")
_OTHERS = ("cp932", "gb18030", "cp949", "cp950", "cp1251", "cp1250", "cp1254", "cp1253")
_SIGNS = "•×µºª¹¼½¾¢´¿¡€£¥©®™–—“”„‘’«»°§±²³·…\xa0"
_LINES = 200
# The bytes of kana and of the commonest characters.
_EAST_ASIAN = {
    "cp932": re.compile(rb"(?s)(?:[\x81-\x83\x88-\x98].)+"),
    "gb2312": re.compile(rb"(?s)(?:[\xb0-\xd7].)+"),
}


def code_page(content: bytes) -> str | None:
    """The one that spells a known header word, or else the likeliest Western words. None if none does."""
    lines = (line for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, _LINES))
    # Accented letters in UTF-8 mean a damaged UTF-8 file, which a Western code page would garble.
    partly_utf8 = re.search(rb"\xc3[\x80-\xbf]|\xe2\x80", sample)
    merits = {}
    for encoding in _OTHERS if partly_utf8 or _is_east_asian(sample) else _WESTERN + _OTHERS:
        with suppress(UnicodeError):
            texts = re.split('[,;\t|"\n]', sample.decode(encoding))
            merits[encoding] = _merit(encoding, [text for text in texts if not text.isascii()][:1000])

    for encoding in sorted(merits, key=merits.__getitem__, reverse=True):
        known, _, passable = merits[encoding]
        with suppress(UnicodeError):
            if (known or passable > 0.5) and content.decode(encoding):
                return encoding
    return None


def readings(content: bytes, position: int) -> str:
    """A sentence that shows the cell at `position` in each code page that fits, for the user to know it."""
    start = max(content.rfind(mark, 0, position) for mark in (b",", b";", b"\t", b"\n", b"\r")) + 1
    cell = re.split(b"[,;\t\r\n]", content[start : start + 200])[0]
    shown: dict[str, str] = {}
    for encoding in (*_OTHERS, _WESTERN[0]):
        with suppress(UnicodeError):
            content.decode(encoding)
            shown.setdefault(cell.decode(encoding, "ignore").strip('" ')[:16], encoding)
    choices = ", ".join(f"{text!r} in {encoding}" for text, encoding in shown.items())
    return f" A cell there reads {choices}." if shown and b"\0" not in cell else ""


def _is_east_asian(sample: bytes) -> bool:
    """Whether it has everyday Chinese or Japanese words, whose bytes can pass for accented letters."""
    for encoding, word in _EAST_ASIAN.items():
        with suppress(UnicodeError):
            if any(map(word.fullmatch, _runs(sample.decode(encoding), encoding))):
                return True
    return False


def _runs(text: str, encoding: str) -> list[bytes]:
    return [run.encode(encoding) for run in re.findall(r"(?<![a-z])[^\x00-\x7f]{2,}(?![a-z])", text)]


def _merit(encoding: str, cells: list[str]) -> tuple[int, float, float]:
    """How many cells are header words, and the shares of words that look right, and that may be."""
    known = sum(map(is_header_word, cells))
    words = [word for cell in cells for word in re.split("[ -@]", cell) if not word.isascii()]
    if encoding not in _WESTERN:
        return known, 0, 0
    right = sum(word in _SIGNS or _is_western(word.replace("’", "")) for word in words)
    passable = sum(map(_is_western_with_signs, words))
    return known, right / len(words), passable / len(words)


def _is_western_with_signs(word: str) -> bool:
    # Two-byte scripts give long runs in which signs and accents alternate.
    pieces = [piece for piece in re.split(f"[{_SIGNS}]", word) if piece]
    return not pieces or (all(map(_is_western, pieces)) and not re.search(r"[^\x00-\x7f]{3}", word))


def _is_western(word: str) -> bool:
    """Other scripts, read in a Western code page, give symbols, odd capitals or nothing but accents."""
    letters = all(letter.isalpha() and letter <= "ž" for letter in word)
    cased = word.islower() or word.istitle() or word.isupper()
    return word.isascii() or (letters and cased and (len(word) == 1 or bool(re.search("[A-Za-z]", word))))
