"""Unpack zip, gzip, bzip2 and xz files, within the limit on unpacked size."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from covclust.core.errors import InputError, listing
from covclust.reader import limits

_WORKBOOK_MEMBERS = {"[Content_Types].xml", "xl/workbook.xml", "content.xml"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
_CHUNK = 1 << 24
_STREAMS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


def unpack(content: bytes) -> bytes:
    """The one file in an archive. A workbook, or anything else, comes back as it is."""
    for start, opener in _STREAMS.items():
        if re.match(start, content):
            return _inflated(content, opener)
    if not content.startswith(b"PK\x03\x04"):
        return content
    with _damage_reported(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check(sum(m.file_size for m in archive.infolist()), limits.UNPACKED_BYTES, "bytes unpacked")
        if _WORKBOOK_MEMBERS.intersection(archive.namelist()):
            return content
        # Neither folders nor hidden files, which macOS adds, count.
        files = [m for m in archive.infolist() if not re.search(r"/$|(^|/)\.[^/]*$", m.filename)]
        if len(files) != 1:
            names = listing(member.filename for member in files)
            raise InputError(f"the archive holds {len(files)} files ({names}). Unpack it and name those.")
        if files[0].flag_bits & 1:
            raise InputError("the archive has a password. Unpack it and name the file inside.")
        with archive.open(files[0]) as member:
            return member.read(files[0].file_size)


def _inflated(content: bytes, opener: Callable[[io.BytesIO], Any]) -> bytes:
    # The size that gzip states wraps at 4 GB, so measure first, keeping nothing.
    with _damage_reported(), opener(io.BytesIO(content)) as file:
        while file.read(_CHUNK):
            limits.check(file.tell(), limits.UNPACKED_BYTES, "bytes or more unpacked")
        file.seek(0)
        return file.read()


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except NotImplementedError:
        raise InputError("it is packed in a way that Python cannot undo. Unpack it first.") from None
    except _DAMAGE as error:
        raise InputError(f"it is damaged or cut short ({error}). Download or save it again.") from None
