"""A file's tables: each is found, cut into cells, and given its plans."""

import copy
import re
from dataclasses import dataclass, field, replace
from typing import get_args

import numpy as np

from warehouse.sources.applying.cutting import cut, rows_with_figures
from warehouse.sources.cells import Cells
from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid
from warehouse.sources.options import Role, TableEntry
from warehouse.sources.plan import Layout, Plan
from warehouse.sources.proposing.area_roles import are_places
from warehouse.sources.proposing.columns import tell_columns
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.proposing.layout import find_tables, within_range
from warehouse.sources.proposing.sections import find_sections
from warehouse.sources.proposing.surroundings import Surroundings, read_surroundings
from warehouse.sources.text import plain, shared_start
from warehouse.sources.words.countries import country_code
from warehouse.sources.words.headings import label_role
from warehouse.sources.words.measures import kind_named, kinds_in, other_measure, scale_in
from warehouse.sources.words.periods import years_in
from warehouse.sources.words.vocabulary import Vocabulary

_PLAIN_COLUMNS = {*get_args(Role), "value"}


@dataclass
class Table:
    source: Grid | Cells
    sheet: str | None = None
    block: int = 1
    layout: Layout | None = None
    around: Surroundings = field(default_factory=lambda: Surroundings([], [], [], {}))
    caption: str = ""  # the title that tells it from the other tables of its sheet
    entry: TableEntry | None = None  # if an entry gave its range
    spare: dict[str, tuple[str, str]] = field(default_factory=dict)  # by name: role and label

    @property
    def name(self) -> str:
        if not self.sheet:
            return f"Table {self.block}"
        return f"Sheet {self.sheet!r}" + f", table {self.block}" * (self.block > 1)


def entries_of(
    entry: TableEntry, listed: list[TableEntry], sheet: str | None, block: int | None
) -> list[TableEntry]:
    """The file's entry with each of its `tables` that is about this one."""
    own = [x for x in listed if x.sheet in (None, sheet) and block in (None, x.block or block)]
    return [merged(entry, each) for each in own] or [entry]


def merged(under: TableEntry, over: TableEntry) -> TableEntry:
    changes = {key: getattr(over, key) for key in over.model_fields_set}
    for key in ("dimensions", "select", "labels", "patterns", "parts", "places"):
        changes[key] = {**getattr(under, key), **getattr(over, key)}
    names = {**under.meanings, **over.meanings}
    changes["meanings"] = {
        x: {**under.meanings.get(x, {}), **over.meanings.get(x, {})} for x in names
    }
    return under.model_copy(update=changes)


def tables_of_grid(grid: Grid, entry: TableEntry, words: Vocabulary) -> list[Table]:
    grid = _without_page_marks(within_range(grid, entry.range), words)
    tables: list[Table] = []
    for rows in find_tables(grid, entry, words):
        around = read_surroundings(grid, rows, words)
        caption = "".join(around.titles[-1:])
        if tables and not any(kinds_in(title, words) for title in around.titles):
            # Under "Deaths", a second table may be headed only "Females".
            first = tables[0].around
            is_caption = label_role(tables[0].caption, words) and len(first.titles) > 1
            around.titles += first.titles[: -1 if is_caption else None]
            around.constants = first.constants | around.constants
        for layout in tell_columns(grid, rows, entry, words):
            if tables and tables[0].layout and tables[0].layout.labels == layout.labels:
                layout.names = {
                    c: x or tables[0].layout.names.get(c, "") for c, x in layout.names.items()
                }
            if not grid.sheet or _has_counts(grid, layout):
                tables.append(Table(grid, grid.sheet, len(tables) + 1, layout, around, caption))
    for table in tables[:-1]:  # the notes at the foot are those of all
        table.around.footnotes = table.around.footnotes or tables[-1].around.footnotes
    return tables


def check_all_placed(grid: Grid, tables: list[Table], context: Context) -> None:
    """Rows of figures that belong to no table show that its end, or its headings, were missed."""
    counts = np.count_nonzero(grid.is_number[grid.codes], axis=1)
    is_left, placed = counts > 1, 0
    for layout in (table.layout for table in tables if table.layout):
        rows = slice(min([*layout.headings, layout.body[0]]), layout.body[-1] + 2)
        is_left[rows], placed = False, placed + len(layout.body)
    if is_left.sum() > max(2, placed / 50):
        first = grid.place(int(is_left.argmax()))
        message = f"{is_left.sum():,} rows with figures are in no table, first {first}."
        context.note("warning", f"{message} They were left out; `range` in sources can name them.")


def _without_page_marks(grid: Grid, words: Vocabulary) -> Grid:
    """Such as `(continued)`, wherever a page began or ended."""
    bracketed = np.flatnonzero(grid.matching(r"^\(.{4,14}\)$"))
    marks = [n for n in bracketed[:200] if words.meaning(grid.texts[int(n)].as_py(), "continued")]
    if not marks:
        return grid
    grid = copy.copy(grid)
    grid.codes = np.where(np.isin(grid.codes, marks), 0, grid.codes)
    return grid.within(np.count_nonzero(grid.codes, axis=1) > 0)


def _has_counts(grid: Grid, layout: Layout) -> bool:
    """A list of contents or of definitions has numbers too, but they only stand among its texts."""
    figures = grid.codes[layout.body[:, None], layout.figures]
    numbers = figures[grid.is_number[figures]]
    if not len(numbers) or (len(numbers) > 20 and (numbers == numbers[0]).all()):
        return False
    after = [c for c in layout.labels if c > layout.figures[-1]]
    is_listed = sum(grid.codes[layout.body, c].all() for c in after) > 1 and layout.figures[-1] < 3
    has_prose = grid.matching("(?s)^.{70}")[grid.codes[layout.body]].any(axis=1).mean() > 0.3
    return len(layout.figures) > 2 or not (is_listed or (has_prose and len(after) > 0))


def name_tables(tables: list[Table], home: str | None, words: Vocabulary) -> None:
    """A sheet's name or a caption gives the year, sex or area that its table lacks."""
    for name in ("title", "sheet", "caption"):
        labels = (
            _differences(tables) if name == "title" else [getattr(t, name) or "" for t in tables]
        )
        distinct = list(dict.fromkeys(filter(None, labels)))
        is_places = (
            len(distinct) > 1 and max(map(len, distinct)) < 50 and are_places(distinct, home, words)
        )
        has_sexes = any(words.mentions(label, "female", shortest=3) for label in distinct)
        for table, label in zip(tables, labels, strict=True):
            role = label_role(label, words) if name == "sheet" or len(distinct) > 1 else None
            role = None if name == "title" else role  # titles are read for those anyway
            last = re.search(r"[^\W\d_]{3,}$", label) if name == "sheet" else None
            sexes = [sex for sex in ("female", "male") if words.mentions(label, sex, shortest=3)]
            if last and has_sexes and len(sexes) < 2 and words.meaning(last[0], *sexes, "total"):
                role, label = "sex", last[0]  # "Table 2 - Females", and "Persons" beside it
            elif role in (None, "total") and (
                is_places or (name == "sheet" and len(label) > 3 and country_code(label))
            ):
                role = "area" if label and not kinds_in(label, words) else None
            if role in ("year", "sex", "area", "residence") and role not in dict(
                table.spare.values()
            ):
                table.spare[name] = role, label
            if role == "year" and name == "sheet":
                stated = {year for title in table.around.titles for year in years_in(title)}
                if stated and not stated & set(years_in(label)) and len(stated) == 1:
                    cause = f"the sheet is named {label}, but its title says {min(stated)}."
                    table.spare["clash"] = "", cause


def _differences(tables: list[Table]) -> list[str]:
    """The words in which the tables' titles differ."""
    titles = [" ".join(table.around.titles).split() for table in tables]
    start = shared_start(titles)
    end = shared_start([title[start:][::-1] for title in titles])
    return [" ".join(title[start : len(title) - end]).strip(" ,.:-–") for title in titles]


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
    spare = {name: pair for name, pair in table.spare.items() if pair[0]}
    constants = around.constants | {name: label for name, (_, label) in spare.items()}
    constants = {x: y for x, y in constants.items() if x not in table.layout.names.values()}
    layout = plan.layout = replace(table.layout, constants=constants)
    names = [plain(name).replace(" ", "_") for name in layout.names.values()]
    headings = [grid.text(row, column) for row in layout.headings for column in layout.figures[:12]]
    is_plain = "area" in names or (
        set(names) <= _PLAIN_COLUMNS and all(kind_named(x, words) == plain(x) for x in headings)
    )
    is_plain &= len(layout.headings) == 1 and not any(
        label_role(x, words) == "year" for x in headings
    )
    _check_shape(grid, layout, context)
    plan.heading_rows = grid.lines[layout.headings].tolist()
    plan.extent = f" (rows {grid.lines[layout.body[0]]} to {grid.lines[layout.body[-1]]})"
    plan.entry.sections = find_sections(grid, layout, given, words) or None
    has_unit = any(
        scale_in(x, "", words) or other_measure(x, words) or "fertility_rates" in kinds_in(x, words)
        for x in (*around.titles, *headings)
    )
    is_whole = not (
        has_unit or given.scale or usual.scale or "fertility_rates" in (given.kind, context.kind)
    )
    is_printed = {"kind", "age_width"} <= set(names) and grid.separator == ","
    mark = given.decimal or (
        "."
        if is_printed
        else grid.decimal_mark(layout.body, layout.figures, context, are_whole=is_whole)
    )
    plan.entry.decimal = "," if mark == "," else "."
    cells = cut(grid, layout, plan.entry)
    cells.titles = [
        *around.titles,
        *([table.sheet] if table.sheet and "sheet" not in spare else []),
    ]
    corners = [grid.text(row, layout.labels[0]) for row in layout.headings[:-1]]
    cells.titles += [text for text in corners if kinds_in(text, words)]
    cells.footnotes = [] if is_printed else around.footnotes
    cells.is_coded = any(plain(x).startswith("obs value") for x in headings)
    for each in cells.dimensions:
        each.is_named &= each.name not in spare
    given = _with_roles_by_place(given, cells, layout, context)
    own = replace(cells, dimensions=[replace(each) for each in cells.dimensions])
    roles = {name: role for name, (role, _) in spare.items() if name in constants}
    draft = Draft(
        context, words, given, usual, own, plan, around.stamps, spare=roles, is_plain=is_plain
    )
    if given.sections:
        plan.evidence["sections",] = FROM_ENTRY
    _note_strays(grid, layout, plan, context)
    return cells, draft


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
    if len(layout.headings) == 1 and grid.separator:
        headings = grid.row(layout.headings[0])
        rows = layout.body[
            rows_with_figures(grid, layout)
            | (np.count_nonzero(grid.codes[layout.body], axis=1) > 1)
        ]
        if grid.lengths is not None or headings[-1]:
            width = (
                max(
                    column
                    for column, text in enumerate(headings)
                    if text or column in layout.flags.values()
                )
                + 1
            )
            is_padded = grid.lengths is not None and grid.lengths[
                layout.headings[0]
            ] >= grid.lengths[rows].max(initial=0)
            grid.check_lengths(rows, width, context, may_be_longer=is_padded)


def _with_roles_by_place(
    given: TableEntry, cells: Cells, layout: Layout, context: Context
) -> TableEntry:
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
