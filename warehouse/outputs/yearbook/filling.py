"""A table with its figures, marks and notes."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from warehouse.outputs.yearbook.counts import INPUT_KINDS, Counts, Source
from warehouse.outputs.yearbook.layout import Column, Table
from warehouse.outputs.yearbook.tables import TABLES
from warehouse.store.progress import listed, year_ranges

OWN_CODES = {code for table in TABLES for code in table.note_codes}
# The notes on a derived table bear on whatever is made from the same counts.
DERIVED_KINDS = {"deaths": ("life_tables",), "population": ("areas",)}


class Figure(NamedTuple):
    value: float | None
    is_hidden: bool = False
    is_provisional: bool = False


class Row(NamedTuple):
    area: str
    label: str
    is_total: bool
    figures: list[Figure]


@dataclass(frozen=True)
class Filled:
    table: Table
    years: str
    rows: list[Row]  # none if no figure is known
    notes: list[str]  # without rows, what they need


def _figure(
    counts: Counts, column: Column, value: float | None, area: str, year: int, part: str
) -> Figure:
    if column.sql is None:
        own = column.sources[0]
        value = counts.values(own.kind, year).get(
            (area, own.sex, part if own.part == "row" else own.part)
        )
    if value is None:
        return Figure(None)
    if any(counts.is_hidden(source, area, year, part) for source in column.sources):
        return Figure(None, is_hidden=True)
    is_provisional = any(counts.is_provisional(source, area, year) for source in column.sources)
    return Figure(round(value, column.decimals) + 0, is_provisional=is_provisional)


def _notes(
    connection: DuckDBPyConnection,
    table: Table,
    names: dict[str, str],
    years: range,
    counts: Counts,
    only_lacks: bool,
) -> list[str]:
    sources = {source.kind for column in table.columns for source in column.sources}
    kinds = [
        kind for source in sources for kind in INPUT_KINDS[source] + DERIVED_KINDS.get(source, ())
    ]
    kinds += ["net_migration"] * any("net_migration" in (c.sql or "") for c in table.columns)
    found = connection.execute(
        """
        select area, year, severity, code, message from data_notes
        where area in (select unnest($areas)) and (year is null or year between $first and $last)
            and if(list_contains($own, code),
                list_contains($codes::varchar[], code), list_contains($kinds, kind))
        order by list_position(['error', 'warning', 'info'], severity), code, message, area
        """,
        {
            "areas": list(names), "first": years[0], "last": years[-1],
            "own": list(OWN_CODES), "codes": list(table.note_codes), "kinds": kinds,
        },
    ).fetchall()  # fmt: skip
    places: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for area, year, severity, code, message in found:
        if only_lacks and not code.startswith("no_"):
            continue
        in_years = product(sources, [year] if year else years)
        if not code.startswith("no_") and any(
            counts.is_hidden(Source(kind, "any"), area, own, None) for kind, own in in_years
        ):
            # A note may quote a count.
            message = re.sub(r"\d+([,.]\d+)*", "c", message)
        text = message if severity == "info" else f"{severity.capitalize()}: {message}"
        places[text][area] += [year] if year else []
    notes = []
    for text, by_area in places.items():
        where = [listed([names[area] for area in by_area], 8)] if len(names) > 1 else []
        when = year_ranges([year for own in by_area.values() for year in own]).replace("-", "–")
        scope = ", ".join([*where, *([when] if when else [])])
        notes.append(f"{text} ({scope})" if scope else text)
    return notes


def fill(
    connection: DuckDBPyConnection, table: Table, names: dict[str, str], year: int, counts: Counts
) -> Filled:
    years = range(year - table.years + 1, year + 1)
    figures = ", ".join(column.sql or "null" for column in table.columns)
    records = connection.execute(
        f"""
        select area, year, part, label, place < 0, {figures} from ({table.records})
        where year between $first and $last and area in (select unnest($areas))
        group by area, year, place, part, label order by area, place
        """,
        {"first": years[0], "last": year, "areas": list(names)},
    ).fetchall()
    rows = [
        Row(
            area,
            label,
            is_total,
            [
                _figure(counts, column, value, area, own_year, part)
                for column, value in zip(table.columns, values, strict=True)
            ],
        )
        for area, own_year, part, label, is_total, *values in records
    ]
    if all(figure == Figure(None) for row in rows for figure in row.figures):
        rows = []
    else:
        # An area without figures is printed as such, lest it seem forgotten.
        lacking = names.keys() - {row.area for row in rows}
        label = str(year) if table.years > 1 else "All"
        rows += [Row(area, label, False, [Figure(None)] * len(table.columns)) for area in lacking]
        order = {area: place for place, area in enumerate(names)}
        rows.sort(key=lambda row: order[row.area])
    shown = sorted({record[1] for record in records} | {year}) if rows else [year]
    span = f"{shown[0]}–{year}" if len(shown) > 1 else str(year)
    return Filled(
        table, span, rows, _notes(connection, table, names, years, counts, only_lacks=not rows)
    )
