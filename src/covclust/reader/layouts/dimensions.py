"""Tables in which a country has several indicators, as statistical offices export them."""

from collections.abc import Collection, Iterable
from itertools import combinations

from covclust.core.errors import listing
from covclust.reader.reading import Reading
from covclust.reader.values import words

# A row of the header, or a column of a long table: its label, and its text for each series.
Level = tuple[str, list[str]]


def field_choices(names: Level, others: list[Level]) -> list[str]:
    """If series share names because the header is a grid of names by fields, the fields. Else nothing."""
    count, distinct = len(names[1]), len(set(names[1]))
    telling = [level for level in others if _combinations(names, level) > distinct]
    is_grid = distinct <= 2 * count / 3 and any(
        _combinations(*pair) == count for pair in combinations([names, *others], 2)
    )
    if not (telling and (is_grid or any(words.is_indicator_label(label) for label, _ in telling))):
        return []
    levels = [level for level in [names, *telling] if len(set(level[1])) > 1]
    best = min(_unlikeness(label) for label, _ in levels)
    levels = [level for level in levels if _unlikeness(level[0]) == best]
    # With no labels to go by, either side of the grid may be the fields.
    offered = sorted(levels[:2], key=lambda level: len(set(level[1]))) if best == 1 else levels[:1]
    return [text for _, texts in offered for text in texts]


def told_apart(names: Level, others: list[Level]) -> list[str]:
    """The names, each that is shared followed by what other levels say of its series."""
    for level in others:
        pairs = set(zip(names[1], level[1], strict=True))
        one = dict(pairs)
        shared = {name for name, text in pairs if one[name] != text}
        joined = [f"{n} {t}".strip() if n in shared else n for n, t in zip(names[1], level[1], strict=True)]
        names = (names[0], joined)
    return names[1]


def warn_of_indicators(levels: Collection[Level], reading: Reading) -> None:
    """Series that have good names are kept, but levels and growth rates are seldom meant to be compared."""
    countries = next((texts for label, texts in levels if words.is_country_label(label)), [])
    if len(set(countries)) == len(countries):
        return
    varied = [level for level in levels if _combinations(("", countries), level) > len(set(countries))]
    if any(_unlikeness(label) in (0, 2) for label, _ in varied):
        # A code that is each series' own would pick just that series.
        _, texts = min(varied, key=lambda own: (len(set(own[1])) == len(countries), _unlikeness(own[0])))
        reading.warn(mixed_indicators(texts))


def mixed_indicators(indicators: Iterable[str], what: str = "indicators of a country") -> str:
    choices = listing(map(repr, dict.fromkeys(indicators)))
    return f"Several {what} were taken as series. The option `value` picks one: {choices}."


def _combinations(one: Level, other: Level) -> int:
    return len(set(zip(one[1], other[1], strict=True)))


def _unlikeness(label: str) -> int:
    """How far a label is from saying that its level holds fields. "Series" is the World Bank's word."""
    if words.is_indicator_label(label):
        return 0
    if words.fold(label).startswith("series"):
        return 2
    return 3 if words.is_name_label(label) or words.is_country_label(label) else 1
