"""Checks on the scalar arguments of public functions."""

from numbers import Integral
from typing import Any, get_args

from covclust.core.errors import InputError, suggestion


def check_choice(name: str, value: object, choices: Any) -> None:
    """Refuse a value that is not among the strings of a `Literal` type."""
    known = get_args(choices)
    if not isinstance(value, str) or value not in known:
        raise InputError(f"Unknown {name} {value!r}. {suggestion(value, known)}")


def whole_number(name: str, value: object, least: int) -> int:
    """The value as an int, if it is an integer of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)
