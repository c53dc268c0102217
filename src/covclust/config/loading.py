"""From YAML to a checked `Study`, with each mistake put in plain words."""

import re
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from covclust.config.study import Study
from covclust.core.errors import InputError, suggestion
from covclust.reader.text import read_text


class _NoRepeatedKeys(yaml.SafeLoader):
    """YAML lets a repeated key replace the first without a word, which would lose a whole asset."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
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
    text = read_text(path)
    try:
        given = yaml.load(text, Loader=_NoRepeatedKeys)
    except yaml.MarkedYAMLError as error:
        place = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(
            f"{path}{place}: {error.problem}. Give each key once, use plain spaces (no tabs or "
            "no-break spaces), and put text that holds a colon, a star or a backslash in single quotes."
        ) from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path}: this is not valid YAML ({error}). Correct that value.") from None
    if not isinstance(given, dict):
        raise InputError(f"{path}: a config is a list of `key: value` lines. `covclust init DIR` writes one.")
    return given


def checked_study(given: Mapping[str, Any], origin: str) -> Study:
    """The study that `given` describes. `origin` names the file in messages."""
    try:
        return Study.model_validate(dict(given))
    except ValidationError as error:
        raise InputError("\n".join(_in_words(mistake, origin) for mistake in error.errors())) from None


def _in_words(mistake: ErrorDetails, origin: str) -> str:
    place = ".".join(str(part + 1 if isinstance(part, int) else part) for part in mistake["loc"])
    given = mistake["input"]
    match mistake["type"]:
        case "value_error":
            problem = str(mistake["ctx"]["error"])
        case "missing":
            problem = "this key is required. Add it."
        case "literal_error":
            known = re.findall(r"'([^']*)'", mistake["ctx"]["expected"])
            problem = f"{given!r} is not a choice. {suggestion(given, known)}"
        case "string_type" if isinstance(given, bool):
            problem = "YAML reads a bare NO, yes, on or off as true or false. Put the word in quotes."
        case "model_type" | "dict_type":
            problem = f"expected `key: value` pairs, not {given!r}. config/README.md lists the keys."
        case _:
            problem = f"{mistake['msg'].replace('Input', 'the value')}, not {given!r}."
    return f"{origin}, at {place}: {problem}" if place else f"{origin}: {problem}"
