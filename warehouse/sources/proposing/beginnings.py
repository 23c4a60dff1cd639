"""Where a table's figures begin, and which rows above them are its headings."""

import re

import numpy as np

from warehouse.sources.arrays import Mask
from warehouse.sources.formats.grid import Grid
from warehouse.sources.options import TableEntry
from warehouse.sources.words.headings import heading_role, label_role
from warehouse.sources.words.periods import read_periods
from warehouse.sources.words.vocabulary import Vocabulary

_MOST_HEADING_ROWS = 12
_MOST_TITLE_ROWS = 400
_UNITS = ({"1 000"}, {"1000"}, {"1,000"}, {"1.000"}, {"000"})


class Beginnings:
    def __init__(self, grid: Grid, words: Vocabulary) -> None:
        self.grid, self.words = grid, words
        self.filled = grid.codes != 0
        self.figure = grid.is_figure[grid.codes]
        self.width = np.count_nonzero(self.filled, axis=1)
        self.leftmost = self.filled.argmax(axis=1)
        # A row's first cell is a label, even where it is a number.
        is_first = self.figure[np.arange(len(self.width)), self.leftmost]
        figures = np.count_nonzero(self.figure, axis=1)
        is_indented = self.leftmost > self.leftmost[self.width > 1].min(initial=99)
        self.has_figures = figures > (is_first & ~is_indented)
        top = int(is_first.argmax()) - 1
        heading = (
            grid.text(top, int(self.leftmost[top])) if top >= 0 and self.width[top] > 1 else ""
        )
        if words.meaning(heading, "value_heading") or (heading and not self.has_figures.any()):
            self.has_figures |= is_first & (self.width > 1)  # the figures stand in the first column

    def next_with_figures(self, start: int) -> int | None:
        rest = self.has_figures[start:]
        return start + int(rest.argmax()) if rest.any() else None

    def first_of_data(self, start: int, entry: TableEntry) -> int | None:
        seen: set[str] = {"year"} & set(entry.rows or ())
        row = self.next_with_figures(start)
        while row is not None and row < start + _MOST_TITLE_ROWS:
            shape = self._heading_shape(row, start, seen)
            if shape is None and (row > start or start):
                return row
            seen.add(shape or "")
            row = self.next_with_figures(row + 1)
        return None

    def _corner(self, row: int) -> str:
        """The row's first cell, unless the rows below begin further left."""
        is_leftmost = self.leftmost[row] <= self.leftmost[row : row + 15][
            self.width[row : row + 15] > 1
        ].min(initial=99)
        return self.grid.text(row, int(self.leftmost[row])) if is_leftmost else ""

    def _numbers(self, row: int) -> list[str]:
        """Without the corner, which is a label."""
        columns = np.flatnonzero(self.grid.is_number[self.grid.codes[row]])
        texts = self.grid.row(row)
        skipped = self.leftmost[row] if self._corner(row) else -1
        return [texts[column] for column in columns if column != skipped]

    def _is_headed(self, row: int, above: int | None) -> bool:
        """Whether each of a row's cells has a heading of its own, as in a table of records."""
        if above is None:
            return False
        covered = self.grid.codes[above][self.filled[row]].tolist()
        is_copy = covered[0] == self.grid.codes[row, self.leftmost[row]]
        return all(covered) and len(set(covered)) == len(covered) and not is_copy

    def _heading_shape(self, row: int, start: int, seen: set[str]) -> str | None:
        """Why a row with numbers stands above the data, or None if it is data."""
        numbers, corner = self._numbers(row), self._corner(row)
        above = next((r for r in range(row - 1, start - 1, -1) if self.width[r] > 1), None)
        is_named = heading_role(corner, self.words) in ("year", "date", "age", "week", "month")
        is_headed = self._is_headed(row, above) and not is_named
        if set(numbers) in _UNITS and not corner:
            return "unit"
        is_pair = is_named and self.width[row] == 2
        if (is_pair or self._is_narrow(row, above)) and self._is_above_headings(row):
            return "remark"
        if len(numbers) > 2 and len(set(numbers)) == 1 and self._has_text_row_below(row):
            return "about the series"
        if not numbers:  # "x" and "..." may be headings, where words stand beside them
            texts = self.width[row] - np.count_nonzero(self.figure[row])
            return "marks" if above is None or (texts > 3 and not is_headed) else None
        if label_role(corner, self.words) == "year":
            return None
        if self._is_mostly_words(row) and not self._are_periods(numbers):
            return "words among numbers"
        if "year" not in seen and not (is_headed and corner) and self._are_periods(numbers):
            return "year"
        if "run" in seen or not _is_run(numbers, self.grid.row(row), above is None or is_named):
            return None
        is_numbering = len(corner) < 3 and len(numbers) > 3 and numbers[0] in ("1", "2")
        is_numbering &= len(set(numbers)) > 0.9 * len(numbers)
        # Small counts may run on by chance, but seldom from the youngest ages.
        is_chance = len(numbers) < 10 and (
            is_headed or (bool(above is not None and corner) and int(numbers[0]) > 15)
        )
        is_label = corner[:1].isdigit() or label_role(corner, self.words) in (
            "sex",
            "total",
            "kind",
        )
        is_doubtful = is_label or (is_chance and not is_named)
        return "run" if is_numbering or not is_doubtful else None

    def _are_periods(self, numbers: list[str]) -> bool:
        periods = [read_periods(text, self.words) for text in numbers[:500]]
        if not all(periods):
            return False
        years = list(dict.fromkeys(int(each[0][:4]) for each in periods if len(each[0]) == 4))
        steps = np.diff(years)
        if len(steps) and np.abs(steps).max() > 100:
            return False
        return bool((steps > 0).all() or (steps < 0).all() or np.mean(np.abs(steps) == 1) > 0.6)

    def _is_mostly_words(self, row: int) -> bool:
        """Whether words outnumber the numbers, in the columns where the next rows have numbers."""
        below = self.grid.is_number[self.grid.codes[row + 1 : row + 4]]
        columns = below[self.has_figures[row + 1 : row + 4]].all(axis=0) & below.any(axis=0)
        words = np.count_nonzero((self.filled[row] & ~self.figure[row])[columns])
        is_enough = words > bool(self._corner(row))
        return bool(is_enough and words >= np.count_nonzero(self.figure[row][columns]))

    def _is_narrow(self, row: int, above: int | None) -> bool:
        """Such as `Table | 12` above a table that is much wider."""
        widest = int(self.width[row + 1 : row + 30].max(initial=0))
        is_under_headings = above is not None and self.width[above] > widest / 2
        return self.width[row] <= min(3, widest / 2) and not is_under_headings

    def _is_above_headings(self, row: int) -> bool:
        for below in range(row + 1, min(row + 15, len(self.width))):
            if self.width[below] > 1 and (
                not self.has_figures[below] or self._are_periods(self._numbers(below) or [""])
            ):
                return self.next_with_figures(below + 1) is not None
            if self.width[below] > 3:
                break
        return False

    def _has_text_row_below(self, row: int) -> bool:
        columns = self.figure[row]
        texts = (self.filled & ~self.figure)[row + 1 : row + 3][:, columns]
        return bool(texts.all(axis=1).any())

    def _figure_columns(self, first: int, last: int) -> Mask:
        rows = slice(first, min(last + 1, first + 2000))
        data = self.has_figures[rows]
        found: Mask = self.figure[rows][data].sum(axis=0) > self.filled[rows][data].sum(axis=0) / 2
        if found.sum() > 1:
            found[self.leftmost[rows][data].min()] = False
        return found

    def headings(self, start: int, first: int, last: int | None = None) -> list[int]:
        grid, used = self.grid, self._figure_columns(first, last or first)
        inner = int(used.argmax())
        found: list[int] = []
        for row in range(first - 1, start - 1, -1):
            cells = self.filled[row][used]
            is_lone = self.width[row] == 1
            if found:
                gap = grid.lines[found[0]] - grid.lines[row]
                # An empty line may part the rows of headings, where the upper one has the corner.
                lacks_corner = not self.filled[found, :inner].any() and cells[0]
                is_apart = gap > 1 + (lacks_corner and not is_lone)
                is_remark = (
                    cells.sum() == 1 and not cells[0] and self._is_remark_above(row, found, inner)
                )
                is_pair = self.width[row] == 2 and self._is_pair(row, found[0], used)
                is_prose = self.leftmost[row] < inner and self._is_prose(row, used)
                if is_apart or is_remark or is_pair or is_prose or len(found) == _MOST_HEADING_ROWS:
                    break
            if cells.any():
                # `Males` centred over the first block is like `Females` over the second.
                below = self.width[first : (last or first) + 1] == 1
                is_caption = (
                    is_lone
                    and not found
                    and (
                        below
                        & ~self.has_figures[first : first + len(below)]
                        & (self.leftmost[first : first + len(below)] == self.leftmost[row])
                    ).any()
                )
                if not is_caption:
                    found.insert(0, row)
            elif found:
                is_corner = not self.filled[found[0], :inner].any() and row > start
                if not (is_corner and not is_lone and self.filled[row - 1][used].any()):
                    break
        return found

    def is_like_data(self, row: int, data: int) -> bool:
        """A first row whose figures are damaged is known by its labels, and is no heading."""
        used = self._figure_columns(data, data + 8)
        pairs = zip(self.grid.row(row), self.grid.row(data), used, strict=True)
        roles = [
            (label_role(ours, self.words), label_role(theirs, self.words))
            for ours, theirs, is_figure in pairs
            if theirs and not is_figure
        ]
        known = [(ours, theirs) for ours, theirs in roles if theirs in ("year", "age", "sex")]
        return bool(known) and all(ours == theirs for ours, theirs in known) and used.sum() < 3

    def _is_remark_above(self, row: int, headings: list[int], inner: int) -> bool:
        """One text above a later column is its heading if the headings below start anew there."""
        column = int(np.flatnonzero(self.filled[row])[-1])
        role = label_role(self.grid.text(row, column), self.words)
        below = self.grid.codes[headings[-1]]
        is_repeat = below[column] != 0 and below[column] == below[inner]
        is_merged = self.width[row] > 1 and not self.filled[headings[0], self.leftmost[row]]
        is_named = heading_role(self.grid.text(row, column), self.words) in ("age", "sex", "year")
        return not (is_repeat or is_merged or is_named or role in ("year", "sex", "residence"))

    def _is_pair(self, row: int, below: int, used: Mask) -> bool:
        """`Sex | Females` right above the headings is about the whole table."""
        name = self.grid.text(row, int(self.leftmost[row]))
        has_own_corner = self.filled[below, self.leftmost[row]] and not used[self.leftmost[row]]
        is_same = self.grid.text(below, int(self.leftmost[row])) == name
        return bool(has_own_corner and not is_same and name.endswith(":"))

    def _is_prose(self, row: int, used: Mask) -> bool:
        """A title with links or a stamp beside it."""
        text = self.grid.text(row, int(self.leftmost[row]))
        is_long = len(text) > 45 or text.endswith(":")
        is_repeated = text == self.grid.text(row + 1, int(self.leftmost[row]))
        is_sparse = self.filled[row][used].mean() < 0.5 or len(text) < 45
        return (
            is_long
            and not is_repeated
            and is_sparse
            and bool(self.filled[row + 1, self.leftmost[row]])
        )


def _is_run(numbers: list[str], row: list[str], is_likely: bool) -> bool:
    """Whether numbers run like single ages, months or the numbers of columns."""
    if not all(text.isdecimal() and len(text) < 4 for text in numbers):
        return False
    values = list(dict.fromkeys(map(int, numbers)))
    steps = set(np.diff(values).tolist())
    if len(values) > 2 and (steps == {1} or (len(values) > 8 and steps <= {1, 4, 5})):
        return True
    groups = {text for text in row if re.match(r"\d+ ?[-–+]", text)}
    return (values == [0] and len(groups) > 1) or (is_likely and steps <= {1} and values[0] < 2)
