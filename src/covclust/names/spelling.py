"""Ways to compare names that people and vendors spell differently."""

import re
import unicodedata

# Applied in order to folded text, before it is split at punctuation.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        ("'", ""),
        (r"(?<![^\W_])([a-z])\.([a-z])\.(?:([a-z])(?![^\W_]))?", r"\1\2\3 "),  # U.S. and U.S.A.
        (r"\b[a-z]{1,2}\$|\bus[ _]dollars?\b", " currency "),  # US$ and HK$ name no country
        (r"\(~ ?\w{1,2} ?\)", " currency "),  # (~E ) is "converted to euros"
        (r"\b(?:25[/ -]50|20[/ -]35|10[/ -]40)\b(?! ?y)", " capped "),
        (r"large[\W_]*(?:and[\W_]*)?mid[\W_]*cap", " standard "),  # unlike Large Cap or Mid Cap alone
        (r"\bs ?& ?p\b", " sp "),
        (r"&", " and "),
        (r"(?<![^\W_])(\d+)[ -]?(?:years?|yrs?)(?![^\W_])", r"\1y"),
    ]
]
_ABBREVIATIONS = {
    "rep": "republic",
    "kdom": "kingdom",
    "fedn": "federation",
    "utd": "united",
    "sts": "states",
}
_PUNCTUATION = re.compile(
    r"[\x00-/:-@\[-`{-\xbf\u2000-\u20cf]+"
)  # Not \W, which holds Thai and Hindi vowels.
_TYPOGRAPHY = str.maketrans("‘’“”‐–—", "''\"\"---")


def fold(text: str) -> str:
    """The text with differences of case, spacing, quotes and dashes removed.

    >>> fold(" Hong  KONG")
    'hong kong'
    """
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_TYPOGRAPHY).split())


def words(text: str) -> tuple[str, ...]:
    """The words of a name or header, without case, accents, punctuation, "of" and "the".

    >>> words("REP. OF TÜRKIYE 5-Year (US$)")
    ('republic', 'turkiye', '5y', 'currency')
    """
    text = fold(text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text)))
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return tuple(
        _ABBREVIATIONS.get(word, word) for word in _PUNCTUATION.split(text) if word not in ("", "of", "the")
    )
