"""A table with its figures, marks and notes."""

from dataclasses import dataclass
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from warehouse.outputs.yearbook.counts import Counts
from warehouse.outputs.yearbook.footnotes import footnotes
from warehouse.outputs.yearbook.layout import Column, Table
from warehouse.store.progress import year_ranges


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
    rows: list[Row]  # none if no figure can be printed
    method: str
    notes: list[str]
    has_hidden: bool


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
    with_figures = {row.area for row in rows if any(f.value is not None for f in row.figures)}
    hiding = {row.area for row in rows if any(figure.is_hidden for figure in row.figures)}
    rows = [row for row in rows if row.area in with_figures]
    if rows:
        # An area without figures keeps one line, lest it seem forgotten.
        rows += [
            Row(area, "All", False, [Figure(None, area in hiding)] * len(table.columns))
            for area in names.keys() - with_figures
        ]
        order = {area: place for place, area in enumerate(names)}
        rows.sort(key=lambda row: order[row.area])
    shown = sorted({record[1] for record in records} | {year}) if rows else [year]
    span = f"{shown[0]}–{year}" if len(shown) > 1 else str(year)
    notes = footnotes(connection, table, names, years, counts) if rows else []
    if table.needs and any(figure == Figure(None) for row in rows for figure in row.figures):
        notes.append(table.needs)
    return Filled(table, span, rows, _method(connection, table), notes, bool(hiding))


def _method(connection: DuckDBPyConnection, table: Table) -> str:
    [baselines] = connection.execute(
        "select mean_baseline_years, baseline_years from staging.stg_settings"
    ).fetchall()
    mean, trend = (year_ranges(years).replace("-", "–") for years in baselines)
    return table.method.format(mean_years=mean, trend_years=trend)
