"""One year's figures as a workbook, laid out as a statistical office prints them."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import duckdb

from warehouse.outputs.files import replacing
from warehouse.outputs.yearbook.counts import Counts, lineage
from warehouse.outputs.yearbook.filling import fill
from warehouse.outputs.yearbook.tables import TABLES
from warehouse.outputs.yearbook.workbook import write_workbook
from warehouse.sources.errors import InputError
from warehouse.store.catalogue import read_marts, require_areas
from warehouse.store.database import open_read_only
from warehouse.store.progress import year_ranges

# A sheet has 1,048,576 rows, and an area takes up to 54 of them.
MOST_AREAS = 19_000


def _names(connection: duckdb.DuckDBPyConnection, wanted: Sequence[str]) -> dict[str, str]:
    """Each area after its parent. A name that several share gets its code."""
    areas = connection.execute("select area, name, parent from areas").fetchall()
    parents = {area: parent for area, _, parent in areas}
    names = {area: name for area, name, _ in areas if not wanted or area in wanted}
    uses = Counter(names.values())
    return {
        area: names[area] if uses[names[area]] == 1 else f"{names[area]} ({area})"
        for area in sorted(names, key=lambda area: lineage(area, parents)[::-1])
    }


def _require_year(
    connection: duckdb.DuckDBPyConnection, db: Path, areas: list[str], year: int
) -> None:
    [(years,)] = connection.execute(
        "select list(distinct year) from (select area, year from yearly_indicators "
        "union all select area, year from excess_mortality) "
        "where area in (select unnest(?::varchar[]))",
        [areas],
    ).fetchall()
    if year not in (years or []):
        remedy = (
            f"It has {year_ranges(years)}." if years else "`lexis status` shows what is loaded."
        )
        raise InputError(db, None, f"it has no figures of {year} for these areas", remedy)


def write_yearbook(
    db: Path, out: Path, year: int, areas: Sequence[str] = (), least: int | None = None
) -> int:
    """Write the workbook, hiding counts under `least`; return the number of its tables."""
    with open_read_only(db) as connection:
        if "excess_mortality" not in {mart.name for mart in read_marts(connection, db)}:
            raise InputError(db, None, "an earlier release built it", "Run `lexis build` first.")
        require_areas(connection, db, list(areas))
        names = _names(connection, areas)
        if len(names) > MOST_AREAS:
            raise InputError(
                db, None, f"a sheet holds {MOST_AREAS:,} areas", "Choose some with --area."
            )
        _require_year(connection, db, list(names), year)
        counts = Counts(connection, list(names), least)
        tables = [
            fill(connection, table, names, year, counts)
            for table in TABLES
            if table.can_suppress or not least
        ]
    with replacing(out, db) as draft, draft.open("wb") as file:
        return write_workbook(file, year, names, tables, least)
