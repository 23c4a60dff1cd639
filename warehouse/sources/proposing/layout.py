"""Where in a grid each table's titles, headings, rows and notes stand."""

import re
from collections.abc import Iterator

import numpy as np

from warehouse.sources.arrays import Codes
from warehouse.sources.formats.grid import Grid, column_number
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import Layout
from warehouse.sources.proposing.beginnings import Beginnings
from warehouse.sources.words.vocabulary import Vocabulary


def within_range(grid: Grid, cells: str | None) -> Grid:
    if not cells:
        return grid
    left, top, right, bottom = re.findall(r"([A-Z]*)(\d*):([A-Z]*)(\d*)", cells)[0]
    rows = (grid.lines >= int(top or 0)) & (grid.lines <= int(bottom or 2**31 - 1))
    columns = range(max(column_number(left) - 1, 0), column_number(right) or grid.codes.shape[1])
    return grid.within(rows, columns)


def find_tables(grid: Grid, entry: TableEntry, words: Vocabulary) -> Iterator[Layout]:
    """A sheet may hold several tables, one below the other. Their columns are yet to be told."""
    if grid.codes.shape[1] < 2:
        return
    rows = _Rows(grid, words)
    start = 0
    given = np.flatnonzero(np.isin(grid.lines, entry.heading_rows or [])).tolist()
    while start < len(grid.codes):
        first = rows.next_with_figures(given[-1] + 1) if given else rows.first_of_data(start, entry)
        if first is None:
            return
        end = rows.end_of_table(first, given or rows.headings(start, first))
        last = rows.last_of_data(first, end)
        headings = given or rows.headings(start, first, last)
        while not given and len(headings) > 1 and rows.is_like_data(headings[-1], first):
            headings.pop()
        if entry.columns is not None:
            headings = headings[max(len(headings) - len(entry.columns), 0) :]
        top = headings[-1] + 1 if headings else first
        # Without headings, stepped labels may stand on the rows above the first figure.
        while not headings and top > start + 1 and grid.lines[top] - grid.lines[top - 1] == 1:
            top -= 1
        notes = range(last + 1, end if end == len(grid.codes) else rows.end_of_notes(last, end))
        if top > start or headings:
            titles = list(range(start, min([top, *headings])))
            yield Layout(titles, headings, rows.body(top, last, headings), notes)
        start, given = notes.stop, []


class _Rows(Beginnings):
    """Also where each table ends."""

    def end_of_table(self, first: int, headings: list[int]) -> int:
        """The row at which the headings of another table stand, or the grid's end."""
        grid, used = self.grid, self._figure_columns(first, first + 8)
        below = grid.codes[first + 1 :]
        figures = below[:, used]
        texts = np.count_nonzero((figures != 0) & ~grid.is_figure[figures], axis=1)
        is_wordy = ~self.has_figures[first + 1 :] & (texts >= max(min(used.sum(), 4) / 2, 1))
        is_wordy &= self.width[first + 1 :] > 1
        is_again, has_corner = np.zeros((2, len(below)), dtype=bool)
        for heading in (row for row in headings if self.width[row] > 1):
            own = grid.codes[heading]
            is_again |= (figures == own[used]).all(axis=1) & own[used].any()
            if self._are_periods(self._numbers(heading) or [""]):
                corner = int(self.leftmost[first : first + 8].min())
                has_corner |= (below[:, corner] == own[corner]) & self.has_figures[first + 1 :]
        for offset in np.flatnonzero(is_wordy | is_again | has_corner).tolist():
            row = first + 1 + offset
            is_apart = grid.lines[row] - grid.lines[row - 1] > 1 or self.width[row - 1] == 1
            is_copy = (grid.codes[headings] == grid.codes[row]).all(axis=1).any()
            if is_copy and not is_apart:
                continue  # the headings again, on the next page
            is_years = has_corner[offset] and self._are_periods(self._numbers(row) or [""])
            has_name = grid.codes[row, self.leftmost[first : first + 8].min()]
            is_new = (is_years and (is_apart or has_name)) or (is_wordy[offset] and is_apart)
            # One figure may happen to equal the year above it.
            is_repeat = is_again[offset] and (is_copy or is_wordy[offset] or used.sum() > 2)
            if (is_new or is_repeat) and self.has_figures[row + 1 : row + 8].any():
                return int(row)
        return len(grid.codes)

    def last_of_data(self, first: int, end: int) -> int:
        grid, used = self.grid, self._figure_columns(first, end - 1)
        counts = (
            np.count_nonzero(self.figure[first:end][:, used], axis=1) * self.has_figures[first:end]
        )
        rows = np.flatnonzero(counts) + first
        if not len(rows):
            return first
        # Notes may hold a number or two, but stand apart and fill few columns.
        gaps = np.flatnonzero(np.diff(grid.lines[rows]) > 1) + 1
        usual, wide = np.median(counts[counts > 0]), np.median(self.width[rows])
        for gap in gaps[::-1].tolist():
            tail = rows[gap:]
            is_sparse = counts[tail - first].max() < usual / 2 or self.width[tail].max() < wide / 2
            if not is_sparse:
                break
            rows = rows[:gap]
        last = int(rows[-1])
        while last + 1 < end and self._lacks_only_figures(last + 1, rows):
            last += 1
        return last

    def _lacks_only_figures(self, row: int, data: Codes) -> bool:
        """A last row without figures is no note if its labels are like those above."""
        grid, last = self.grid, int(data[-1])
        columns = np.flatnonzero(self.filled[row])
        if grid.lines[row] - grid.lines[row - 1] > 1 and len(columns) < 3:
            return False
        texts = [grid.text(row, int(column)) for column in columns]
        if len(columns) == 1:
            is_short = texts[0][:1].isdigit() and len(texts[0]) < 8 and ")" not in texts[0]
            return bool(is_short and self.filled[last, columns[0]])
        is_known = grid.codes[row, columns[0]] in grid.codes[data, columns[0]]
        is_full = len(columns) >= self.width[last] - 1 and max(map(len, texts)) < 40
        return bool(is_known or (is_full and self.filled[last, columns].all()))

    def end_of_notes(self, last: int, end: int) -> int:
        """Between two tables, what follows the widest gap belongs to the second."""
        gaps = np.diff(self.grid.lines[last : end + 1])
        while len(gaps) > 1 and gaps[-1] > 1 and gaps[:-1].max() > 1:
            gaps = gaps[:-1]  # an empty line under the second one's title
        return last + 1 + int(gaps.argmax())

    def body(self, top: int, last: int, headings: list[int]) -> Codes:
        rows = np.arange(top, last + 1)
        kept = np.ones(len(rows), dtype=bool)
        for heading in headings:
            kept &= (self.grid.codes[top : last + 1] != self.grid.codes[heading]).any(axis=1)
        is_comment = self.grid.matching("^#")[self.grid.codes[top : last + 1, 0]]
        return rows[kept & ~(is_comment & (self.width[rows] == 1))]
