"""How a config changes the one that it extends."""

from collections.abc import Mapping
from typing import Any

from covclust.core.errors import InputError, suggestion


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Mappings merge, lists are replaced and None removes a key. To turn on what is on keeps its settings.

    >>> merged({"a": {"b": [1], "c": 2}, "d": {"e": 3}}, {"a": {"b": [4], "c": None}, "d": True})
    {'a': {'b': [4]}, 'd': {'e': 3}}
    """
    result = dict(base)
    for key, value in changes.items():
        has_settings = isinstance(base.get(key), Mapping)
        if value is None and key in base:
            del result[key]
        elif has_settings and isinstance(value, Mapping):
            result[key] = merged(base[key], value)
        elif not (has_settings and str(value).lower() == "true"):  # `--config checks=true` arrives as text
            result[key] = value
    return result


def check_assets_exist(base: Mapping[str, Any], changes: Mapping[str, Any]) -> None:
    """A misspelt name would otherwise pass for a new asset that lacks its other keys."""
    for part in ("assets", "robustness"):
        known, given = base.get(part), changes.get(part)
        if not (known and isinstance(known, Mapping) and isinstance(given, Mapping)):
            continue
        for name, asset in given.items():
            if name not in known and not (isinstance(asset, Mapping) and "sources" in asset):
                raise InputError(
                    f"the base has no {name!r} under `{part}`. {suggestion(name, map(str, known))} "
                    "A new one needs `kind` and `sources`."
                )
