"""One HTML file that works offline: the marts' figures, the charts' code and their library."""

import json
from datetime import UTC, datetime
from pathlib import Path
from string import Template
from typing import Any

from warehouse.outputs.files import replacing
from warehouse.outputs.report.figures import read_figures
from warehouse.sources.errors import InputError
from warehouse.store.catalogue import read_marts, require_areas
from warehouse.store.database import open_read_only

HERE = Path(__file__).parent
SCRIPTS = (
    "vendor/d3.min.js",
    "vendor/plot.umd.min.js",
    "figure.js",
    "past.js",
    "future.js",
    "page.js",
)
LICENCES = ("vendor/d3.LICENSE", "vendor/plot.LICENSE")
MOST_AREAS = 300


def _text(*names: str) -> str:
    return "\n".join((HERE / name).read_text(encoding="utf-8") for name in names)


def _data_element(name: str, value: Any) -> str:
    # With `<` escaped, no text of a user's can close the element or open a comment.
    text = json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def write_report(db: Path, out: Path, wanted: list[str]) -> int:
    """Write the report of the `wanted` areas, or of all; return how many it holds."""
    with open_read_only(db) as connection:
        read_marts(connection, db)
        require_areas(connection, db, wanted)
        names = dict(connection.execute("select area, name from areas order by area").fetchall())
        areas = list(dict.fromkeys(wanted)) or list(names)
        if not areas:
            raise InputError(db, None, "it has no areas", "Run `lexis build PATH` first.")
        if len(areas) > MOST_AREAS:
            cause = f"its {len(areas):,} areas are more than the {MOST_AREAS} that a report holds"
            raise InputError(db, None, cause, "Choose among them with --area, once for each.")
        figures = read_figures(connection, areas)
    # It opens on the first area asked for, or else on the one that has the most to show.
    first = wanted[0] if wanted else max(areas, key=lambda area: len(figures[area]))
    index = {"areas": [{"area": a, "name": names[a]} for a in areas], "first": areas.index(first)}
    # An element for each area, so that the browser parses only those that it shows.
    data = [_data_element(f"area-{n}", figures[area]) for n, area in enumerate(areas)]
    page = Template(_text("page.html")).substitute(
        style=_text("page.css"),
        data="\n".join([_data_element("index", index), *data]),
        scripts=f"/* D3 and Observable Plot:\n{_text(*LICENCES)}*/\n{_text(*SCRIPTS)}",
        today=f"{datetime.now(UTC):%Y-%m-%d}",
    )
    with replacing(out, db) as draft:
        draft.write_text(page, encoding="utf-8")
    return len(areas)
