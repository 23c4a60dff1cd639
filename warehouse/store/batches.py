"""Sharing many areas among several runs of dbt, so that time and memory grow in step with them.

DuckDB spills joins and sorts to disk, but slowly, and cannot spill lists at all.
"""

from collections.abc import Sequence

from duckdb import DuckDBPyConnection

from warehouse.settings import Settings

# A year of one area, observed or projected, at the peak of the most demanding model.
MEGABYTES_PER_YEAR = 0.08
# Each run has a fixed cost, which fewer years than these would not repay.
FEWEST_YEARS = 1000


def split_into_batches(
    connection: DuckDBPyConnection, areas: Sequence[str], settings: Settings
) -> list[list[str]]:
    """The areas in their order, in as few batches as fit `memory_limit`."""
    # Without deaths by age, the years between counts are not estimated, and nothing is projected.
    area_years = dict(
        connection.execute(
            """
            select area, if(
                bool_or(kind = 'deaths'),
                (max(year) - min(year) + 1) * $series + $projected,
                count(distinct year) * $series
            )
            from raw.current_contents
            where kind in ('population', 'deaths') and figures > 3
            group by area
            """,
            {
                "series": 2 + len(settings.backtest.origins),
                "projected": len(settings.scenarios) * settings.forecast.horizon,
            },
        ).fetchall()
    )
    room = max(settings.memory_megabytes / MEGABYTES_PER_YEAR, FEWEST_YEARS)
    batches: list[list[str]] = []
    filled = room
    for area in areas:
        years = area_years.get(area, 1) if settings.areas is None or area in settings.areas else 1
        if filled + years > room:
            batches.append([])
            filled = 0
        batches[-1].append(area)
        filled += years
    return batches
