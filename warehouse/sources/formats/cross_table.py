"""Tables with labels both down the side and across the top."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import Codes, fill_forward
from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.context import Context
from warehouse.sources.formats.column_labels import split_joined
from warehouse.sources.formats.grid import Grid
from warehouse.sources.formats.layout import Layout, find_layout
from warehouse.sources.formats.preamble import read_footnotes, read_preamble
from warehouse.sources.formats.row_labels import fill_steps, split_headings
from warehouse.sources.meaning.kinds import kinds_in
from warehouse.sources.meaning.roles import content_role, heading_role


def read_cross_tables(grid: Grid, context: Context) -> Iterator[Cells]:
    """A sheet may hold several tables, one below the other."""
    grid = _with_block_headings_at_left(grid, context)
    start, first_titles = 0, list[str]()
    while start < len(grid.codes) and (layout := find_layout(grid, start, context)):
        cells = _read(grid, layout, context)
        # Under "Deaths", a second table may be headed only "Females".
        has_subject = any(kinds_in(title, context.vocabulary) for title in cells.titles)
        yield cells if has_subject else replace(cells, titles=[*cells.titles, *first_titles])
        start, first_titles = layout.end, first_titles or cells.titles


def _with_block_headings_at_left(grid: Grid, context: Context) -> Grid:
    """`Males` and `Females` may stand centred over their blocks of figures."""
    lone = np.flatnonzero((np.count_nonzero(grid.codes, axis=1) == 1) & (grid.codes[:, 0] == 0))
    labels = grid.dimension("", grid.codes[lone].max(axis=1))
    meanings = [context.vocabulary.meaning(x, "female", "male", "total") for x in labels.labels]
    if not {"female", "male"} <= set(meanings):
        return grid
    rows = lone[labels.spread([bool(meaning) for meaning in meanings])]
    codes = grid.codes.copy()
    codes[rows] = 0
    codes[rows, 0] = grid.codes[rows].max(axis=1)
    return replace(grid, codes=codes)


def _is_flag_column(grid: Grid, codes: Codes) -> bool:
    labels = grid.dimension("", codes).labels
    return all(re.fullmatch(r"\(?[bcdefimnprsuz*]{0,5}\)?", label) for label in labels[:50])


def _is_remark_column(grid: Grid, heading: str, body: Codes, column: int, context: Context) -> bool:
    """Words only, with no figures further right, under no heading that figures would have."""
    codes = grid.codes[body, column]
    if not codes.any() or grid.is_figure[grid.codes[body, column:]].any():
        return False
    has_words = all(re.match(r"\W*[^\W\d]|$", x) for x in grid.dimension("", codes).labels)
    return has_words and not heading.isdecimal() and not content_role([heading], context.vocabulary)


def _read(grid: Grid, layout: Layout, context: Context) -> Cells:
    stub, body, headings = layout.stub, layout.body, layout.headings
    corner = [grid.row(row)[:stub] for row in headings] or [[""] * stub]
    # Eurostat names the columns of labels on a row of their own.
    first = grid.row(body[0])
    if headings and not any(first[stub:]) and heading_role(first[0], context):
        corner, body = [*corner, first[:stub]], body[1:]
    last_heading = grid.row(headings[-1]) if headings else [""] * grid.codes.shape[1]
    columns: list[int] = []
    flag_columns: dict[int, int] = {}
    for column in range(stub, grid.codes.shape[1]):
        role = heading_role(last_heading[column], context)
        is_unheaded = not grid.codes[headings, column].any()
        if columns and (
            role == "flag" or (is_unheaded and _is_flag_column(grid, grid.codes[body, column]))
        ):
            flag_columns.setdefault(columns[-1], column)
        elif columns and _is_remark_column(grid, last_heading[column], body, column, context):
            context.note("info", f"Column {column + 1} holds remarks, and was left out.")
        elif role != "ignore" and (not is_unheaded or grid.codes[body, column].any()):
            columns.append(column)
    if not columns or not len(body):
        raise context.refusal(
            grid.place(layout.body[0]), "there are labels but no figures.", "Check the export."
        )
    has_figures = np.count_nonzero(grid.codes[body][:, columns], axis=1) > 0
    if len(headings) == 1 and grid.separator:
        named = [column for column in columns if last_heading[column]]
        grid.check_lengths(body[has_figures], max([*named, *flag_columns.values(), 0]) + 1, context)

    names, across = _stub_names(corner, context)
    own = grid.codes[body, :stub]
    steps = fill_steps(own)
    steps[:, -1] = own[:, -1]
    down = []
    for column in range(stub):
        if steps[:, column].any() or context.entry.rows:
            dimension = grid.dimension(names[column] or f"column {column + 1}", steps[:, column])
            down.append(replace(dimension, is_named=bool(names[column])))
    down = _with_roles(down, context.entry.rows, "rows", context)
    is_row = has_figures | (own[:, -1] != 0)
    if down and down[-1].role in (None, "age"):
        *outer, inner = split_headings(down[-1], has_figures, context)
        down = [*down[:-1], *outer, inner]
        if outer:
            is_total = [not x or context.vocabulary.is_total(x) for x in inner.labels]
            is_row = has_figures | ~inner.spread(is_total)
    rows = np.flatnonzero(is_row)

    top = []
    levels = fill_steps(grid.codes[headings][:, columns].T)
    for level in range(len(headings)):
        written = grid.codes[headings[level], columns]
        shown = [label for label in grid.dimension("", written).labels if label]
        if content_role(shown, context.vocabulary) == "unit":
            # A unit is written once, across the columns of several headings.
            levels[:, level] = fill_forward(written, written != 0)
        name = across if level == len(headings) - 1 else ""
        if len(corner) > len(headings):
            name = next(filter(None, corner[level]), "")
        dimension = grid.dimension(name or f"heading row {level + 1}", levels[:, level])
        top.append(replace(dimension, is_named=bool(name)))
    top = _with_roles(top, context.entry.columns, "columns", context)
    if context.entry.columns is None and not context.entry.labels:
        top = [part for each in top for part in split_joined(each, context)]

    width, size = len(columns), len(rows) * len(columns)
    by_row, by_column = np.repeat(rows, width), np.tile(np.arange(width), len(rows))
    values, flags = grid.figures(body[rows], columns, context)
    if flag_columns:
        beside = np.stack(
            [grid.codes[body[rows], flag_columns.get(c, 0)] * (c in flag_columns) for c in columns],
            1,
        )
        flags = pair_labels(
            flags, grid.dimension("flag", beside.ravel()), lambda a, b: a + b.strip("()")
        )
    titles, constants = read_preamble(grid, layout.titles, size, context)
    dimensions = [*(each.take(by_row) for each in down), *(each.take(by_column) for each in top)]
    titles += [
        each.labels[0] for each in top if len(each.labels) == 1 and not each.labels[0].isdecimal()
    ]
    return Cells(
        [*dimensions, *constants],
        values,
        flags,
        lambda cell: grid.place(body[rows[cell // width]], columns[cell % width]),
        titles,
        read_footnotes(grid, range(layout.body[-1] + 1, layout.end)),
    )


def _stub_names(corner: list[list[str]], context: Context) -> tuple[list[str], str]:
    """The name over each column of labels, and that of the headings: `GEO/TIME` gives both."""
    names = [next(filter(None, reversed(column)), "") for column in zip(*corner, strict=True)]
    parts = [part.strip() for part in re.split(r"[/\\]", names[-1])]
    if len(parts) == 2 and all(heading_role(part, context) for part in parts):
        return [*names[:-1], parts[0]], parts[1]
    return names, ""


def _with_roles(
    dimensions: list[Dimension], roles: Sequence[str] | None, key: str, context: Context
) -> list[Dimension]:
    if roles is None:
        return dimensions
    if len(roles) != len(dimensions):
        raise context.refusal(
            None,
            f"sources gives {len(roles)} roles under `{key}`, and the table has {len(dimensions)}.",
            "Give one role for each; ignore passes over one.",
        )
    return [replace(each, role=role) for each, role in zip(dimensions, roles, strict=True)]
