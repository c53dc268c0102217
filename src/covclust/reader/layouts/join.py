"""Join readings by date: those of several files, or of tables that stand side by side."""

from collections import defaultdict

import pandas as pd

from covclust.reader import limits
from covclust.reader.folders import own_name
from covclust.reader.layouts.repeats import settle
from covclust.reader.reading import Reading


def join(parts: dict[str, Reading], keep: str | None, reading: Reading) -> None:
    """Put into `reading` the series of all parts. A name that several have is one series, in pieces."""
    pieces: dict[str, dict[str, pd.Series]] = defaultdict(dict)
    for place, part in parts.items():
        for name in part.series:
            pieces[name][place] = part.series[name]
        for name, others in part.other_names.items():
            reading.other_names[name] = list(dict.fromkeys(reading.other_names.get(name, []) + others))
        reading.percent |= part.percent
        reading.classes |= part.classes
        reading.zones |= part.zones
    first, *rest = (part.series.index for part in parts.values() if len(part.series))
    index = first.append(rest).unique().sort_values()
    limits.check(len(pieces), limits.SERIES, "series")
    limits.check(len(pieces) * len(index), limits.CELLS, "cells as a table of dates by series")
    # Only a header that was taken for a name can be a field instead.
    headers = {name for part in parts.values() if not part.taken_field for name in part.listed}
    headers -= {own_name(file) for part in parts.values() for file in part.files}
    series = {name: _whole(name, own, keep, name in headers, reading) for name, own in pieces.items()}
    reading.series = pd.DataFrame(series, index)
    listed = (name for part in parts.values() for name in part.listed or part.series)
    reading.listed = list(dict.fromkeys(listed))


def _whole(
    name: str, pieces: dict[str, pd.Series], keep: str | None, is_header: bool, reading: Reading
) -> pd.Series:
    if len(pieces) == 1:
        return next(iter(pieces.values()))
    stacked = pd.concat(pieces)
    reading.understood.append(f"Joined {name!r} from {len(pieces)} pieces.")

    def describe(position: int, _: str) -> tuple[str, str]:
        return name, stacked.index[position][0]

    advice = f"If {name!r} is a field and each file is one series, set `value` to {name!r}." * is_header
    frame = stacked.droplevel(0).to_frame(name)
    return settle(frame, frame.index.to_numpy(), keep, describe, lambda *_: advice, reading)[name]
