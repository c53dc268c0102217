"""Users' text in LaTeX, and how wide it prints."""

_COMMANDS = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "†": r"\dag{}",
    "‡": r"\ddag{}",
    "–": "--",
    "’": "'",
    # Braces keep these from being read as an argument of the line break before them, or as a ligature.
    **{mark: f"{{{mark}}}" for mark in "[]*`"},
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
}
_LATIN_LETTERS_WITHOUT_GLYPH = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų"
_CODE_WIDTH = 10

# pdfLaTeX stops at a letter that it has no glyph for, and XeLaTeX and LuaLaTeX leave it out without a word.
# \covclustglyph{4E2D}{yes}{no} tells whether the font has it, or a package for East Asian scripts is loaded.
GLYPH_TEST = (
    r"\providecommand{\covclustglyph}[3]{\ifnum0\ifdefined\Umathchar"
    r"""\iffontchar\font"#1 1\fi\ifdefined\CJKfamily1\fi\ifdefined\ltjsetparameter1\fi\fi>0 #2\else#3\fi}"""
)


def escaped(text: str, longest_word: float = float("inf")) -> str:
    """A word that is wider than `longest_word` may be broken anywhere."""
    words = (
        (r"\allowbreak{}" if width(word) > longest_word else "").join(
            map(_character, word.replace("--", "-\0-"))
        )
        for word in text.split()
    )
    return " ".join(words)


def width(text: str) -> float:
    """About how many lower-case letters take the same room, if foreign letters print as their codes."""
    return sum(
        _CODE_WIDTH
        if is_foreign(character)
        else 2
        if character in "MW"
        else 1.5
        if character.isupper()
        else 1
        for character in text
    )


def is_foreign(character: str) -> bool:
    latin = "À" <= character <= "ž" and character not in _LATIN_LETTERS_WITHOUT_GLYPH
    return not (latin or " " <= character <= "~" or character in _COMMANDS or character.isspace())


def _character(character: str) -> str:
    if character == "\0":
        return "{}"
    if not is_foreign(character):
        return _COMMANDS.get(character, character)
    code = f"{{[}}U+{ord(character):04X}]"
    return (
        rf"\covclustglyph{{{ord(character):X}}}{{{character}}}{{{code}}}" if character.isprintable() else code
    )
