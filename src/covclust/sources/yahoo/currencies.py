"""Which of Yahoo's exchange rates turns a currency into US dollars."""

# Yahoo quotes some exchanges in a currency's small unit: the currency, and how many make one.
_SMALL_UNITS = {
    "GBp": ("GBP", 100),
    "GBX": ("GBP", 100),
    "ILA": ("ILS", 100),
    "KWF": ("KWD", 1000),
    "USX": ("USD", 100),
    "ZAc": ("ZAR", 100),
    "ZAC": ("ZAR", 100),
}

QUOTED_IN = "it is quoted in"  # Kept snapshots hold these words, and are searched for them.
REMEDY = "Add `currency: local` beside `tickers` to take prices as quoted, or `currency: USD` to convert them"


def not_in_dollars(currency: str) -> str:
    return f"{QUOTED_IN} {currency or 'an unknown currency'}, not USD"


def exchange_rate(currency: str) -> tuple[str | None, int]:
    """The symbol of the rate, if there is one, and a factor. A price over their product is in dollars.

    >>> exchange_rate("JPY"), exchange_rate("GBp"), exchange_rate("USX")
    (('JPY=X', 1), ('GBP=X', 100), (None, 100))
    """
    whole, factor = _SMALL_UNITS.get(currency, (currency, 1))
    return (None if whole in ("USD", "") else f"{whole}=X"), factor
