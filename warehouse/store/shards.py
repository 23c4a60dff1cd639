"""A shard: some areas' inputs in a DuckDB file of their own, for an ordinary dbt build.

Time and memory then grow in step with the areas. DuckDB spills joins and sorts to disk, but
slowly, and cannot spill lists at all.
"""

import math
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.store import tables
from warehouse.store.database import DEFAULT_DB, identifier, literal
from warehouse.store.stages import Relation

# A year of one area, observed or projected, at the peak of the most demanding model.
MEGABYTES_PER_YEAR = 0.08
# Each shard pays dbt's fixed cost, which fewer years than these would not repay. Memory may
# force the first; an idle core is worth the second.
FEWEST_YEARS = 1000
YEARS_WORTH_A_PROCESS = 5000
LEAST_MEGABYTES_OF_A_PROCESS = 500


def local_processes(settings: Settings) -> int:
    """How many shards this machine builds at once. They share `threads` and `memory_limit`."""
    by_memory = int(settings.memory_megabytes // LEAST_MEGABYTES_OF_A_PROCESS)
    return max(min(settings.threads or os.cpu_count() or 1, by_memory), 1)


def years_of_work(
    connection: DuckDBPyConnection, areas: Sequence[str], settings: Settings
) -> dict[str, int]:
    """For each area, the years that the models will hold of it."""
    # Without deaths by age, the years between counts are not estimated, and nothing is projected.
    loaded = dict(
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
    return {
        area: loaded.get(area, 1) if settings.areas is None or area in settings.areas else 1
        for area in areas
    }


def cut(years: dict[str, int], megabytes: float, at_once: int) -> list[list[str]]:
    """The areas in their order, in even shards that fit `megabytes` and keep `at_once` busy."""
    total = sum(years.values())
    count = math.ceil(total / max(megabytes / MEGABYTES_PER_YEAR, FEWEST_YEARS))
    if count > at_once:
        count = math.ceil(count / at_once) * at_once
    count = max(count, min(at_once, total // YEARS_WORTH_A_PROCESS))
    shards: dict[int, list[str]] = {}
    filled = 0
    for area, size in years.items():
        shards.setdefault(int((filled + size / 2) * count / total), []).append(area)
        filled += size
    return list(shards.values())


@contextmanager
def _attached(connection: DuckDBPyConnection, file: Path, options: str = "") -> Iterator[None]:
    connection.execute(f"attach {literal(file)} as shard (type duckdb{options})")
    yield
    connection.execute("detach shard")


def _is_among(areas: Sequence[str]) -> str:
    # Spelled out, so that DuckDB skips the blocks of other areas.
    return f"area in ({', '.join(map(literal, areas)) or 'null'})"


def write_shard(
    connection: DuckDBPyConnection, folder: Path, inputs: Sequence[Relation], areas: Sequence[str]
) -> Path:
    """Copy the areas' rows of `inputs`, and those of no area, to a new file in `folder`."""
    folder.mkdir(parents=True)
    with_area = tables.with_area(connection)
    with _attached(connection, folder / DEFAULT_DB):
        connection.begin()
        # For the hook that starts every run, in dbt_project.yml.
        connection.execute("create schema shard.build; create table shard.build.areas (area text)")
        for relation in inputs:
            name = identifier(relation.schema, relation.name)
            is_by_area = (relation.schema, relation.name) in with_area
            condition = f"{_is_among(areas)} or area is null" if is_by_area else "true"
            connection.execute(f"create schema if not exists shard.{identifier(relation.schema)}")
            connection.execute(f"create table shard.{name} as from {name} where {condition}")
        connection.commit()
    return folder / DEFAULT_DB


def merge_shard(
    connection: DuckDBPyConnection, file: Path, kept: Sequence[Relation], areas: Sequence[str]
) -> None:
    """Insert a built shard's rows into the warehouse, creating the tables that it lacks."""
    existing = tables.existing(connection)
    with _attached(connection, file, ", read_only"):
        with_area = tables.with_area(connection, "shard")
        connection.begin()
        for relation in kept:
            key = (relation.schema, relation.name)
            name = identifier(*key)
            if key not in existing:
                connection.execute(f"create schema if not exists {identifier(relation.schema)}")
                connection.execute(f"create table {name} as from shard.{name} limit 0")
                tables.describe(connection, relation)
            # A table without areas is the same in every shard.
            if key in with_area or key not in existing:
                condition = _is_among(areas) if key in with_area else "true"
                connection.execute(f"insert into {name} from shard.{name} where {condition}")
        connection.commit()
