"""Changes to a config, written as KEY=VALUE on a command line."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from typing import Any

import yaml

from covclust.config.loading import parse_yaml
from covclust.config.merging import merged
from covclust.core.errors import InputError, errors_about, suggestion

ASSIGNMENT = re.compile(r"([^=]+?)([+-]?=)(.*)", re.DOTALL)


def changes_of(
    assignments: Sequence[str], base: Mapping[str, Any], defaults: Mapping[str, Any]
) -> dict[str, Any]:
    """The lines of config that make these changes to `base`. `defaults` has the lists that it leaves out.

    >>> changes_of(["a.b+=y", "a.c=1", "d-=u"], {"a": {"b": ["x"]}}, {"d": ["u", "v"]})
    {'a': {'b': ['x', 'y'], 'c': 1}, 'd': ['v']}
    """
    changes: dict[str, Any] = {}
    for assignment in assignments:
        if not (found := ASSIGNMENT.fullmatch(assignment)):
            raise InputError(f"--set {assignment}: write KEY=VALUE, as in --set method.series=returns.")
        key, how, text = found.groups()
        value = parse_yaml(text, f"--set {key}")
        with errors_about(f"--set {key}"):
            _assign(changes, key.strip().split("."), how, value, merged(base, changes), defaults)
    return changes


def as_assignments(changes: Mapping[str, Any], within: str = "") -> Iterator[str]:
    """The reverse of `changes_of`.

    >>> list(as_assignments({"a": {"b": ["x", "NO"], "c": None}}))
    ["a.b=[x, 'NO']", 'a.c=null']
    """
    for key, value in changes.items():
        if isinstance(value, Mapping) and value and all(re.fullmatch(r"\w+", str(inner)) for inner in value):
            yield from as_assignments(value, f"{within}{key}.")
        else:
            text = yaml.safe_dump(
                [value], default_flow_style=True, allow_unicode=True, sort_keys=False, width=10**6
            )
            yield f"{within}{key}={text.strip()[1:-1]}"


def _assign(changes: Any, path: list[str], how: str, value: Any, written: Any, defaults: Any) -> None:
    """Change one value of `changes`. `written` and `defaults` are the config so far, at the same depth."""
    if isinstance(changes, list):
        if not path[0].isdecimal() or not 1 <= int(path[0]) <= len(changes):
            raise InputError(f"name a place in this list, from 1 to {len(changes)}, not {path[0]!r}.")
        key, rest = int(path[0]) - 1, path[1:]
    else:
        key, rest = _first_key(path, written)
    now, default = _inside(written, key), _inside(defaults, key)
    if not rest:
        changes[key] = value if how == "=" else _edited(default if now is None else now, how, value)
        return
    if isinstance(default, list) or isinstance(now, list):  # A list is replaced, so it is given whole.
        now = changes[key] = deepcopy(_as_list(default if now is None else now))
    elif not isinstance(_inside(changes, key), dict):
        changes[key] = {}
    _assign(changes[key], rest, how, value, now, default)


def _first_key(path: list[str], written: Any) -> tuple[Any, list[str]]:
    """The name of an asset may hold dots, or be a number."""
    known = {str(key): key for key in written} if isinstance(written, Mapping) else {}
    length = next((n for n in range(len(path), 1, -1) if ".".join(path[:n]) in known), 1)
    name = ".".join(path[:length])
    return known.get(name, name), path[length:]


def _inside(values: Any, key: Any) -> Any:
    if isinstance(values, list):
        return values[key] if isinstance(key, int) and key < len(values) else None
    return values.get(key) if isinstance(values, Mapping) else None


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _edited(now: Any, how: str, value: Any) -> list[Any]:
    items, given = _as_list(now), _as_list(value)
    if how == "+=":
        return items + [item for item in given if _plain(item) not in map(_plain, items)]
    for item in given:
        if _plain(item) not in map(_plain, items):
            hint = suggestion(item, map(str, items)) if items else "It is empty."
            raise InputError(f"{item!r} is not in this list. {hint}")
    return [item for item in items if _plain(item) not in map(_plain, given)]


def _plain(item: Any) -> str:
    return json.dumps(item, default=str, ensure_ascii=False).strip('"').casefold()
