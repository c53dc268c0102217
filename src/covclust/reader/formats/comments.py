"""Lines that start with # or %, as NumPy, gnuplot, MATLAB and data loggers write them above a table."""

import csv
import re

from covclust.reader.values.numbers import is_number

_COMMENT = re.compile(r"(?m)^(?:##?|%)(?:[ \t]+|$|(?=[a-z]))(.*)")


def with_comments_whole(text: str, separator: str) -> str:
    """Each comment as a single cell, so that its words head no columns. One that fits them is the header."""
    top = re.match(r"(?:(?:[#%].*|[ \t]*)\n)+(.*)", text)
    if not (top and _COMMENT.match(text)):
        return text

    def cells(line: str) -> list[str]:
        line = " ".join(line.split()) if separator == " " else line.rstrip(separator)
        return next(csv.reader([line[:100_000]], delimiter=separator)) or [""]

    first = cells(top[1])
    # With spaces, only the number of its words tells a header from a sentence.
    fitting = [line[1] for line in _COMMENT.finditer(top[0]) if len(cells(line[1])) == len(first)]
    header = max(reversed(fitting), key=lambda line: len(set(cells(line))), default=None)

    def rewritten(line: re.Match[str]) -> str:
        count = len(cells(line[0]))
        heads_row_numbers = count == len(first) and first[0] in ("0", "1")  # as in "# A B"
        if separator != " " and (count == 1 or count >= len(first)):
            return line[0]
        if line[1] == header and any(map(is_number, first)):
            return line[1]
        return line[0] if heads_row_numbers and not header else '"' + line[0].replace('"', '""') + '"'

    return _COMMENT.sub(rewritten, text)
