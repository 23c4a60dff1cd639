"""Errors and warnings in a few lines, one for each code."""

import textwrap

from duckdb import DuckDBPyConnection

from warehouse.store.progress import listed, year_ranges

# These doubt a figure that is published. Most others explain why one is NULL.
_FIRST = [
    "similar_areas",
    "unusual_year",
    "population_break",
    "series_break",
    "parts_disagree",
    "parts_lacking",
    "births_disagree",
    "detail_lost",
    "open_rate",
    "sex_ratio_at_birth",
    "reading",
]


def grouped_notes(connection: DuckDBPyConnection, notes: str, most: int = 14) -> list[str]:
    """`notes` is SQL for a table like data_notes. Each code is shown by its latest note."""
    groups = connection.execute(
        f"""
        select severity, code, list(distinct area order by area), list(distinct year),
            max((coalesce(year, 0), area, message))
        from {notes} where severity <> 'info'
        group by severity, code
        order by severity, list_position(?, code), count(distinct area), code
        """,
        [_FIRST],
    ).fetchall()
    lines = []
    for severity, code, areas, years, (_, example, message) in groups[:most]:
        span = textwrap.shorten(year_ranges(years), 24, placeholder=" ...")
        where = listed(areas, 3) + f" ({span})" * bool(span)
        line = f"{severity} {code}: {where}. {f'{example}: ' * (len(areas) > 1)}{message}"
        width = 260 if severity == "error" else 170
        lines.append("  " + textwrap.shorten(line, width, placeholder=" ..."))
    if rest := [code for _, code, *_ in groups[most:]]:
        lines += textwrap.wrap(
            ", ".join(rest), 110, initial_indent="  also ", subsequent_indent="    "
        )
    return lines
