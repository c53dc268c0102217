"""File names: those of a rule, and for things that users name."""

import re
import zlib
from collections.abc import Mapping
from typing import Any


def slug(name: str) -> str:
    """A name that is safe in a path and a wildcard. Different names get different slugs, whatever their case.

    >>> slug("equity"), slug("../My stocks")
    ('equity', 'my_stocks_54235cd4')
    """
    plain = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:40]
    return name if name and plain == name else f"{plain}_{zlib.crc32(name.encode()):08x}"


def flat(files: Mapping[str, Any]) -> list[str]:
    """The paths of a rule's named files, each of which is one path or a list."""
    return [path for paths in files.values() for path in ([paths] if isinstance(paths, str) else paths)]
