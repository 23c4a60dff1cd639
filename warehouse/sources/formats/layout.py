"""Where in a grid the headings, the row labels and the figures of a cross table stand."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from warehouse.sources.arrays import Codes
from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid
from warehouse.sources.meaning.ages import read_ages
from warehouse.sources.meaning.periods import read_year
from warehouse.sources.meaning.roles import content_role, heading_role

_MOST_HEADING_ROWS = 8
_MOST_STUB_COLUMNS = 10


@dataclass
class Layout:
    titles: range
    headings: list[int]
    body: Codes
    stub: int  # the number of columns of row labels
    end: int  # the row at which another table may start


def find_layout(grid: Grid, start: int, context: Context) -> Layout | None:
    filled = grid.codes != 0
    figure = grid.is_figure[grid.codes]
    first = _first_data_row(grid, start, context)
    if first is None:
        return None
    with_figures = np.flatnonzero(figure[first:, 1:].any(axis=1)) + first
    # The next table starts where the same corner stands beside headings again.
    end = len(filled)
    above = first - 1
    while above > start and not filled[above, 1:].any():
        above -= 1
    same_corner = np.flatnonzero(grid.codes[first + 1 :, 0] == grid.codes[above, 0]) + first + 1
    stub = _stub_width(grid, range(start, first), with_figures[:8], context)
    for row in same_corner.tolist() if above >= start and filled[above, stub:].any() else []:
        is_years = _is_sequence(grid, above, years=True) and _is_sequence(grid, row, years=True)
        has_label = filled[row, : int(figure[row].argmax())].any() and not filled[row, 0]
        if (grid.codes[row] == grid.codes[above]).all() or (is_years and not has_label):
            end = int(with_figures[with_figures < row][-1]) + 1
            break
    with_figures = with_figures[with_figures < end]
    stub = _stub_width(grid, range(start, first), with_figures, context)
    rows = with_figures[figure[with_figures, stub:].any(axis=1)]
    if not stub or not len(rows):
        return None
    used = filled[rows, stub:].any(axis=0)
    headings: list[int] = []
    for row in range(first - 1, start - 1, -1):
        cells = filled[row, stub:][used]
        is_apart = bool(headings) and grid.lines[headings[0]] - grid.lines[row] > 1
        is_title = cells.sum() == 1 and not cells[0] and bool(headings)
        if is_apart or is_title or len(headings) == _MOST_HEADING_ROWS:
            break
        if cells.any():
            headings.insert(0, row)
        elif headings:
            break
    if context.entry.columns is not None:
        headings = headings[max(len(headings) - len(context.entry.columns), 0) :]
    top = headings[-1] + 1 if headings else first
    if not headings:
        if used.sum() > 1 or first == start:
            return None
        # One column of figures needs no heading. Stepped labels may stand on the rows above it.
        while top > start + 1 and grid.lines[top] - grid.lines[top - 1] == 1:
            top -= 1
    last = int(rows[-1]) + 1
    # A last row of empty cells is missing figures, not a note, if its label is short and numeric.
    while last < end and not filled[last, stub:].any() and _is_label(grid.row(last)[stub - 1]):
        last += 1
    return Layout(range(start, min([top, *headings])), headings, np.arange(top, last), stub, end)


def _is_label(text: str) -> bool:
    return text[:1].isdigit() and len(text) < 8 and ")" not in text


def _numbers(grid: Grid, row: int) -> list[str]:
    texts = grid.row(row)
    return [
        text
        for text, code in zip(texts[1:], grid.codes[row, 1:], strict=True)
        if grid.is_figure[code]
    ]


def _is_sequence(grid: Grid, row: int, *, years: bool) -> bool:
    """Whether a row's numbers run like years, or like single ages."""
    texts = list(dict.fromkeys(_numbers(grid, row)))
    if years:
        found = [read_year(text) or 0 for text in texts]
        steps = np.diff(list(dict.fromkeys(found)))
        return bool(found) and all(found) and bool((steps > 0).all() or (steps < 0).all())
    if not texts or not all(text.isdecimal() and len(text) < 4 for text in texts):
        return False
    labels = list(filter(None, grid.row(row)[1:]))
    is_run = len(texts) > 2 and bool((np.diff(list(map(int, texts))) == 1).all())
    return is_run or (texts == ["0"] and sum(label[0].isdigit() for label in labels) > 3
                      and len(set(labels)) > 3)  # fmt: skip


def _first_data_row(grid: Grid, start: int, context: Context) -> int | None:
    has_years, has_ages = ("year" in (context.entry.rows or ()), False)
    width = len(context.entry.rows or "?")
    with_figures = grid.is_figure[grid.codes[start:, width:]].any(axis=1)
    for row in map(int, np.flatnonzero(with_figures) + start):
        corner = grid.row(row)[0]
        above = grid.row(row - 1) if row > start else []
        named = {heading_role(text, context) for text in above[:3]}
        under_names = len(list(filter(None, above))) > 2 and bool(above[0])
        has_years |= bool(read_year(corner)) or ("year" in named and under_names)
        if heading_role(corner, context) and np.count_nonzero(grid.codes[row]) == 2 and row < 60:
            has_years |= _is_sequence(grid, row, years=True)  # such as "Year | 2020" above a table
        elif not corner and set(grid.row(row)) - {""} in ({"1 000"}, {"1000"}, {"1,000"}):
            continue  # the unit, under the headings
        elif not has_years and _is_sequence(grid, row, years=True):
            has_years = True
        elif (
            not has_ages
            and not ("age" in named and under_names)
            and not corner[:1].isdigit()
            and not (any(map(str.isdigit, corner)) and read_ages([corner], context.vocabulary)[0])
            and (_is_sequence(grid, row, years=False))
        ):
            has_ages = True
        elif row > start:
            return int(row)
    return None


def _stub_width(grid: Grid, above: range, rows: Codes, context: Context) -> int:
    """Columns of labels are those of text, those named as labels, and those under no heading."""
    if context.entry.rows is not None:
        return len(context.entry.rows)
    near = [row for row in above if np.count_nonzero(grid.codes[row])][-_MOST_HEADING_ROWS:]
    wide = [row for row in near if grid.codes[row, 1:].any()]
    has_digit = pc.match_substring_regex(grid.texts, r"\d").to_numpy(zero_copy_only=False)
    stub = 1
    for column in range(1, min(grid.codes.shape[1] - 1, _MOST_STUB_COLUMNS)):
        codes = grid.codes[rows, column]
        texts = codes[(codes != 0) & ~grid.is_figure[codes]]
        heading = grid.row(wide[-1])[column] if wide else ""
        role = heading_role(heading.split("/")[0].split("\\")[0], context)
        is_words = len(texts) > np.count_nonzero(codes) / 2
        if is_words and not has_digit[texts].any() and not heading and stub < column:
            break  # flags after a column of figures
        is_ages = (
            len(texts)
            and not heading
            and content_role(grid.dimension("", texts).labels, context.vocabulary)
        )
        is_unheaded = stub == column and not grid.codes[wide[-2:], column].any()
        if is_words or is_ages or is_unheaded or role not in (None, "flag", "ignore"):
            if stub < column and not is_words and not role:
                break
            stub = column + 1
        elif heading:
            break
    return stub
