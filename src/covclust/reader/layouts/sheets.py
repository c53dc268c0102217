"""Find the one sheet of a file that holds series."""

from collections.abc import Callable

from covclust.core.errors import InputError, counted, listing
from covclust.reader.grid import Grid
from covclust.reader.layouts.detect import read_dated, read_undated
from covclust.reader.layouts.table import NoDates, NoTable
from covclust.reader.options import ReadOptions
from covclust.reader.reading import Reading

Outcome = Reading | InputError


def read_sheets(
    sheets: dict[str, Grid], options: ReadOptions, own_name: str, dates_required: bool
) -> Reading:
    def attempt(read: Callable[[Grid, ReadOptions, str], Reading], name: str) -> Outcome:
        try:
            return read(sheets[name], options, own_name)
        except InputError as error:
            return error

    outcomes = {name: attempt(read_dated, name) for name, grid in sheets.items() if grid.filled.any()}
    if not outcomes:
        if unsaved := next(filter(None, map(_unsaved, sheets.values())), ""):
            raise InputError(unsaved)
        raise InputError("it is empty, or all that it holds is hidden. Export it again, or name the `sheet`.")
    undated = all(isinstance(outcome, NoDates) for outcome in outcomes.values())
    if undated and not (dates_required or options.date_format):
        outcomes = {name: attempt(read_undated, name) for name in outcomes}

    name = _only_one_with_data(outcomes)
    reading = outcomes[name]
    unsaved = _unsaved(sheets[name])
    if isinstance(reading, InputError):
        # A sheet of formulas looks like one with no dates or no numbers, which is not the cause.
        cause = unsaved if unsaved and isinstance(reading, NoTable) else f"{reading} {unsaved}".rstrip()
        raise InputError(f"sheet {name!r}: {cause}" if name else cause)
    if unsaved:
        reading.warn(unsaved)
    if name:
        reading.sheet = name
        reading.understood.insert(0, f"Read the sheet {name!r}.")
    if others := [repr(other) for other in sheets if other != name]:
        reading.drop(f"Left out the sheets that are hidden or hold no series: {listing(others)}.")
    return reading


def _unsaved(grid: Grid) -> str:
    if not (places := grid.unsaved_formulas):
        return ""
    return (
        f"Formulas have no saved values in {counted(len(places), 'cell')}, from {places[0]}, so those read "
        "as missing or as 0. Open the workbook in Excel or LibreOffice, recalculate it and save it."
    )


def _only_one_with_data(outcomes: dict[str, Outcome]) -> str:
    with_data = [name for name, outcome in outcomes.items() if not isinstance(outcome, NoTable)]
    if len(with_data) > 1:
        names = listing(with_data, most=16)
        raise InputError(f"several sheets hold data. Set the option `sheet` to one of: {names}.")
    return next(iter(with_data or outcomes))
