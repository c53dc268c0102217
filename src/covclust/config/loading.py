"""From YAML to a checked `Study`, with each mistake put in plain words."""

import re
import textwrap
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from covclust.config.study import Study
from covclust.core.errors import InputError, suggestion
from covclust.reader.text import read_text
from covclust.sources.network import without_secrets

# A study of 15,000 tickers has 30,000 values, 7 deep. What an alias stands for counts each time it is used.
MOST_CHARACTERS, MOST_VALUES, DEEPEST, LONGEST_VALUE = 1_000_000, 100_000, 30, 10_000
_MOST_MISTAKES = 20


class _TooBigError(yaml.MarkedYAMLError):
    def __init__(self, problem: str, event: Any) -> None:
        super().__init__(problem=problem, problem_mark=event.start_mark)


class _Loader(yaml.SafeLoader):
    """Refuses what would take minutes or gigabytes to write out, before anything does."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._values = self._characters = self._depth = self._deepest = 0
        self._sizes: dict[yaml.Node | None, tuple[int, int, int]] = {}  # values, characters, levels

    def compose_node(self, parent: yaml.Node | None, index: int) -> yaml.Node | None:
        event = self.peek_event()
        if isinstance(event, yaml.AliasEvent):
            node = super().compose_node(parent, index)
            if node not in self._sizes:
                raise _TooBigError("an alias stands for what it is part of", event)
            self._count(event, *self._sizes[node])
            return node
        values, characters, deepest = self._values, self._characters, self._deepest
        self._deepest = 0
        self._count(event, 1, len(getattr(event, "value", "")), 1)
        self._depth += 1
        node = super().compose_node(parent, index)
        self._depth -= 1
        self._sizes[node] = self._values - values, self._characters - characters, self._deepest - self._depth
        self._deepest = max(self._deepest, deepest)
        return node

    def _count(self, event: yaml.Event, values: int, characters: int, levels: int) -> None:
        self._values += values
        self._characters += characters
        self._deepest = max(self._deepest, self._depth + levels)
        for size, most, what in [
            (self._deepest, DEEPEST, "levels of nesting"),
            (self._values, MOST_VALUES, "values, with aliases written out"),
            (self._characters, MOST_CHARACTERS, "characters, with aliases written out"),
            (len(getattr(event, "value", "")), LONGEST_VALUE, "characters in one value"),
        ]:
            if size > most:
                raise _TooBigError(f"the config is past the limit of {most:,} {what}", event)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        """YAML lets a repeated key replace the first without a word, which would lose a whole asset."""
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"{key.value!r} is given twice", problem_mark=key.start_mark
                )
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_config(path: Path) -> dict[str, Any]:
    """The mapping in a YAML file, in whatever encoding it was saved."""
    huge = path.is_file() and path.stat().st_size > 4 * MOST_CHARACTERS  # even in the widest encoding
    if huge or len(text := read_text(path)) > MOST_CHARACTERS:
        raise InputError(
            f"{path}: the config is past the limit of {MOST_CHARACTERS:,} characters. "
            "If it is a data file, name it under `path` in a config: `covclust init DIR` writes one."
        )
    if not isinstance(given := parse_yaml(text, str(path)), dict):
        raise InputError(f"{path}: a config is a list of `key: value` lines. `covclust init DIR` writes one.")
    return given


def parse_yaml(text: str, origin: str) -> Any:
    try:
        return yaml.load(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        place = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        remedy = (
            "No study needs that: config/README.md lists the keys."
            if isinstance(error, _TooBigError)
            else "Give each key once, use plain spaces (no tabs or no-break spaces), "
            "and put text that holds a colon, a star or a backslash in single quotes."
        )
        raise InputError(f"{origin}{place}: {error.problem}. {remedy}") from None
    except (yaml.YAMLError, ValueError, LookupError, TypeError, AttributeError) as error:  # as in `!!bool x`
        cause = " ".join(str(error).split())
        raise InputError(f"{origin}: this is not valid YAML ({cause}). Correct that value.") from None


def checked_study(given: Mapping[str, Any], origin: str) -> Study:
    """The study that `given` describes. `origin` names the file in messages."""
    try:
        return Study.model_validate(dict(given))
    except ValidationError as error:
        lines = [_in_words(mistake, origin) for mistake in error.errors()[:_MOST_MISTAKES]]
        if (rest := error.error_count() - len(lines)) > 0:
            lines.append(f"And {rest:,} more.")
        raise InputError("\n".join(lines)) from None


def _in_words(mistake: ErrorDetails, origin: str) -> str:
    place = ".".join(str(part + 1 if isinstance(part, int) else part) for part in mistake["loc"])
    given = mistake["input"]
    shown = (
        textwrap.shorten(repr(given), 200, placeholder=" ...")
        if isinstance(given, list | dict)
        else repr(given)
    )
    shown = re.sub(r"\w+://[^\s']+", lambda url: without_secrets(url[0]), shown)
    match mistake["type"]:
        case "value_error":
            problem = str(mistake["ctx"]["error"])
        case "missing":
            problem = "this key is required. Add it."
        case "literal_error":
            known = re.findall(r"'([^']*)'", mistake["ctx"]["expected"])
            problem = f"{shown} is not a choice. {suggestion(given, known)}"
        case "string_type" if isinstance(given, bool):
            problem = "YAML reads a bare NO, yes, on or off as true or false. Put the word in quotes."
        case "model_type" | "dict_type":
            problem = f"expected `key: value` pairs, not {shown}. config/README.md lists the keys."
        case _:
            problem = f"{mistake['msg'].replace('Input', 'the value')}, not {shown}."
    return f"{origin}, at {place}: {problem}" if place else f"{origin}: {problem}"
