"""Match a file's columns to the markets of the sheet, without ever choosing between two candidates."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType

from covclust.core.errors import InputError, listing, suggestion
from covclust.names.headers import HeaderReader, Reading
from covclust.names.sheet import MarketsSheet
from covclust.names.spelling import fold

_NEARLY_ALL = 0.8  # of a file's names have one length, if they are codes. Of US tickers, two thirds do


@dataclass(frozen=True)
class Matching:
    """Where each column went. Markets are in the sheet's order, and columns in the file's."""

    columns: dict[str, str]  # market -> its column
    unmatched: list[str]  # columns that are neither used nor in doubt
    ambiguous: dict[str, list[str]]  # market -> the columns that could be it
    warnings: dict[str, str] = field(default_factory=dict)  # market -> why its column may be something else
    left_out: list[str] = field(default_factory=list)  # the columns that the config gives to no market
    by_chance: list[str] = field(default_factory=list)  # the markets whose codes seem to be stocks' tickers


def match_columns(
    columns: Sequence[str],
    sheet: MarketsSheet,
    explicit: Mapping[str, str | None],
    other_names: Mapping[str, Sequence[str]] = MappingProxyType({}),
) -> Matching:
    """Match by `explicit` (column -> market, or None), then by header, then by a column's `other_names`.

    Each step sees only the columns and markets that the steps before it left. Errors do not name
    the file, which the caller knows.
    """
    matched, left_out = _resolve_explicit(explicit, columns, sheet, other_names)
    taken = {*matched.values(), *left_out}
    free = [column for column in columns if column not in taken]
    reader = HeaderReader(sheet)
    by_header = _readings({column: [column] for column in free}, reader)
    by_others = _readings(_usable(other_names, free, sheet), reader)

    warnings = {}
    are_in_another_row = len(by_others) > 3 * len(by_header)  # and the headers that fit do so by chance
    for column in by_header.keys() & by_others.keys():
        if are_in_another_row and not _markets(by_header[column]) & _markets(by_others[column]):
            warnings[column] = f"its header fits {listing(sorted(_markets(by_header.pop(column))))}"
    by_others = {column: found for column, found in by_others.items() if column not in by_header}

    ambiguous: dict[str, list[str]] = {}
    codes: dict[str, str] = {}
    for fits in (by_header, by_others):
        warnings |= _exchange_rates(fits)
        candidates = defaultdict(list)
        for column in free:
            for market in _markets(fits.get(column, [])) - matched.keys() - ambiguous.keys():
                candidates[market].append(column)
        for market, found in candidates.items():
            if len(found) == 1 and len(_markets(fits[found[0]])) == 1:
                matched[market] = found[0]
                if all(reading.code for reading in fits[found[0]]):
                    codes[market] = fits[found[0]][0].code
            else:
                ambiguous[market] = found

    placed = {*matched.values(), *left_out}.union(*ambiguous.values())
    matched = {market: matched[market] for market in sheet.markets if market in matched}
    return Matching(
        columns=matched,
        unmatched=[column for column in columns if column not in placed],
        ambiguous={market: ambiguous[market] for market in sheet.markets if market in ambiguous},
        warnings={
            market: f"{column!r} was taken for {market}, though {warnings[column]}. Under the source's "
            f"`columns`, confirm it with {{{column!r}: {market!r}}}, or write null there to leave it out."
            for market, column in matched.items()
            if column in warnings
        },
        left_out=left_out,
        by_chance=_by_chance(codes, len(matched), columns, sheet, other_names),
    )


def _by_chance(
    codes: dict[str, str],
    matched: int,
    columns: Sequence[str],
    sheet: MarketsSheet,
    other_names: Mapping[str, Sequence[str]],
) -> list[str]:
    """Among hundreds of tickers a few spell countries' codes. `codes` holds the markets matched by one alone.

    A wide file of countries differs: it has most of the sheet under one kind of code, or nothing but codes.
    """
    if not matched < min(len(columns) / 2, 2 * len(codes)):
        return []
    if len(set(map(len, codes.values()))) == 1:
        lengths = Counter(n for c in columns for n in set(map(len, [c, *other_names.get(c, ())])))
        if 2 * matched > len(sheet.markets) or max(lengths.values()) > _NEARLY_ALL * len(columns):
            return []
    return [market for market in sheet.markets if market in codes]


def _usable(
    other_names: Mapping[str, Sequence[str]], columns: Sequence[str], sheet: MarketsSheet
) -> dict[str, list[str]]:
    """Two letters count only in a row of markets' codes. To Datastream, CH is the Chinese yuan."""
    names = {column: other_names.get(column, ()) for column in columns}
    short = [name for own in names.values() for name in own if len(name) <= 2]
    codes = [name for name in short if sheet.called(name)]
    are_codes = len(set(codes)) == len(codes) > max(1, 2 * len(short) / 3)
    return {column: [name for name in own if are_codes or len(name) > 2] for column, own in names.items()}


def _readings(headers: Mapping[str, Sequence[str]], reader: HeaderReader) -> dict[str, list[Reading]]:
    """How each column's headers name markets, for the columns that name any."""
    readings = [
        (column, reading)
        for column, texts in headers.items()
        for text in texts
        if (reading := reader.read(text))
    ]
    # IT 5Y is Italy beside DE 5Y: a plain code in the same frame shows that the file uses codes there.
    proven = {reading.frame for _, reading in readings if not reading.doubtful}
    named = defaultdict(list)
    for column, reading in readings:
        if not reading.doubtful or reading.frame in proven:
            named[column].append(reading)
    return dict(named)


def _markets(readings: list[Reading]) -> set[str]:
    return {market for reading in readings for market in reading.markets}


def _exchange_rates(fits: Mapping[str, list[Reading]]) -> dict[str, str]:
    """The columns that may be exchange rates. A currency that several share is only their unit."""
    uses = Counter(readings[0].currency for readings in fits.values())
    return {
        column: "it may be an exchange rate"
        for column, (first, *_) in fits.items()
        if first.currency == "curncy" or (first.currency and uses[first.currency] == 1)
    }


def _resolve_explicit(
    explicit: Mapping[str, str | None],
    columns: Sequence[str],
    sheet: MarketsSheet,
    other_names: Mapping[str, Sequence[str]],
) -> tuple[dict[str, str], list[str]]:
    """The config's `columns` as market -> column, and those to leave out, as sheet and file spell them."""
    by_name = _columns_by_name(columns, other_names) if explicit else {}

    def columns_called(name: str) -> list[str]:
        return by_name.get(name) or by_name.get(fold(name), [])

    def explained(column: str, market: str) -> int:
        return bool(columns_called(column)) + bool(sheet.called(market))

    column_of: dict[str, str] = {}
    market_of: dict[str, str] = {}
    left_out = []
    for left, right in explicit.items():
        # Turn the pair round if that explains more of it. A misspelt half is then reported as what it is.
        if right is not None and explained(right, left) > explained(left, right):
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
        if right is None:
            left_out.append(found[0])
            continue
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
    return column_of, left_out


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
