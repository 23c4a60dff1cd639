"""A file's tables: where each stands, and what its sheet or caption says of it."""

import copy
import re
from dataclasses import dataclass, field

import numpy as np

from warehouse.sources.cells import Cells
from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import Layout
from warehouse.sources.proposing.area_roles import are_places
from warehouse.sources.proposing.columns import tell_columns
from warehouse.sources.proposing.headings import unwrapped
from warehouse.sources.proposing.layout import find_tables, within_range
from warehouse.sources.proposing.surroundings import Surroundings, read_surroundings
from warehouse.sources.text import shared_start
from warehouse.sources.words.countries import country_code
from warehouse.sources.words.headings import label_role
from warehouse.sources.words.measures import kinds_in
from warehouse.sources.words.vocabulary import Vocabulary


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
        grid = unwrapped(grid, rows.headings, words)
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
            if not (grid.sheet or tables) or _has_counts(grid, layout):
                tables.append(Table(grid, grid.sheet, len(tables) + 1, layout, around, caption))
    for table in tables[:-1]:  # the notes at the foot are those of all
        table.around.footnotes = table.around.footnotes or tables[-1].around.footnotes
    return tables


def check_all_placed(tables: list[Table], context: Context) -> None:
    """Rows of figures that belong to no table show that its end, or its headings, were missed."""
    grid = tables[0].source
    assert isinstance(grid, Grid)
    counts = np.count_nonzero(grid.is_number[grid.codes], axis=1)
    is_left, placed = counts > 1, 0
    for layout in (table.layout for table in tables if table.layout):
        rows = slice(min([*layout.headings, layout.body[0]]), layout.body[-1] + 2)
        is_left[rows], placed = False, placed + len(layout.body)
    if is_left.sum() > max(2, placed / 50):
        cause = f"{is_left.sum():,} rows with figures are in no table."
        context.doubt(grid.place(int(is_left.argmax())), cause)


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
    for name, labels in (
        ("title", _differences(tables)),
        ("sheet", [table.sheet or "" for table in tables]),
        ("caption", [table.caption for table in tables]),
        ("corner", [_sex_in_corner(table, words) for table in tables]),
    ):
        distinct = list(dict.fromkeys(filter(None, labels)))
        are_names = len(distinct) > 1 and max(map(len, distinct)) < 50
        are_areas = are_names and are_places(distinct, home, words)
        for table, label in zip(tables, labels, strict=True):
            is_read = name == "sheet" or (name != "title" and len(distinct) > 1)
            role = label_role(label, words) if is_read else None
            is_country = name == "sheet" and len(label) > 3 and country_code(label)
            if name == "sheet" and (sex := _sex_of_sheet(label, distinct, words)):
                role, label = "sex", sex
            elif role in (None, "total") and (are_areas or is_country):
                role = "area" if label and not kinds_in(label, words) else None
            if role in {"year", "sex", "area", "residence"} - set(dict(table.spare.values())):
                table.spare[name] = role, label


def _sex_in_corner(table: Table, words: Vocabulary) -> str:
    names = table.layout.names.values() if table.layout else []
    return next((name for name in names if label_role(name, words) == "sex"), "")


def _sex_of_sheet(name: str, names: list[str], words: Vocabulary) -> str | None:
    """The last word of `Table 2 - Females`, and of `Persons` beside it."""
    last = re.search(r"[^\W\d_]{3,}$", name)
    sexes = [sex for sex in ("female", "male") if words.mentions(name, sex, shortest=3)]
    has_sexes = any(words.mentions(each, "female", shortest=3) for each in names)
    is_sex = last and has_sexes and len(sexes) < 2 and words.meaning(last[0], *sexes, "total")
    return last[0] if last and is_sex else None


def _differences(tables: list[Table]) -> list[str]:
    """The words in which the tables' titles differ."""
    titles = [" ".join(table.around.titles).split() for table in tables]
    start = shared_start(titles)
    end = shared_start([title[start:][::-1] for title in titles])
    return [" ".join(title[start : len(title) - end]).strip(" ,.:-–") for title in titles]
