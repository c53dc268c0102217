"""Match a file's columns to the markets of the sheet, without ever choosing between two candidates."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType

from covclust.core.errors import InputError, listing, suggestion
from covclust.names.headers import HeaderReader
from covclust.names.sheet import MarketsSheet
from covclust.names.spelling import fold


@dataclass(frozen=True)
class Matching:
    """Where each column went. Markets are in the sheet's order, and columns in the file's."""

    columns: dict[str, str]  # market -> its column
    unmatched: list[str]  # columns that are neither used nor in doubt
    ambiguous: dict[str, list[str]]  # market -> the columns that could be it
    doubts: dict[str, str] = field(default_factory=dict)  # market -> why its column may be something else


def match_columns(
    columns: Sequence[str],
    sheet: MarketsSheet,
    explicit: Mapping[str, str],
    other_names: Mapping[str, Sequence[str]] = MappingProxyType({}),
) -> Matching:
    """Match by `explicit` (column -> market), then by header, then by a column's `other_names`.

    Each step sees only the columns and markets that the steps before it left. Errors do not name
    the file, which the caller knows.
    """
    matched = _resolve_explicit(explicit, columns, sheet, other_names)
    ambiguous: dict[str, list[str]] = {}
    taken = set(matched.values())
    reader = HeaderReader(sheet)

    # Two letters in another header row may be a currency: to Datastream, CH is the Chinese yuan.
    fallback = {column: [name for name in names if len(name) > 2] for column, names in other_names.items()}
    for names in ({column: [column] for column in columns}, fallback):
        fits = _markets_named({c: names.get(c, ()) for c in columns if c not in taken}, reader)
        candidates = defaultdict(list)
        for column in columns:
            for market in fits.get(column, ()):
                if market not in matched and market not in ambiguous:
                    candidates[market].append(column)
        for market, found in candidates.items():
            if len(found) == 1 and len(fits[found[0]]) == 1:
                matched[market] = found[0]
            else:
                ambiguous[market] = found
        taken.update(fits)

    placed = set(matched.values()).union(*ambiguous.values())
    return Matching(
        columns={market: matched[market] for market in sheet.markets if market in matched},
        unmatched=[column for column in columns if column not in placed],
        ambiguous={market: ambiguous[market] for market in sheet.markets if market in ambiguous},
    )


def _markets_named(headers: Mapping[str, Sequence[str]], reader: HeaderReader) -> dict[str, set[str]]:
    """The markets that each column's headers name, for the columns that name any."""
    readings = [
        (column, reading)
        for column, texts in headers.items()
        for text in texts
        if (reading := reader.read(text))
    ]
    # IT 5Y is Italy beside DE 5Y: a plain code in the same frame shows that the file uses codes there.
    proven = {reading.frame for _, reading in readings if not reading.doubtful}
    named: dict[str, set[str]] = defaultdict(set)
    for column, reading in readings:
        if not reading.doubtful or reading.frame in proven:
            named[column].update(reading.markets)
    return named


def _resolve_explicit(
    explicit: Mapping[str, str],
    columns: Sequence[str],
    sheet: MarketsSheet,
    other_names: Mapping[str, Sequence[str]],
) -> dict[str, str]:
    """The config's `columns` as market -> column, in the sheet's and the file's own spelling."""
    by_name = _columns_by_name(columns, other_names) if explicit else {}

    def columns_called(name: str) -> list[str]:
        return by_name.get(name) or by_name.get(fold(name), [])

    column_of: dict[str, str] = {}
    market_of: dict[str, str] = {}
    for left, right in explicit.items():
        # Turn the pair round if that explains more of it. A misspelt half is then reported as what it is.
        forwards = bool(columns_called(left)) + bool(sheet.called(right))
        backwards = bool(columns_called(right)) + bool(sheet.called(left))
        if backwards > forwards:
            left, right = right, left
        found = columns_called(left)
        if not found:
            raise InputError(
                f"`columns` names {left!r}, but there is no such column. {suggestion(left, columns)}"
            )
        if len(found) > 1:
            raise InputError(
                f"`columns` names {left!r}, which fits {listing(map(repr, found))}. Write one exactly."
            )
        try:
            column, market = found[0], sheet.find(right)
        except InputError as error:
            raise InputError(f"`columns`, at {left!r}: {error}") from None
        if column_of.setdefault(market, column) != column:
            raise InputError(f"`columns` gives {market} both {column_of[market]!r} and {column!r}. Keep one.")
        if market_of.setdefault(column, market) != market:
            raise InputError(
                f"`columns` gives {column!r} to both {market_of[column]} and {market}. Keep one."
            )
    return column_of


def _columns_by_name(
    columns: Sequence[str], other_names: Mapping[str, Sequence[str]]
) -> dict[str, list[str]]:
    """Columns by exact header, else by folded header, else by a folded other name."""
    by_other, by_folded, by_exact = defaultdict(list), defaultdict(list), defaultdict(list)
    for column in columns:
        by_exact[column].append(column)
        by_folded[fold(column)].append(column)
        for name in {fold(name) for name in other_names.get(column, ())}:
            by_other[name].append(column)
    return by_other | by_folded | by_exact
