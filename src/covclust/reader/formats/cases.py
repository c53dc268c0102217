"""Files with tags and then a series to a line: aeon's and sktime's .ts, Monash's .tsf, UCR's ARFF."""

import re

from covclust.core.errors import InputError

_DATA = re.compile(r"(?im)^[ \t]*@data[ \t]*$")
_TS = re.compile(r"(?im)^[ \t]*@(problemname|timestamps|classlabel|targetlabel)\s")
_LABELLED = re.compile(r"(?im)^[ \t]*@(class|target)label\s+true")
_ARFF = re.compile(r"(?im)^@attribute\s+attr?1\s")  # other ARFF files have a variable to a column
_TSF = re.compile(r"(?im)^@(frequency|horizon|equallength)\s|^@attribute\s+series_name\s")
_STAMPED = re.compile(r"\([^()]*,([^(),]*)\)")


def cases_as_table(text: str) -> str | None:
    """Each series as a row of tab-parted cells, after its label or a blank. None if it is no such file."""
    data = _DATA.search(text, 0, text.rfind("@", 0, 1_000_000) + 100)
    tags = text[: data.end()] if data else ""
    is_arff, has_labels = bool(_ARFF.search(tags)), bool(_LABELLED.search(tags))
    if not (is_arff or _TS.search(tags) or _TSF.search(tags)):
        return None
    attributes = 0 if is_arff else tags.lower().count("\n@attribute")  # these start each line of a .tsf
    rows = []
    for number, line in enumerate(text[len(tags) :].split("\n"), tags.count("\n") + 1):
        if not line.strip() or line.startswith(("#", "%")):
            continue
        line = _STAMPED.sub(r"\1", line) if "(" in line else line
        channels = line.rsplit(",", 1) if is_arff else line.split(":")[attributes:]
        label = channels.pop() if has_labels or is_arff else ""
        if not channels:
            raise InputError(f"line {number} lacks its label or values. Download the file again.")
        if len(channels) > 1 or "\\n" in channels[0]:
            raise InputError(
                f"line {number} has several channels, and a series of several variables cannot be compared. "
                "Save one channel in a file of its own."
            )
        rows.append(f"{label.strip()}\t" + channels[0].replace("?", "NaN").replace(",", "\t") + "\n")
    if not rows:
        raise InputError("it has no series after @data. Download it again.")
    return "".join(rows)
