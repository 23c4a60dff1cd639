"""A shard: some areas' inputs in a DuckDB database of their own, for an ordinary dbt build.

Time and memory then grow in step with the areas. The database is in memory, and spills to disk
under its limit: most of its tables are thrown away, and are not worth compressing. Tables go in and
come out as Arrow files, in the shard's folder.
"""

import math
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.store import codes, tables
from warehouse.store.database import DEFAULT_DB, identifier, literal
from warehouse.store.dbt_runner import Dbt
from warehouse.store.spent_tables import SpentTables
from warehouse.store.stages import Relation

# A year of one area, observed or projected, at the peak of the most demanding model.
MEGABYTES_PER_YEAR = 0.06
# Each shard pays dbt's fixed cost, which fewer years than these would not repay. Memory may
# force the first; an idle core is worth the second.
FEWEST_YEARS = 1000
YEARS_WORTH_A_PROCESS = 5000
LEAST_MEGABYTES_OF_A_PROCESS = 500
ROWS_AT_ONCE = 122_880
INPUTS, RESULTS = "inputs", "results"

Table = tuple[str, str]  # schema and name


def local_processes(settings: Settings) -> int:
    """How many shards this machine builds at once. They share `threads` and `memory_limit`."""
    by_memory = int(settings.memory_megabytes // LEAST_MEGABYTES_OF_A_PROCESS)
    return max(min(settings.cores, by_memory), 1)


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


def file_of(folder: Path, table: Table) -> Path:
    return folder / ".".join([*table, "arrow"])


@contextmanager
def writing(folder: Path, table: Table, schema: pa.Schema) -> Iterator[pa.RecordBatchStreamWriter]:
    folder.mkdir(parents=True, exist_ok=True)
    options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
    with (
        file_of(folder, table).open("wb") as file,
        pa.ipc.new_stream(file, schema, options=options) as writer,
    ):
        yield writer


def _write(connection: DuckDBPyConnection, folder: Path, conditions: Mapping[Table, str]) -> None:
    """Each table's rows that meet its condition."""
    kinds = tables.existing(connection)
    for table, condition in conditions.items():
        chosen = connection.sql(f"from {identifier(*table)} where {condition}")
        chosen = codes.without_nested_enums(chosen)
        if kinds[table] == "view":
            # Held whole, for the reason given in `safe_to_stream`.
            rows = chosen.to_arrow_table(ROWS_AT_ONCE).to_reader()
        else:
            rows = chosen.to_arrow_reader(ROWS_AT_ONCE)
        with writing(folder, table, rows.schema) as writer:
            for batch in rows:
                writer.write_batch(batch)


def _read(connection: DuckDBPyConnection, statement: str, file: Path) -> None:
    """Run the statement on the file's rows, which it knows as `arriving`."""
    with pa.OSFile(str(file)) as source:
        # As a bare stream, which DuckDB reads as it needs it. Arrow would read all of it ahead.
        connection.register("arriving", pa.ipc.open_stream(source).__arrow_c_stream__())
        connection.execute(statement)
        connection.unregister("arriving")


def _columns(file: Path) -> list[str]:
    with pa.OSFile(str(file)) as source:
        return list(pa.ipc.open_stream(source).schema.names)


def write_shard(
    connection: DuckDBPyConnection, folder: Path, inputs: Sequence[Relation], areas: Sequence[str]
) -> Path:
    """Copy the areas' rows of `inputs`, and those of no area, to a new folder."""
    with_area = tables.with_area(connection)
    # Spelled out, so that DuckDB skips the blocks of other areas.
    is_wanted = f"area in ({', '.join(map(literal, areas)) or 'null'}) or area is null"
    conditions = {each.table: is_wanted if each.table in with_area else "true" for each in inputs}
    _write(connection, folder / INPUTS, conditions)
    return folder


@contextmanager
def built(
    dbt: Dbt, folder: Path, selection: Sequence[str], kept: Sequence[Table] | None = None
) -> Iterator[DuckDBPyConnection]:
    """The shard's database, once dbt has run in it, with the `kept` tables or else all."""
    # dbt takes the catalogue's name from the end of the path.
    path = f":memory:/{uuid.uuid4().hex}/{DEFAULT_DB.stem}"
    with duckdb.connect(path, config=dbt.connection_config) as connection:
        connection.execute(f"alter database memory set alias to {DEFAULT_DB.stem}")
        connection.execute(f"use {DEFAULT_DB.stem}")
        connection.execute(f"set temp_directory = {literal(folder / 'spilled')}")
        for file in sorted((folder / INPUTS).iterdir()):
            schema, name = file.stem.split(".")
            connection.execute(f"create schema if not exists {identifier(schema)}")
            _read(connection, f"create table {identifier(schema, name)} as from arriving", file)
        codes.encode_keys(connection)
        # For the hook that starts every run, in dbt_project.yml.
        connection.execute("create schema build; create table build.areas (area text)")
        after = None if kept is None else SpentTables(connection, dbt.manifest, kept).after
        dbt.build(*selection, db=path, after=after)
        yield connection


def build_shard(dbt: Dbt, folder: Path, selection: Sequence[str], kept: Sequence[Table]) -> None:
    """Build the shard, and leave its `kept` tables in its folder."""
    with built(dbt, folder, selection, kept) as connection:
        _write(connection, folder / RESULTS, dict.fromkeys(kept, "true"))


def merge_shard(connection: DuckDBPyConnection, folder: Path, kept: Sequence[Relation]) -> None:
    """Insert a built shard's rows into the warehouse, creating the tables that it lacks."""
    existing, with_area = tables.existing(connection), tables.with_area(connection)
    # Each block of rows is written as it comes, and not held with four others.
    connection.execute("set write_buffer_row_group_count = 1")
    connection.begin()
    for relation in kept:
        table = (relation.schema, relation.name)
        name, file = identifier(*table), file_of(folder / RESULTS, table)
        rows = "from arriving"
        # The series of earlier years are no areas of the warehouse.
        if relation.schema != "main" and "area" in _columns(file):
            rows += " semi join staging.stg_areas using (area)"
        if table not in existing:
            connection.execute(f"create schema if not exists {identifier(relation.schema)}")
            _read(connection, f"create table {name} as {rows}", file)
            tables.describe(connection, relation)
        # A table without areas is the same in every shard.
        elif table in with_area:
            _read(connection, f"insert into {name} {rows}", file)
    connection.commit()
