"""The two kinds that are listed row by row and have no totals: areas and cohort accounts."""

from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa

from warehouse.sources.applying.spans import span_of
from warehouse.sources.arrays import Codes
from warehouse.sources.cells import Dimension
from warehouse.sources.context import Context
from warehouse.sources.facts import OPEN, SEXES, UNKNOWN
from warehouse.sources.formats.grid import Grid
from warehouse.sources.text import plain
from warehouse.sources.tidy import TIDY_SCHEMA
from warehouse.sources.words.ages import read_ages
from warehouse.sources.words.countries import area_code, country_code
from warehouse.sources.words.headings import heading_role
from warehouse.sources.words.periods import read_year
from warehouse.sources.words.vocabulary import Vocabulary

_AREA_COLUMNS = {"area", "name", "parent", "first_year", "last_year", "successor"}
_MOST_TITLE_ROWS = 10


def split_listings(grid: Grid, context: Context, words: Vocabulary) -> tuple[list[pa.Table], Grid]:
    """The tidy rows of areas and cohort accounts, and the grid without them."""
    for header in range(min(len(grid.codes), _MOST_TITLE_ROWS)):
        if grid.is_number[grid.codes[header]].any():
            break
        columns = {
            heading_role(text, words) or plain(text).replace(" ", "_"): column
            for column, text in enumerate(grid.row(header))
            if text
        }
        is_listed = {"area", "name"} <= set(columns) <= _AREA_COLUMNS
        is_account = "earlier_death_probability" in columns or {"start_year", "end_year"} <= set(
            columns
        )
        if (
            is_listed
            or ("area" in columns and ("kind" in columns or is_account))
            or (is_account and "births" in columns)
        ):
            break
    else:
        return [], grid
    if grid.is_number[grid.codes[header]].any():
        return [], grid
    body = grid.codes[header + 1 :]
    is_row = (np.count_nonzero(body, axis=1) > 1) & (body != grid.codes[header]).any(axis=1)
    rows = (
        np.flatnonzero(is_row | (is_listed and ~grid.matching("^#|.{60}")[body[:, 0]])) + header + 1
    )
    if "kind" in columns:
        kinds = grid.dimension("kind", grid.codes[rows, columns["kind"]])
        kinds = kinds.relabel([plain(label).replace(" ", "_") for label in kinds.labels])
    else:
        kinds = Dimension.constant("kind", "areas" if is_listed else "cohort_accounts", len(rows))
    tables = []
    rest = np.ones(len(grid.codes), dtype=bool)
    for kind, read in (("areas", _areas), ("cohort_accounts", _accounts)):
        if kind in kinds.labels:
            own = rows[kinds.codes == kinds.labels.index(kind)]
            grid.check_lengths(own, max(columns.values()) + 1, context)
            listed = read(_Listing(grid, own, columns, context, words))
            tables.append(
                pa.Table.from_pylist([row | {"kind": kind} for row in listed], TIDY_SCHEMA)
            )
            rest[own] = False
    return tables, grid if rest.all() else grid.within(rest)


class _Listing:
    def __init__(
        self, grid: Grid, rows: Codes, columns: dict[str, int], context: Context, words: Vocabulary
    ) -> None:
        self.words = words
        self.grid, self.rows, self.columns, self.context = grid, rows, columns, context

    def column(self, *names: str) -> int:
        for name in names:
            if name in self.columns:
                return self.columns[name]
        raise self.context.refusal(None, f"no column is headed {names[0]}.", "Add it.")

    def dimension(self, *names: str) -> Dimension:
        dimension = self.grid.dimension(names[0], self.grid.codes[self.rows, self.column(*names)])
        dimension.role = names[0]
        return dimension

    def texts(self, *names: str) -> list[str]:
        if not any(name in self.columns for name in names):
            return [""] * len(self.rows)
        dimension = self.dimension(*names)
        return [dimension.labels[code] for code in dimension.codes]

    def refusal(self, position: int, cause: str) -> Exception:
        return self.context.refusal(self.grid.place(self.rows[position]), cause, "Correct the row.")


def _areas(listing: _Listing) -> list[dict[str, Any]]:
    areas, names, parents = map(listing.texts, ("area", "name", "parent"))
    # Under a parent, a code such as PER is a region's own and no country.
    code = {
        area: area if parent and country_code(area) else area_code(area)
        for area, parent in zip(areas, parents, strict=True)
    }
    firsts, lasts, successors = map(listing.texts, ("first_year", "last_year", "successor"))
    listed: dict[str, dict[str, Any]] = {}
    for position, (area, name, parent) in enumerate(zip(areas, names, parents, strict=True)):
        if not area:
            raise listing.refusal(position, "the area is empty.")
        above = code.get(parent, area_code(parent)) or None
        first, last = (read_year(years[position]) for years in (firsts, lasts))
        if (firsts[position] and not first) or (lasts[position] and not last):
            raise listing.refusal(position, "first_year and last_year must be years, or empty.")
        if first and last and last < first:
            raise listing.refusal(position, "last_year is before first_year.")
        successor = code.get(successors[position], area_code(successors[position])) or None
        if successor == code[area]:
            raise listing.refusal(position, f"{area} is its own successor.")
        row: dict[str, Any] = {"area": code[area], "name": name or None, "parent": above}
        row |= {"first_year": first, "last_year": last, "successor": successor}
        if listed.setdefault(code[area], row) != row:
            raise listing.refusal(position, f"{area} is listed twice, with two names or parents.")
        while above in listed:
            if above == code[area]:
                raise listing.refusal(position, f"{area} is among its own parents.")
            above = listed[above]["parent"]
    return [listed[area] for area in sorted(listed)]


def _accounts(listing: _Listing) -> list[dict[str, Any]]:
    grid, context = listing.grid, listing.context
    named = [("deaths", "value"), ("births",), ("earlier_death_probability",)]
    counted = [listing.column(*names) for names in named]
    mark = grid.decimal_mark(listing.rows, counted, context)
    values, flags = grid.figures(listing.rows, counted, mark, context.entry.blank)
    figures = values.reshape(-1, 3)
    sexes = [listing.words.meaning(text or "total", *SEXES) for text in listing.texts("sex")]
    ages = listing.dimension("age")
    read = read_ages(ages.labels, listing.words)
    spans = [read[code] for code in ages.codes]
    if "age_width" in listing.columns:
        spans = [
            span
            and (
                span_of(f"{span[0] // 2}+")
                if not width
                else (span[0], span[0] + 2 * int(float(width)))
            )
            for span, width in zip(spans, listing.texts("age_width"), strict=True)
        ]
    areas, marks = listing.texts("area"), listing.texts("flag")
    starts, ends = listing.texts("start_year", "year"), listing.texts("end_year")
    listed: dict[tuple[Any, ...], tuple[int, dict[str, Any]]] = {}
    for position, (deaths, births, probability) in enumerate(figures):
        area = areas[position] or context.entry.area or context.area
        first, last = read_year(starts[position]), read_year(ends[position])
        start, end = spans[position] or UNKNOWN
        if not sexes[position] or np.isinf(figures[position]).any():
            raise listing.refusal(position, "the sex is not known, or a figure is not a number.")
        if not area:
            raise listing.refusal(position, "the area is empty.")
        if not first or not last or last <= first:
            raise listing.refusal(position, "start_year and end_year must be years, in order.")
        if deaths < 0 or births < 0 or probability < 0 or probability > 1:
            raise listing.refusal(position, "a figure is negative, or a probability above 1.")
        if start <= UNKNOWN[0]:
            raise listing.refusal(position, "a cohort account needs a known age group.")
        row = {
            "area": area_code(area),
            "year": first,
            "end_year": last,
            "sex": sexes[position],
            "age": start // 2,
            "age_width": None if end == OPEN else (end - start) // 2,
            "flag": marks[position] or flags.label(3 * position) or None,
        }
        names = ("value", "births", "earlier_death_probability")
        row |= {
            n: None if np.isnan(x) else x for n, x in zip(names, figures[position], strict=True)
        }
        key = (row["area"], first, last, row["sex"], start, end)
        if listed.setdefault(key, (position, row))[1] != row:
            raise listing.refusal(position, "the same key is given twice with two values.")
    split = {key[:3] for key in listed if key[3] != "total"}
    keys = sorted(key for key in listed if key[3] != "total" or key[:3] not in split)
    grouped = {key[:4] for key in keys if key[4:] != (0, OPEN)}
    keys = [key for key in keys if key[4:] != (0, OPEN) or key[:4] not in grouped]
    for one, other in pairwise(keys):
        if one[:4] == other[:4] and one[5] > other[4]:
            raise listing.refusal(listed[other][0], "the age group overlaps another.")
    return [listed[key][1] for key in keys]
