"""A table's cells, and the start of its plan: how it is cut and how its numbers are written."""

from dataclasses import replace
from typing import get_args

import numpy as np

from warehouse.sources.applying.cutting import cut, rows_with_figures
from warehouse.sources.cells import Cells
from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid
from warehouse.sources.options import Role, TableEntry
from warehouse.sources.plan import Layout, Plan
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.proposing.sections import find_sections
from warehouse.sources.proposing.tables import Table
from warehouse.sources.text import plain
from warehouse.sources.words.headings import label_role
from warehouse.sources.words.measures import kind_named, kinds_in, other_measure, scale_in
from warehouse.sources.words.periods import years_in
from warehouse.sources.words.vocabulary import Vocabulary

_PLAIN_COLUMNS = {*get_args(Role), "value"}


def start_draft(
    table: Table, given: TableEntry, usual: TableEntry, context: Context, words: Vocabulary
) -> tuple[Cells, Draft]:
    """The table's cells, and a draft of its plan as far as it says how to cut them."""
    plan = Plan(
        TableEntry(sheet=table.sheet, block=table.block, blank=given.blank, range=given.range)
    )
    plan.given = {("places", key) for key in given.places}
    if isinstance(table.source, Cells):
        cells = table.source
        own = replace(cells, dimensions=[replace(each) for each in cells.dimensions])
        return cells, Draft(context, words, given, usual, own, plan, is_plain=cells.is_plain)
    grid, around = table.source, table.around
    assert table.layout
    _check_year_of_sheet(table, given, context)
    constants = around.constants | {name: label for name, (_, label) in table.spare.items()}
    constants = {x: y for x, y in constants.items() if x not in table.layout.names.values()}
    layout = plan.layout = replace(table.layout, constants=constants)
    _check_shape(grid, layout, context)
    _note_strays(grid, layout, plan, context)
    plan.heading_rows = grid.lines[layout.headings].tolist()
    plan.extent = f" (rows {grid.lines[layout.body[0]]} to {grid.lines[layout.body[-1]]})"
    plan.entry.sections = find_sections(grid, layout, given, words) or None
    plan.evidence |= {("sections",): FROM_ENTRY} if given.sections else {}

    headings = [grid.text(row, column) for row in layout.headings for column in layout.figures[:12]]
    is_printed = {"kind", "age_width"} <= set(layout.names.values()) and grid.separator == ","
    may_have_decimals = (
        given.scale or usual.scale or "fertility_rates" in (given.kind, context.kind)
    )
    are_whole = not may_have_decimals and not any(
        _has_unit(x, words) for x in around.titles + headings
    )
    mark: str | None = given.decimal or ("." if is_printed else None)
    mark = mark or grid.decimal_mark(layout.body, layout.figures, context, are_whole=are_whole)
    plan.entry.decimal = "," if mark == "," else "."

    cells = cut(grid, layout, plan.entry)
    corners = [grid.text(row, layout.labels[0]) for row in layout.headings[:-1]]
    cells.titles = around.titles + [table.sheet or ""] * bool(
        table.sheet and "sheet" not in table.spare
    )
    cells.titles += [text for text in corners if kinds_in(text, words)]
    cells.footnotes = [] if is_printed else around.footnotes
    cells.is_coded = any(plain(heading).startswith("obs value") for heading in headings)
    for each in cells.dimensions:
        each.is_named &= each.name not in table.spare
    own = replace(cells, dimensions=[replace(each) for each in cells.dimensions])
    draft = Draft(context, words, _with_roles_by_place(given, layout, context), usual, own, plan)
    draft.stamps, draft.is_plain = around.stamps, _is_plain(layout, headings, words)
    draft.spare = {name: role for name, (role, _) in table.spare.items() if name in constants}
    return cells, draft


def _has_unit(text: str, words: Vocabulary) -> bool:
    is_rate = other_measure(text, words) or "fertility_rates" in kinds_in(text, words)
    return bool(is_rate or scale_in(text, "", words))


def _is_plain(layout: Layout, headings: list[str], words: Vocabulary) -> bool:
    """Whether the table is in the manual's columns, or has at least its `area`."""
    if len(layout.headings) != 1 or any(label_role(x, words) == "year" for x in headings):
        return False
    names = {plain(name).replace(" ", "_") for name in layout.names.values()}
    are_kinds = all(kind_named(x, words) == plain(x).replace(" ", "_") for x in headings)
    is_all_ours = names <= _PLAIN_COLUMNS and (are_kinds or "area" in names)
    return is_all_ours or "area" in layout.names.values()


def _check_year_of_sheet(table: Table, given: TableEntry, context: Context) -> None:
    role, name = table.spare.get("sheet", ("", ""))
    stated = {year for title in table.around.titles for year in years_in(title)}
    if role == "year" and not given.year and len(stated) == 1 and not stated & set(years_in(name)):
        cause = f"the sheet is named {name}, but its title says {min(stated)}."
        raise context.refusal(table.name, cause, "Correct one of them.")


def _note_strays(grid: Grid, layout: Layout, plan: Plan, context: Context) -> None:
    """A few figures under no heading are someone's sums. Many show that headings were missed."""
    rows, columns = np.nonzero(grid.is_number[grid.codes[layout.body][:, layout.strays]])
    if not len(rows):
        return
    place = grid.place(layout.body[rows[0]], layout.strays[columns[0]])
    if len(layout.strays) > 1 and len(rows) >= len(layout.body) * len(layout.figures) / 2:
        remedy = "Give the rows of headings as `heading_rows` in sources, or the table's `range`."
        raise context.refusal(place, "many figures stand under no heading.", remedy)
    plan.left_out["under no heading"] += len(rows)
    context.note("warning", f"Figures under no heading were left out, first at {place}.")


def _check_shape(grid: Grid, layout: Layout, context: Context) -> None:
    if len(layout.headings) != 1 or grid.lengths is None:
        return
    is_long = np.count_nonzero(grid.codes[layout.body], axis=1) > 1
    rows = layout.body[rows_with_figures(grid, layout) | is_long]
    headed = np.flatnonzero(grid.codes[layout.headings[0]]).tolist()
    # A spreadsheet pads its headings to the longest row; a stray separator does not.
    is_padded = grid.lengths[layout.headings[0]] >= grid.lengths[rows].max(initial=0)
    width = max([*headed, *layout.flags.values()]) + 1
    grid.check_lengths(rows, width, context, may_be_longer=is_padded)


def _with_roles_by_place(given: TableEntry, layout: Layout, context: Context) -> TableEntry:
    """`rows` and `columns` name dimensions by where they stand."""
    roles = dict(given.dimensions)
    for key, listed, name, count in (
        ("rows", given.rows, "column", sum(c < layout.figures[0] for c in layout.labels)),
        ("columns", given.columns, "heading row", len(layout.headings)),
    ):
        if listed is not None and len(listed) != count:
            raise context.refusal(
                None,
                f"sources gives {len(listed)} roles under `{key}`, and the table has {count}.",
                "Give one role for each; ignore passes over one.",
            )
        roles |= {f"{name} {number}": role for number, role in enumerate(listed or [], 1)}
    return given.model_copy(update={"dimensions": roles})
