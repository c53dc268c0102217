"""The report is written about markets. For a study of anything but countries it says "series"."""

import re
from collections.abc import Iterable

_NOUN = r"(?<![\w/.-])(?P<first>[Mm])arket(?P<end>s?(?:['’]s?|&#39;s?)?)(?![\w-]|\.\w)"
#: What holds users' text, or is no prose.
_KEPT_HTML = r"<(?P<tag>td|dt|pre|code|script|style|option)\b.*?</(?P=tag)>|<[^>]*>"


def as_series(text: str, kept: Iterable[str], html: bool = False) -> str:
    """The text with "series" for "market", except within the users' own words in `kept`.

    >>> as_series("Each market's H, by Market cap. See markets.csv.", ["Market cap"])
    "Each series' H, by Market cap. See markets.csv."
    """
    own = sorted({words for words in kept if "market" in words.lower()}, key=len, reverse=True)
    pattern = "|".join([*[_KEPT_HTML] * html, *(f"(?i:{re.escape(words)})" for words in own), _NOUN])

    def replaced(found: re.Match[str]) -> str:
        if not found["first"]:
            return found[0]
        return ("Series" if found["first"] == "M" else "series") + "'" * (found["end"] not in ("", "s"))

    return re.sub(pattern, replaced, text, flags=re.DOTALL)
