"""Find the rows of a dated table, between its titles and its footers."""

import re
from itertools import count

import numpy as np

from covclust.core.errors import InputError, listing
from covclust.reader.grid import Grid, excerpt
from covclust.reader.layouts.remarks import remark_on_rows
from covclust.reader.layouts.summaries import summary_rows
from covclust.reader.layouts.table import TOP, NoTable
from covclust.reader.options import ReadOptions
from covclust.reader.reading import Reading
from covclust.reader.values import words
from covclust.reader.values.numbers import is_number

_FLAG = re.compile(r"[a-z]{1,2}|\(\w\)")


class Body:
    """Sorts the rows that have no date into header, remarks, mistakes and further tables."""

    def __init__(
        self, grid: Grid, column: int, codes: np.ndarray, dated: np.ndarray, options: ReadOptions
    ) -> None:
        self.grid, self.column, self.codes, self.dated, self.options = grid, column, codes, dated, options
        self.beside = np.asarray(np.delete(grid.filled, column, axis=0).any(axis=0))
        self.strays = np.flatnonzero((self.beside | grid.filled[column]) & ~dated)
        anchor = self._first_observation(0)
        if anchor is None:
            raise NoTable(self._no_observations())
        top = int(self.strays[self.strays < anchor].max(initial=0))
        self.first = top + int(dated[top:].argmax())
        self.last = int(np.flatnonzero(dated & self.beside)[-1])
        self.header_start = max((options.header_row or 1) - 1, top - TOP)
        header = {row: grid.row(row) for row in range(self.header_start, min(self.first, top + TOP))}
        self.header = {row: cells for row, cells in header.items() if any(cells)}
        self.summary = summary_rows(self.header, column, grid.row(anchor))
        self.header = {row: cells for row, cells in self.header.items() if row not in self.summary}

    def rows(self, reading: Reading) -> np.ndarray:
        if self.header and self._has_broken_date(last := max(self.header)) and not self.options.header_row:
            self._refuse(last)
        unread = np.flatnonzero(self.grid.filled[:, : self.header_start].any(axis=0))
        remark_on_rows(self.grid, unread, "above the header", reading)
        remark_on_rows(self.grid, self.summary, "of a summary above the table", reading)
        known = {_folded(cells) for cells in self.header.values()}
        skipped: list[int] = []
        stop, title = self.grid.height, -1
        for row in self.strays[self.strays > self.first].tolist():
            cells = self.grid.row(row)
            repeated = _folded(cells) in known
            is_header = self._is_header(cells) or (repeated and self.beside[row])
            if is_header and not (repeated and self._goes_on(row, title)):
                stop = min(stop, row)
                self._check_no_second_table(row)
                break
            if not repeated:
                title = row
                self._check_is_remark(row)
            if row > self.last:  # a date in the footer is no observation
                stop = min(stop, row)
            skipped.append(row)
        remark_on_rows(self.grid, [row for row in skipped if row < stop], "with no date", reading)
        below = stop + np.flatnonzero(self.grid.filled[:, stop:].any(axis=0))
        remark_on_rows(self.grid, below, "below the data", reading)
        return self.first + np.flatnonzero(self.dated[self.first : stop])

    def _first_observation(self, start: int) -> int | None:
        candidates = start + np.flatnonzero((self.dated & self.beside)[start:])
        # In a long file every row holds a name, so look at the top and then only here and there.
        rows = np.concatenate([candidates[:TOP], candidates[TOP :: len(candidates) // 2000 + 1]])
        return next((row for row in rows.tolist() if self._has_number(row)), None)

    def _has_number(self, row: int) -> bool:
        cells = self.grid.row(row)
        return any(map(is_number, cells[: self.column] + cells[self.column + 1 :]))

    def _has_broken_date(self, row: int) -> bool:
        text = self.grid.cell(row, self.column)
        alike = any(_shape(text) == _shape(self.grid.cell(r, self.column)) for r in (self.first, self.last))
        return (alike or 2 * sum(map(str.isdigit, text)) >= len(text) > 0) and self._has_number(row)

    def _is_header(self, cells: list[str]) -> bool:
        label, others = cells[self.column], cells[: self.column] + cells[self.column + 1 :]
        names = [text for text in others if text not in words.MISSING and not words.is_error(text)]
        labels = {"", *(above[self.column] for above in self.header.values())}
        is_label = label in labels or words.fold(label) in words.DATE
        # Eurostat follows each period with a column of flags, and its titles may reach above one.
        below = set(cells[self.column + 1 :]).intersection(names)
        are_flags = self.grid.is_transposed and all(map(_FLAG.fullmatch, below))
        return is_label and bool(names) and not (are_flags or any(map(is_number, names)))

    def _goes_on(self, row: int, title: int) -> bool:
        """Whether the table continues below its repeated header, as after a page break."""
        following = row + int(self.dated[row:].argmax())
        if not self.dated[following]:
            return False
        has_own_title = title >= 0 and not self.dated[title:row].any()
        is_next = not any(map(self._has_broken_date, range(row, following)))
        return is_next and not (has_own_title and self.codes[following] in self.codes[self.first : row])

    def _check_no_second_table(self, row: int) -> None:
        if self.options.header_row or self._first_observation(row) is None:
            return
        # Any row of numbers counts, since a table of years may follow one of months.
        headers = set(filter(self._heads_table, self.strays[self.strays >= row][:5000].tolist()))
        starts = sorted(start for start in headers if start - 1 not in headers)
        depth = next(depth for depth in count(1) if row + depth not in headers)
        first = max(max(self.header, default=0) + 1 - depth, min(self.header, default=0))
        tables = [self._described(start) for start in dict.fromkeys([first, row, *starts])]
        raise InputError(
            f"it holds {len(tables)} tables: {listing(tables, most=20)}. Set the option `header_row` to the "
            "one to read."
        )

    def _heads_table(self, row: int) -> bool:
        below = range(row + 1, min(row + 5, self.grid.height))
        return self._is_header(self.grid.row(row)) and any(map(self._has_number, below))

    def _described(self, start: int) -> str:
        """A table's first row, and its title if it has one."""
        above = np.flatnonzero(self.grid.filled[:, :start].any(axis=0))[-1:].tolist()
        titles = [" ".join(filter(None, self.grid.row(row))) for row in above if not self.dated[row]]
        has_title = titles and not self._has_number(above[0])
        return f"{excerpt(titles[0], 80) if has_title else 'one'} from {self.grid.row_name(start)}"

    def _check_is_remark(self, row: int) -> None:
        """Numbers beside a word, such as "Average", can be left out. Those whose date is lost cannot."""
        is_word = re.fullmatch(r"[^\d#]+", self.grid.cell(row, self.column))
        if self._has_broken_date(row) or (row < self.last and not is_word and self._has_number(row)):
            self._refuse(row)

    def _refuse(self, row: int) -> None:
        if not self.grid.cell(row, self.column):
            place = self.grid.column_name(self.column)
            raise InputError(
                f"{self.grid.row_name(row)} has numbers, but no date in {place}. "
                "Fill it in or delete it. If one date is merged over several rows, write it in each."
            )
        raise InputError(
            f"{self.grid.quote(row, self.column)} is not a date, yet there are numbers beside it. "
            "Correct or delete it, or set the option `date_format`."
        )

    def _no_observations(self) -> str:
        place = self.grid.column_name(self.column)
        if self.dated.any():
            return f"there are no numbers beside the dates in {place}. Export the values too."
        return f"found no dates in {place}. Check the options `date_column`, `date_format` and `header_row`."


def _folded(cells: list[str]) -> tuple[str, ...]:
    return tuple(text.casefold() for text in cells)


def _shape(text: str) -> str:
    """What a date shares with one whose month has an unknown name."""
    return re.sub(r"\d", "9", re.sub(r"\b\d\b", "99", re.sub(r"[^\W\d]+\.?", "a", text)))
