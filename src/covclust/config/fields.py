"""Types of config values that people spell in more than one way."""

from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from covclust.reader.values.date_numbers import number_spelling
from covclust.reader.values.date_spelling import spelling

Kind = Literal["prices", "returns", "spreads"]
StudyFrequency = Literal["daily", "weekly", "monthly"]
Frequency = Literal[StudyFrequency, "quarterly", "yearly"]
OwnKind = Literal[Kind, "levels", "increments"]  # what `covclust cluster` takes
Unit = Literal["percent", "fraction", "bp"]


def _month(value: Any) -> str:
    text = str(value).strip()
    found = spelling(text) or number_spelling(text, "YYYYMM")
    if found and found.form != "quarter" and found.year >= 1000:
        candidates = {found.month, found.day} if found.form == "numeric" else {found.month}
        if len(months := candidates & set(range(1, 13))) == 1:
            return f"{found.year}-{months.pop():02d}"
    raise ValueError(f"{text!r} is not a month, or could be read as two. Write it as in 2005-06.")


def _month_or_day(value: Any) -> str:
    """A day counts only as in 2005-06-15. Any other spelling stands for its month."""
    with suppress(ValueError):
        return datetime.strptime(str(value).strip(), "%Y-%m-%d").date().isoformat()
    return _month(value)


def _sentence(value: Any) -> Any:
    if isinstance(value, dict):
        raise ValueError("YAML reads text with a colon in it as `key: value`. Put the sentence in quotes.")
    return " ".join(value.split()) if isinstance(value, str) else value


def _cluster_count(value: Any) -> Any:
    if value != "auto" and not (str(value).isdecimal() and int(value) >= 2):
        raise ValueError(f"give a whole number of at least 2, or auto, not {value!r}.")
    return value


ClusterCount = Annotated[int | Literal["auto"], BeforeValidator(_cluster_count)]
Sentence = Annotated[str, Field(min_length=1), BeforeValidator(_sentence)]
MonthOrDay = Annotated[str, BeforeValidator(_month_or_day)]
AnyCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
OneOrMore = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value])
