"""Read a file's bytes, and turn them into text whatever their encoding."""

import codecs
import os
import re
from pathlib import Path

from covclust.core.errors import InputError, errors_about
from covclust.reader import limits
from covclust.reader.code_page import code_page, readings

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file in any common encoding, with no byte-order mark and with \\n for line ends."""
    with errors_about(path):
        return decode(read_bytes(Path(path)))[0]


def read_bytes(path: Path) -> bytes:
    try:
        size = path.stat().st_size
        limits.check(size, limits.FILE_BYTES, "bytes")
        with path.open("rb") as file:
            content = file.read(size or limits.FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"it cannot be opened: {error.strerror}. Check the path and its rights.") from None
    limits.check(len(content), limits.FILE_BYTES, "bytes or more")
    return content


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text in `content`, and the name of its encoding."""
    encoding = _marked_encoding(content) or (None if encoding and _is_plainly_utf8(content) else encoding)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding or not (encoding := code_page(content)):
            _check_is_text(content[:1000].decode("latin-1").replace("\0", ""))
            start = getattr(error, "start", 0)
            line = content.count(b"\n", 0, start) + 1
            option = f" or, for a table, set the option `encoding`.{readings(content, start)}"
            remedy = "Save it again as UTF-8" + ("." if _marked_encoding(content) else option)
            raise InputError(f"line {line} is not valid {encoding or 'UTF-8'}. {remedy}") from None
        text = content.decode(encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS ends a file with Ctrl-Z
    _check_is_text(text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text, encoding or "utf-8"


def _is_plainly_utf8(content: bytes) -> bool:
    """A file may have been saved again since its code page was named. None gives such words as UTF-8."""
    try:
        return bool(re.search(r"[A-Za-z][À-ž]|[À-ž][a-z]|[\u0800-\uffff]{2}|[^\0-\x7f]{5}", content.decode()))
    except UnicodeError:
        return False


def _check_is_text(text: str) -> None:
    if len(re.findall("[\0-\x08\x0e-\x1a]", text[:1000])) > 10:
        raise InputError("it holds binary data. Save it again as text (CSV for a table).")
    if (position := text.find("\0")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise InputError(f"line {line} holds a zero byte, so it is binary or damaged. Save it again as text.")


def _marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark gives away, or else the zero bytes of wide characters."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:4000]
    zeros = tuple(head[start::4].count(0) > len(head) / 8 for start in range(4))
    wide: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return wide.get(zeros)
