"""How much room a text takes."""

from unicodedata import east_asian_width


def letters_wide(text: str) -> int:
    """A text's width in Latin letters. Chinese, Japanese and Korean characters take two.

    >>> letters_wide("Japan"), letters_wide("日本")
    (5, 4)
    """
    return len(text) + sum(east_asian_width(character) in "WF" for character in text)
