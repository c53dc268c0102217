"""Choose among an instrument's fields, such as Open, Close and Volume."""

import re
from collections.abc import Collection, Sequence

from covclust.core.errors import InputError, listing, suggestion
from covclust.reader.layouts.table import Table
from covclust.reader.values.words import close_rank, fold, is_field, is_quote, is_volume

KEEP_ALL = " If each column is a series, set the option `layout` to wide."


def are_fields(headers: Collection[str]) -> bool:
    """Whether headers name fields, and not instruments, of which a few may be called LOW or OPEN."""
    distinct = set(filter(None, headers))
    if sum(map(is_quote, distinct)) > max(1, len(distinct) / 20):  # a bid and an ask, whatever the rest are
        return True
    known = sum(map(is_field, distinct))
    best = best_field(distinct, None)
    if best is None:
        # A volume shows that the columns are of one instrument, though not all of them are known.
        return 0 < known == len(distinct) or (2 * known > len(distinct) and any(map(is_volume, distinct)))
    # "Close" is proof enough in a narrow table, or in a bar. "Price" or "Value" may be one series of many.
    has_bar = {"open", "high", "low", "close"} <= set(map(fold, distinct))
    is_plain = close_rank(best) in range(4) and (len(distinct) <= 12 or has_bar)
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


def choose_field(fields: Collection[str], value: str | None, advice: str = "") -> str:
    distinct = list(dict.fromkeys(fields))
    chosen = distinct[0] if len(distinct) == 1 and not value else best_field(distinct, value)
    if chosen is None:
        raise no_field(distinct, value, advice)
    return chosen


def check_no_rival(
    table: Table, fields: dict[int, str], chosen: str, names: dict[int, str] | None = None
) -> None:
    """Refuse to choose between columns of one instrument that fit as well as `chosen`, unless they agree."""
    headers = fields.values()
    if table.options.value:
        alike = matching(headers, table.options.value)
    else:
        rank = close_rank(chosen)
        copy = re.compile(rf"{re.escape(chosen)}(\.\d+)?")  # as pandas and R name a second column
        alike = [f for f in headers if copy.fullmatch(f) or (rank is not None and close_rank(f) == rank)]
    first, *rest = (column for column, field in fields.items() if field in alike)
    if any(table.cells(column) != table.cells(first) for column in rest):
        choices = listing((repr((names or fields)[column]) for column in (first, *rest)), most=16)
        raise InputError(f"several columns could be {chosen!r}. Set the option `value` to one of: {choices}.")


def no_field(fields: Collection[str], value: str | None, advice: str = "") -> InputError:
    distinct = list(dict.fromkeys(filter(None, fields)))
    choices = listing(map(repr, distinct), most=16)
    if value:
        hint = suggestion(value, distinct)
        if not hint.startswith("Did you mean"):
            hint = f"Choose from: {choices}." if choices else "It has no header, so leave the option out."
        return InputError(f"it has no field {value!r}, as the option `value` says. {hint}")
    return InputError(
        f"it has several fields, and none is plainly the close. Set the option `value` to one of: "
        f"{choices}.{advice}"
    )


def split_headers(headers: Sequence[str], value: str | None) -> tuple[list[str], list[str]] | None:
    """Names and fields from headers that join them, as AAPL.Open and AAPL.Close do."""
    parts = [split_header(header, value) for header in headers]
    names, fields = [name for name, _ in parts], [field for _, field in parts]
    if value:
        return (names, fields) if matching(fields, value) else None
    known = [name for name, field in parts if field]
    names_repeat = 2 * len(set(known)) <= len(known) and len(set(fields) - {""}) > 1
    is_usual = 2 * len(known) >= len(headers)
    return (names, fields) if names_repeat and is_usual and best_field(fields, None) else None


def mixed_fields(headers: Sequence[str]) -> list[str]:
    """The fields, known or not, if headers are a grid of them by names, as in A(RI), A(MV), B(RI), B(MV)."""
    found = [re.fullmatch(r"(.+)(?: - |\()([^()]+)\)?", header) for header in headers]
    parts = [cut.groups() if cut else split_header(h, None) for h, cut in zip(headers, found, strict=True)]
    names, fields = (list(dict.fromkeys(side)) for side in zip(*parts, strict=True))
    is_grid = min(len(names), len(fields)) > 1 and max(len(names), len(fields)) <= 2 * len(headers) / 3
    return fields if is_grid and all(fields) and len(set(headers)) == len(headers) else []


def split_header(header: str, value: str | None) -> tuple[str, str]:
    cuts = [(header[: gap.start()], header[gap.end() :]) for gap in re.finditer(r"[\s._:|/(,-]+", header)]
    # The longest field first, so that "AAPL Adj Close" is not the close of "AAPL Adj".
    for name, field in [*cuts, *((after, before) for before, after in reversed(cuts))]:
        if name and field and (fold(field) == fold(value) if value else is_field(field)):
            return name.strip("()'"), field.strip("()'")
    return header, ""
