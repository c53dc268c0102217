"""Types of config values that people spell in more than one way."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

Kind = Literal["prices", "returns", "spreads"]
Unit = Literal["percent", "fraction", "bp"]


def _month(value: Any) -> str:
    found = re.fullmatch(r"(\d{4})[-/M]?(0?[1-9]|1[0-2])([-/]\d\d?)?", str(value).strip())
    if not found:
        raise ValueError(f"{str(value)!r} is not a month. Write it as in 2005-06.")
    return f"{found[1]}-{int(found[2]):02d}"


Month = Annotated[str, BeforeValidator(_month)]
AnyCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
OneOrMore = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value])
