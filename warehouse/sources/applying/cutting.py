"""A grid is cut into labelled cells where its layout says."""

from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import Codes, Mask, fill_forward
from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.formats.grid import Grid
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import Layout
from warehouse.sources.text import plain


def cut(grid: Grid, layout: Layout, entry: TableEntry) -> Cells:
    down = row_labels(grid, layout)
    has_figures = rows_with_figures(grid, layout)
    is_caption = captions(grid, layout)
    # A row without figures has missing ones, unless it only holds an outer label for those below.
    labels = grid.codes[layout.body[:, None], [c for c in layout.labels if c not in layout.stepped]]
    is_row = has_figures | (~is_caption & labels.any(axis=1))
    if entry.sections:
        levels, is_head = _sections(section_labels(grid, layout), has_figures, entry.sections)
        position = layout.labels.index(inner_column(layout))
        inner = down[position]
        blank = replace(inner, labels=[*inner.labels, ""], is_under_heads=True)
        blank.codes = np.where(is_head, len(inner.labels), inner.codes)
        down[position] = blank.relabel(blank.labels)
        down, is_row = [*levels, *down], is_row & (has_figures | ~is_head)
    rows, width = np.flatnonzero(is_row), len(layout.figures)
    cells = grid.cells(layout.body[rows], layout.figures, entry.decimal or ".", entry.blank)
    by_row, by_column = np.repeat(rows, width), np.tile(np.arange(width), len(rows))
    cells.dimensions = [
        *(each.take(by_row) for each in down),
        *(each.take(by_column) for each in column_labels(grid, layout)),
        *(Dimension.constant(name, label, len(cells)) for name, label in layout.constants.items()),
    ]
    if layout.flags:
        beside = [
            grid.codes[layout.body[rows], layout.flags.get(column, 0)] * (column in layout.flags)
            for column in layout.figures
        ]
        flags = grid.dimension("flag", np.stack(beside, 1).ravel())
        cells.flags = pair_labels(
            cells.flags, flags, lambda ours, theirs: ours + theirs.strip("()[]")
        )
    return cells


def inner_column(layout: Layout) -> int:
    """The column of labels that stands next to the figures."""
    return max((c for c in layout.labels if c < layout.figures[0]), default=layout.labels[0])


def rows_with_figures(grid: Grid, layout: Layout) -> Mask:
    found: Mask = (grid.codes[layout.body[:, None], layout.figures] != 0).any(axis=1)
    return found & ~captions(grid, layout)


def captions(grid: Grid, layout: Layout) -> Mask:
    """The rows of one text alone, which is no label that merely lacks its figures."""
    codes = grid.codes[layout.body]
    is_lone: Mask = np.count_nonzero(codes, axis=1) == 1
    rows = np.flatnonzero(is_lone)
    column = codes[rows].argmax(axis=1)
    is_label = np.isin(column, [*layout.stepped, inner_column(layout)])
    is_figure = np.isin(column, layout.figures) & grid.is_figure[codes[rows, column]]
    is_lone[rows[is_label | is_figure]] = False
    return is_lone


def section_labels(grid: Grid, layout: Layout) -> Dimension:
    """Each row's text that may head a section."""
    codes = grid.codes[layout.body, inner_column(layout)].copy()
    is_caption = captions(grid, layout)
    codes[is_caption] = grid.codes[layout.body[is_caption]].max(axis=1)
    return grid.dimension("sections", codes)


def row_labels(grid: Grid, layout: Layout) -> list[Dimension]:
    dimensions = []
    named = [column for column, name in layout.names.items() if name]
    restarts = np.zeros(len(layout.body), dtype=bool)
    for column in layout.labels:
        codes = grid.codes[layout.centred.get(column, layout.body), column]
        if column in layout.leading:
            codes[0] = grid.codes[layout.leading[column], column]
        if column in layout.stepped:
            codes = fill_forward(codes, (codes != 0) | restarts)
            restarts[1:] |= codes[1:] != codes[:-1]
        dimension = grid.dimension(layout.names.get(column) or f"column {column + 1}", codes)
        dimension.title = layout.long_names.get(column, "")
        dimensions.append(
            replace(dimension, is_named=column in named, aliases=(f"column {column + 1}",))
        )
    return dimensions


def column_labels(grid: Grid, layout: Layout) -> list[Dimension]:
    dimensions = []
    for level, row in enumerate(layout.headings, 1):
        name = layout.heading_names.get(row)
        codes: Codes = grid.codes[row, layout.spread[row]]
        dimension = grid.dimension(name or f"heading row {level}", codes)
        dimensions.append(
            replace(dimension, is_named=bool(name), aliases=(f"heading row {level}",))
        )
    return dimensions


def _sections(
    texts: Dimension, has_figures: Mask, levels: list[list[str]]
) -> tuple[list[Dimension], Mask]:
    """A head holds until the next of its level or of one above."""
    listed = {plain(label): number for number, level in enumerate(levels) for label in level}
    level_of = texts.spread([listed.get(plain(label), -1) for label in texts.labels], int)
    # "Total" may head a section without figures, and be a row with figures in every section.
    is_head = (level_of >= 0) & (~has_figures | ~np.isin(texts.codes, texts.codes[~has_figures]))
    current = [""] * len(levels)
    states = [list(current)]
    for row in np.flatnonzero(is_head).tolist():
        level, label = int(level_of[row]), texts.label(row)
        if row and is_head[row - 1] and level_of[row - 1] == level and not has_figures[row - 1]:
            label = f"{current[level]} {label}"  # a long name on two rows
        current[level:] = [label, *[""] * (len(levels) - level - 1)]
        states.append(list(current))
    state = np.cumsum(is_head)
    dimensions = [
        replace(Dimension.of(f"section {number}", labels).take(state), is_named=False)
        for number, labels in enumerate(zip(*states, strict=True), 1)
    ]
    return dimensions, is_head
