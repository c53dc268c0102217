"""Find the one sheet of a file that holds series."""

from collections.abc import Callable

from covclust.core.errors import InputError, errors_about, listing
from covclust.reader.layouts.detect import NoDates, read_dated, read_undated
from covclust.reader.layouts.table import NoTable
from covclust.reader.options import ReadOptions
from covclust.reader.reading import Reading
from covclust.reader.sheet import Sheet

Outcome = Reading | InputError


def read_sheets(
    sheets: dict[str, Sheet], options: ReadOptions, own_name: str, dates_required: bool
) -> Reading:
    def attempt(read: Callable[[Sheet, ReadOptions, str], Reading], name: str) -> Outcome:
        try:
            return read(sheets[name], options, own_name)
        except InputError as error:
            return error

    outcomes = {name: attempt(read_dated, name) for name, sheet in sheets.items() if sheet.filled.any()}
    if not outcomes:
        raise InputError("it is empty, or all that it holds is hidden. Export it again, or name the `sheet`.")
    undated = all(isinstance(outcome, NoDates) for outcome in outcomes.values())
    if undated and not (dates_required or options.date_format):
        outcomes = {name: attempt(read_undated, name) for name in outcomes}

    name = _only_one_with_data(outcomes)
    reading = outcomes[name]
    if isinstance(reading, InputError):
        if not name:
            raise InputError(str(reading))
        with errors_about(f"sheet {name!r}"):
            raise InputError(str(reading))
    if name:
        reading.sheet = name
        reading.understood.insert(0, f"Read the sheet {name!r}.")
    if others := [repr(other) for other in sheets if other != name]:
        reading.drop(f"Left out the sheets that are hidden or hold no series: {listing(others)}.")
    return reading


def _only_one_with_data(outcomes: dict[str, Outcome]) -> str:
    with_data = [name for name, outcome in outcomes.items() if not isinstance(outcome, NoTable)]
    if len(with_data) > 1:
        raise InputError(
            f"several sheets hold data. Set the option `sheet` to one of: {listing(with_data, most=16)}."
        )
    return next(iter(with_data or outcomes))
