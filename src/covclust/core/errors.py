"""The one error that a user's mistake raises, and help in wording it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A mistake in what the user gave. The message names the place and the remedy.

    >>> import covclust
    >>> try:
    ...     covclust.cluster_offline([[0, 1], [1, 0]], k=3)
    ... except covclust.InputError:
    ...     print("two series cannot make three clusters")
    two series cannot make three clusters
    """


@contextmanager
def errors_about(subject: object, remedy: str = "") -> Iterator[None]:
    """Put `subject`, such as a file's path, before the message of an InputError, and `remedy` after it."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{subject}: {error} {remedy}".rstrip()) from None


def suggestion(word: object, known: Iterable[str]) -> str:
    """A sentence that points to the known word nearest to `word`, or else lists the known words."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(str(word).casefold(), by_folded, n=1)
    if nearest:
        return f"Did you mean {by_folded[nearest[0]]!r}?"
    return f"Choose from: {listing(by_folded.values(), most=16)}."


def listing(names: Iterable[object], most: int = 8) -> str:
    """Names joined by commas, cut short after `most` of them."""
    texts = [str(name) for name in names]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
