"""Streaming a Python model's inputs a few areas at a time, so that memory stays flat."""

import tempfile
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray

from warehouse.demography.life_table import AGES

BATCH_ROWS = 100_000
Tables = dict[str, pa.Table]


def _as_texts(relation: DuckDBPyRelation) -> str:
    """Its columns, with texts for the enums that a shard has as keys."""
    return ", ".join(
        f'"{name}"::varchar as "{name}"' if kind.id == "enum" else f'"{name}"'
        for name, kind in zip(relation.columns, relation.types, strict=True)
    )


def with_texts(relation: DuckDBPyRelation) -> DuckDBPyRelation:
    return relation.select(_as_texts(relation))


class _SortedStream:
    """One relation's rows in order of area, handed out up to a given area."""

    def __init__(self, connection: DuckDBPyConnection, relation: DuckDBPyRelation) -> None:
        # Its own cursor: any other query on a connection silently empties its open reader.
        self._cursor = connection.cursor()
        self._cursor.execute(
            f"select {_as_texts(relation)} from ({relation.sql_query()}) as keyed "
            "order by keyed.area"
        )
        self._reader = self._cursor.to_arrow_reader(BATCH_ROWS)
        self._waiting = self._reader.schema.empty_table()

    def take_through(self, area: str) -> pa.Table:
        while not len(self._waiting) or self._waiting["area"][-1].as_py() <= area:
            batch = next(iter(self._reader), None)
            if batch is None:
                break
            self._waiting = pa.concat_tables([self._waiting, pa.Table.from_batches([batch])])
        count = bisect_right(self._waiting["area"], area, key=lambda held: held.as_py())
        taken, self._waiting = self._waiting[:count], self._waiting[count:]
        return taken

    def close(self) -> None:
        self._cursor.close()


def _only(areas: pa.Array, rows: pa.Table) -> pa.Table:
    is_wanted = pc.is_in(rows["area"], areas)
    return rows if pc.all(is_wanted).as_py() else rows.filter(is_wanted)


def stream_areas(
    connection: DuckDBPyConnection, inputs: Mapping[str, DuckDBPyRelation], rows: int = 1
) -> Iterator[Tables]:
    """The rows of whole areas from every input, in no order within an area.

    The first input names the areas. Each step holds as many of them as make up `rows` rows of
    that input, so by default one.
    """
    leading = next(iter(inputs.values()))
    sizes = leading.aggregate("area, count(*)").order("area").fetchall()
    streams = {name: _SortedStream(connection, relation) for name, relation in inputs.items()}
    try:
        areas: list[str] = []
        held = 0
        for area, size in sizes:
            areas.append(area)
            held += size
            if held >= rows or area == sizes[-1][0]:
                step = {name: stream.take_through(area) for name, stream in streams.items()}
                wanted = pa.array(areas)
                yield {name: _only(wanted, table) for name, table in step.items()}
                areas, held = [], 0
    finally:
        for stream in streams.values():
            stream.close()


def _batches(results: Iterable[pa.Table], schema: pa.Schema) -> Iterator[pa.Table]:
    """Joined into long ones: DuckDB sets memory aside for each, however few rows it has."""
    waiting, held = [schema.empty_table()], 0
    for result in results:
        waiting.append(result.select(schema.names).cast(schema))
        held += len(result)
        if held >= BATCH_ROWS:
            yield pa.concat_tables(waiting).combine_chunks()
            del waiting[1:]
            held = 0
    yield pa.concat_tables(waiting).combine_chunks()


def collect(
    connection: DuckDBPyConnection, results: Iterable[pa.Table], schema: pa.Schema
) -> DuckDBPyRelation:
    """The results as a relation for a model to return, to be read once. They wait on disk."""
    [(spill_folder, keys)] = connection.execute(
        "select current_setting('temp_directory'), list(type_name) from duckdb_types() "
        "where schema_name = 'codes' and not internal"
    ).fetchall()
    file = tempfile.TemporaryFile(dir=Path(spill_folder).parent)  # noqa: SIM115
    options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
    with pa.ipc.new_stream(file, schema, options=options) as writer:
        for batch in _batches(results, schema):
            writer.write_table(batch)

    def read_back() -> Iterator[pa.RecordBatch]:
        with file:
            file.seek(0)
            yield from pa.ipc.open_stream(file)
        pa.default_memory_pool().release_unused()

    columns = (
        f'"{name}"::codes.{name} as {name}' if name in (keys or ()) else f'"{name}"'
        for name in schema.names
    )
    # As a bare stream, which DuckDB reads as it needs it. Arrow would read all of it ahead.
    rows = pa.RecordBatchReader.from_batches(schema, read_back()).__arrow_c_stream__()
    return connection.from_arrow(rows).select(", ".join(columns))


def map_areas(
    connection: DuckDBPyConnection,
    relation: DuckDBPyRelation,
    compute: Callable[[pa.Table], pa.Table],
    schema: pa.Schema,
    rows: int = BATCH_ROWS,
) -> DuckDBPyRelation:
    """`compute` over one input, for fits that take many areas at once."""
    steps = stream_areas(connection, {"rows": relation}, rows)
    return collect(connection, (compute(step["rows"]) for step in steps), schema)


class Schedules:
    """Long rows as arrays with a row for each combination of `keys` and a column for each age."""

    def __init__(self, rows: pa.Table, keys: Sequence[str]) -> None:
        combined = np.zeros(len(rows), np.int64)
        for key in keys:
            codes = rows[key].combine_chunks().dictionary_encode(null_encoding="encode")
            combined = combined * len(codes.dictionary) + codes.indices.to_numpy()
        _, first, schedules = np.unique(combined, return_index=True, return_inverse=True)
        self._rows, self._places = rows, (schedules, rows["age"].to_numpy())
        self.keys = rows.select(list(keys)).take(first)

    def __getitem__(self, column: str) -> NDArray[np.float64]:
        """Shaped (schedules, ages); NaN where the row or its value is missing."""
        values = np.full((len(self.keys), AGES), np.nan)
        values[self._places] = self._rows[column].cast(pa.float64()).to_numpy()
        return values
