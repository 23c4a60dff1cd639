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
    observed = dict(
        connection.execute(
            "select area, max(year) - min(year) + 1 from raw.current_contents "
            "where kind in ('population', 'deaths') and figures > 10 group by area"
        ).fetchall()
    )
    series = 2 + len(settings.backtest.origins)
    projected = len(settings.scenarios) * settings.forecast.horizon
    room = max(settings.memory_megabytes / MEGABYTES_PER_YEAR, FEWEST_YEARS)
    batches: list[list[str]] = []
    filled = room
    for area in areas:
        is_built = area in observed and (settings.areas is None or area in settings.areas)
        years = observed[area] * series + projected * (observed[area] > 1) if is_built else 1
        if filled + years > room:
            batches.append([])
            filled = 0
        batches[-1].append(area)
        filled += years
    return batches
