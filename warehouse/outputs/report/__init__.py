"""One HTML file that works offline: the marts' figures, the charts' code and their library."""

import json
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from string import Template
from typing import Any

from duckdb import DuckDBPyConnection

from warehouse.outputs.files import replacing
from warehouse.outputs.report.figures import (
    BRIEF_TABLES,
    TABLES,
    YEARBOOK,
    read_figures,
    read_rankings,
)
from warehouse.outputs.report.outlines import read_outlines
from warehouse.sources.errors import InputError
from warehouse.store.catalogue import read_bi_views, read_marts, require_areas
from warehouse.store.database import open_read_only

HERE = Path(__file__).parent
SCRIPTS = (
    "vendor/d3.min.js",
    "vendor/plot.umd.min.js",
    "figure.js",
    "past.js",
    "future.js",
    "yearbook.js",
    "regions.js",
    "page.js",
)
LICENCES = ("vendor/d3.LICENSE", "vendor/plot.LICENSE")
# With more areas than the first number, all but the second are shown in brief.
MOST_IN_FULL = 300
LARGEST_IN_FULL = 100


def _text(*names: str) -> str:
    return "\n".join((HERE / name).read_text(encoding="utf-8") for name in names)


def _data_element(name: str, value: Any) -> str:
    # With `<` escaped, no text of a user's can close the element or open a comment.
    text = json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def _in_full(connection: DuckDBPyConnection, areas: list[str]) -> list[str]:
    if len(areas) <= MOST_IN_FULL:
        return areas
    largest = connection.execute(
        "select area from yearly_indicators where area in (select unnest(?)) "
        "group by area order by arg_max(population, year) desc nulls last, area limit ?",
        [areas, LARGEST_IN_FULL],
    )
    return [area for (area,) in largest.fetchall()]


def write_report(
    db: Path,
    out: Path,
    wanted: list[str],
    geojson: Path | None = None,
    tell: Callable[[str], None] = print,
) -> int:
    """Write the report of the `wanted` areas, or of all; return how many it holds."""
    with open_read_only(db) as connection:
        marts = {mart.name for mart in read_marts(connection, db)}
        require_areas(connection, db, wanted)
        # A warehouse of an earlier release lacks these until it is built again.
        tables = TABLES | (YEARBOOK if "standardised_rates" in marts else {})
        has_rankings = bool(read_bi_views(connection))
        rows = connection.execute("select area, name, parent from areas order by area").fetchall()
        names = {area: name for area, name, _ in rows}
        parents = {area: parent for area, _, parent in rows}
        areas = list(dict.fromkeys(wanted)) or list(names)
        if not areas:
            raise InputError(db, None, "it has no areas", "Run `lexis build PATH` first.")
        outlines = read_outlines(geojson, names, set(areas), tell) if geojson else []
        figures = read_figures(connection, _in_full(connection, areas), tables)
        brief = read_figures(connection, [a for a in areas if a not in figures], BRIEF_TABLES)
        errors = dict(
            connection.execute(
                "select area, list(distinct year) from data_notes where severity = 'error' "
                "group by area"
            ).fetchall()
        )
        rankings = read_rankings(connection, areas) if has_rankings else {}
    if brief:
        tell(f"The {len(figures):,} largest areas are shown in full, and the others in brief.")
    figures |= brief
    # It opens on the first area asked for, or else on the top one that has the most to show.
    tops = [area for area in areas if parents[area] not in figures] or areas
    first = wanted[0] if wanted else max(tops, key=lambda area: len(figures[area]))
    entries = [
        {"area": a, "name": names[a], "parent": parents[a], "number": n, "is_brief": a in brief}
        | {"error_years": errors.get(a, [])}
        for n, a in enumerate(areas)
    ]
    index = {"areas": entries, "first": areas.index(first), "tables": [*TABLES, *YEARBOOK]}
    # An element for each area, so that the browser parses only those that it shows.
    data = [_data_element(f"area-{n}", figures[area]) for n, area in enumerate(areas)]
    data += [_data_element(f"ranked-{name}", ranking) for name, ranking in rankings.items()]
    data.append(_data_element("outlines", outlines))
    page = Template(_text("page.html")).substitute(
        style=_text("page.css"),
        data="\n".join([_data_element("index", index), *data]),
        scripts=f"/* D3 and Observable Plot:\n{_text(*LICENCES)}*/\n{_text(*SCRIPTS)}",
        today=f"{datetime.now(UTC):%Y-%m-%d}",
    )
    with replacing(out, db) as draft:
        draft.write_text(page, encoding="utf-8")
    return len(areas)
