"""A table's rows of headings: which column each names, and how far each merged cell reaches."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from warehouse.sources.applying.cutting import inner_column
from warehouse.sources.arrays import Codes, fill_forward
from warehouse.sources.formats.grid import Grid
from warehouse.sources.plan import Layout
from warehouse.sources.words.headings import content_role, heading_role, label_role, mentioned_roles
from warehouse.sources.words.vocabulary import Vocabulary

_LEADING = ("sex", "year", "unknown")


class Headings:
    def __init__(self, grid: Grid, layout: Layout, words: Vocabulary) -> None:
        self.grid, self.words = grid, words
        self.table = replace(layout, headings=_without_numbering(grid, layout.headings))
        self.rows = [grid.row(row) for row in self.table.headings]
        # Eurostat names the columns of labels on a row of their own.
        first = grid.row(layout.body[0])
        texts = list(filter(None, first))
        has_figures = grid.is_figure[grid.codes[layout.body[0]]].any()
        is_named = len(texts) < 3 and bool(heading_role(texts[0], words)) and not has_figures
        self.names = first if self.rows and is_named and len(layout.body) > 1 else []
        self.table.body = layout.body[bool(self.names) :]

    def over(self, column: int) -> str:
        """The lowest heading of a column."""
        texts = [row[column] for row in (*self.rows, self.names) if row and row[column]]
        return " ".join(texts[-1].split()) if texts else ""

    def describe(self, layout: Layout, *, is_long: bool) -> None:
        """Complete a layout whose columns are told."""
        self._name_columns(layout)
        self._name_rows(layout)
        seen: set[str] = set()
        for names in (layout.names, layout.heading_names):
            for position, name in names.items():
                names[position] = f"{name} ({position + 1})" if name and name in seen else name
                seen.add(name)
        is_cross = not self.rows or (len(layout.figures) > 1 and not is_long)
        layout.stepped = self._stepped(layout, least_blank=0.05 if is_cross else 0.3)
        layout.spread, layout.centred = self._spread(layout), {}
        inner = self.grid.codes[layout.body, inner_column(layout)]
        for column in set(layout.stepped) - set(layout.leading):
            if (rows := _centred(self.grid.codes[layout.body, column], inner)) is not None:
                layout.centred[column] = layout.body[rows]

    def _name_columns(self, layout: Layout) -> None:
        layout.names = {column: self.over(column) for column in layout.labels}
        layout.long_names, layout.leading = {}, {}
        for column, name in layout.names.items():
            stacked = list(dict.fromkeys(row[column] for row in self.rows if row[column]))
            if len(stacked) == 2 and heading_role(name, self.words) in ("code", "name"):
                layout.long_names[column] = " ".join(stacked)
            # "Males" beside the headings is the first label of its column, and not its name.
            is_blank = not self.grid.codes[layout.body[0], column] and column != inner_column(
                layout
            )
            is_beside = bool(self.rows) and bool(self.rows[-1][column])
            if is_blank and is_beside and label_role(name, self.words) in _LEADING:
                layout.names[column], layout.leading[column] = "", layout.headings[-1]

    def _name_rows(self, layout: Layout) -> None:
        """The corner may name the rows of headings, as `GEO/TIME` and `Week number` do."""
        inner, words = inner_column(layout), self.words
        layout.heading_names = {}
        parts = [part.strip() for part in re.split(r"[/\\]", layout.names[inner])]
        roles = {heading_role(part, words) for part in parts}
        if len(parts) == len(roles - {None, "code"}) == 2 and self.rows and len(layout.figures) > 1:
            layout.names[inner], layout.heading_names[layout.headings[-1]] = parts
        corners = [row[inner] or row[layout.labels[0]] for row in self.rows]
        if self.names or len(set(filter(None, corners))) > 2:
            layout.heading_names |= dict(zip(layout.headings, corners, strict=True))
            layout.names = layout.names if self.names else {}
        for texts, below in zip(self.rows, layout.headings[1:], strict=False):
            # Under `Age of bride` stand her ages, and not those of the corner's groom.
            name, *others = [texts[column] for column in layout.figures if texts[column]] or [""]
            is_age = not others and "age" in mentioned_roles(name, words)
            if is_age and "age" in mentioned_roles(layout.names.get(inner, ""), words):
                layout.heading_names.setdefault(below, name)
        for row, texts in zip(layout.headings, self.rows, strict=True):
            name = next(filter(None, texts[: layout.figures[0]]), "")
            role = heading_role(name, words)
            labels = [texts[column] for column in layout.figures[:60] if texts[column]]
            is_numbered = all(label.isdecimal() and len(label) < 4 for label in labels)
            fits = (role in ("week", "month", "age") and is_numbered) or (
                role in ("year", "sex", "age") and content_role(labels, words) == role
            )
            if labels and fits and row not in layout.heading_names:
                layout.heading_names[row] = name
                layout.names = {c: "" if x == name else x for c, x in layout.names.items()}

    def _stepped(self, layout: Layout, least_blank: float) -> list[int]:
        """Merged cells leave their label on the first row only."""
        codes = self.grid.codes[layout.body]
        stub = [
            column
            for column in layout.labels
            if column < layout.figures[0] and (codes[:, column].any() or column in layout.leading)
            if heading_role(layout.names.get(column, ""), self.words) != "ignore"
        ]
        found: list[int] = []
        left_is_blank = np.ones(len(codes), dtype=bool)
        for column in stub[:-1]:
            is_blank = codes[:, column] == 0
            left_is_blank &= is_blank
            follows_left = np.mean(left_is_blank == is_blank) > (0.4 if found else 0.9)
            if follows_left and is_blank.mean() >= least_blank:
                found.append(column)
        return found

    def _spread(self, layout: Layout) -> dict[int, Codes]:
        """A heading holds for the columns at its right, until one above it changes."""
        columns, grid = np.array(layout.figures), self.grid
        spread: dict[int, Codes] = {}
        restarts = np.zeros(len(columns), dtype=bool)
        for level, row in enumerate(layout.headings, 1):
            written = grid.codes[row, columns]
            shown = [label for label in grid.dimension("", written).labels if label]
            # A unit is written once, across the columns of several headings.
            is_unit = content_role(shown, self.words) == "unit"
            source = fill_forward(columns, (written != 0) | (restarts & (not is_unit)))
            if level < len(layout.headings):
                centred = _centred(written, grid.codes[layout.headings[level], columns])
                source = source if centred is None else columns[centred]
            elif level > 1 and not is_unit:
                source = columns
            codes = grid.codes[row, source]
            restarts[1:] |= (codes[1:] != codes[:-1]) & (not is_unit)
            spread[row] = source
        return spread


def unwrapped(grid: Grid, headings: list[int], words: Vocabulary) -> Grid:
    """`40 and` above `over` is one heading on two lines, and becomes the upper one's."""
    for upper, lower in pairwise(headings):
        pairs = enumerate(zip(grid.row(upper), grid.row(lower), strict=True))
        both = {column: pair for column, pair in pairs if all(pair)}
        broken = [f"{a} {b}" for a, b in both.values() if not label_role(a, words)]
        is_sparse = len(both) < np.count_nonzero(grid.codes[upper])
        if is_sparse and any(label_role(text, words) == "age" for text in broken[:20]):
            whole = {column: " ".join(pair) for column, pair in both.items()}
            if sum(label_role(text, words) == "age" for text in grid.row(upper)[:60]) > 2:
                grid = grid.rewritten(upper, whole).rewritten(lower, dict.fromkeys(both, ""))
    return grid


def _without_numbering(grid: Grid, headings: list[int]) -> list[int]:
    """Under headings that already tell the columns apart, 1, 2, 3 only numbers them."""
    if len(headings) < 2:
        return headings
    texts = [text.strip("()") for text in grid.row(headings[-1])]
    columns = [column for column, text in enumerate(texts) if text.isdecimal() and len(text) < 5]
    numbers = [int(texts[column]) for column in columns]
    if len(numbers) < 3 or numbers[0] > 2 or set(np.diff(numbers)) != {1}:
        return headings
    above = grid.codes[headings[:-1]][:, columns]
    are_told = above.any(axis=0).mean() > 0.8 and len(np.unique(above)) > 3
    return headings[:-1] if are_told else headings


def _centred(written: Codes, below: Codes) -> Codes | None:
    """Where headings repeat in blocks, one that stands anywhere over a block is all of it's."""
    starts, given = np.flatnonzero(below == below[0]), np.flatnonzero(written)
    block = np.searchsorted(starts, np.arange(len(written)), "right") - 1
    has_one_each = np.array_equal(block[given], np.arange(len(starts)))
    is_one_block = len(starts) == 1 and len(np.unique(below[below != 0])) == len(below)
    if not below[0] or written[0] or not has_one_each or not (len(starts) > 1 or is_one_block):
        return None
    found: Codes = given[block]
    return found
