"""How much the reader takes. Each limit is far above real use, and is checked before the work is done."""

from covclust.core.errors import InputError

FILE_BYTES = 1_000_000_000
UNPACKED_BYTES = 1_000_000_000
CELLS = 100_000_000
WORKBOOK_CELLS = 20_000_000
WORKBOOK_MEMORY_BYTES = 4_000_000_000
COLUMNS = 100_000
SERIES = 20_000


def check(amount: int, limit: int, what: str) -> None:
    """Refuse an `amount` of `what` that is past its limit."""
    if amount > limit:
        raise InputError(
            f"it has {amount:,} {what}, and the limit is {limit:,}. Export fewer series or dates."
        )
