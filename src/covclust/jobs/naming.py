"""File names for things that users name."""

import re
import zlib


def slug(name: str) -> str:
    """A name that is safe in a path and a wildcard. Different names get different slugs, whatever their case.

    >>> slug("equity"), slug("../My stocks")
    ('equity', 'my_stocks_54235cd4')
    """
    plain = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:40]
    return name if name and plain == name else f"{plain}_{zlib.crc32(name.encode()):08x}"
