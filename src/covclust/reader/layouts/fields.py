"""Choose among an instrument's fields, such as Open, Close and Volume."""

import re
from collections.abc import Collection, Sequence

from covclust.core.errors import InputError, listing, suggestion
from covclust.reader.values.words import close_rank, fold, is_field, is_plain_close


def are_fields(headers: Collection[str]) -> bool:
    """Whether headers name fields, and not instruments, of which a few may be called LOW or OPEN."""
    distinct = set(filter(None, headers))
    known = sum(map(is_field, distinct))
    best = best_field(distinct, None)
    if best is None:
        return 0 < known == len(distinct)
    # "Close" is proof enough in a narrow table. "Price" or "Value" may be one series among others.
    is_plain = is_plain_close(best) and len(distinct) <= 12
    return known == len(distinct) or is_plain or (known > 1 and 4 * known >= len(distinct))


def matching(headers: Collection[str], value: str) -> list[str]:
    """The headers that the option `value` names: exactly if any, else whatever their case and spacing."""
    if value in headers:
        return [value]
    return [header for header in dict.fromkeys(headers) if header and fold(header) == fold(value) != ""]


def best_field(fields: Collection[str], value: str | None) -> str | None:
    """The field that `value` names, or else the only one, or else the nearest to an adjusted close."""
    if value:
        return next(iter(matching(fields, value)), None)
    ranks = {field: rank for field in fields if (rank := close_rank(field)) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


def choose_field(fields: Collection[str], value: str | None) -> str:
    distinct = list(dict.fromkeys(fields))
    chosen = distinct[0] if len(distinct) == 1 and not value else best_field(distinct, value)
    if chosen is None:
        raise no_field(distinct, value)
    return chosen


def no_field(fields: Collection[str], value: str | None) -> InputError:
    distinct = list(dict.fromkeys(filter(None, fields)))
    if value:
        return InputError(
            f"it has no field {value!r}, as the option `value` says. {suggestion(value, distinct)}"
        )
    return InputError(
        f"it has several fields, and none is plainly the close. Set the option `value` to one of: "
        f"{listing(distinct, most=16)}."
    )


def split_headers(headers: Sequence[str], value: str | None) -> tuple[list[str], list[str]] | None:
    """Names and fields from headers that join them, as AAPL.Open and AAPL.Close do."""
    parts = [_split(header, value) for header in headers]
    names, fields = [name for name, _ in parts], [field for _, field in parts]
    if value:
        return (names, fields) if matching(fields, value) else None
    known = [name for name, field in parts if field]
    names_repeat = 2 * len(set(known)) <= len(known) and len(set(fields) - {""}) > 1
    return (
        (names, fields)
        if names_repeat and 2 * len(known) >= len(headers) and best_field(fields, None)
        else None
    )


def _split(header: str, value: str | None) -> tuple[str, str]:
    cuts = [(header[: gap.start()], header[gap.end() :]) for gap in re.finditer(r"[\s._:|/(,-]+", header)]
    # The longest field first, so that "AAPL Adj Close" is not the close of "AAPL Adj".
    for name, field in [*cuts, *((after, before) for before, after in reversed(cuts))]:
        if name and field and (fold(field) == fold(value) if value else is_field(field)):
            return name.strip("()'"), field.strip("()'")
    return header, ""
