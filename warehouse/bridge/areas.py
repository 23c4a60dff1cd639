"""Streaming a Python model's inputs a few areas at a time, so that memory stays flat."""

import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray

from warehouse.demography.life_table import AGES

BATCH_ROWS = 200_000
Tables = dict[str, pa.Table]


class _SortedStream:
    """One relation's rows in order of area, handed out up to a given area."""

    def __init__(self, connection: DuckDBPyConnection, relation: DuckDBPyRelation) -> None:
        # Its own cursor: any other query on a connection silently empties its open reader.
        self._cursor = connection.cursor()
        self._cursor.execute(f"select * from ({relation.sql_query()}) order by area")
        self._reader = self._cursor.to_arrow_reader(BATCH_ROWS)
        self._waiting = self._reader.schema.empty_table()

    def take_through(self, area: str) -> pa.Table:
        while not len(self._waiting) or self._waiting["area"][-1].as_py() <= area:
            batch = next(iter(self._reader), None)
            if batch is None:
                break
            self._waiting = pa.concat_tables([self._waiting, pa.Table.from_batches([batch])])
        count = pc.sum(pc.less_equal(self._waiting["area"], area), min_count=0).as_py()
        taken, self._waiting = self._waiting[:count], self._waiting[count:]
        return taken

    def close(self) -> None:
        self._cursor.close()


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
                yield {name: t.filter(pc.is_in(t["area"], wanted)) for name, t in step.items()}
                areas, held = [], 0
    finally:
        for stream in streams.values():
            stream.close()


def collect(
    connection: DuckDBPyConnection, results: Iterable[pa.Table], schema: pa.Schema
) -> DuckDBPyRelation:
    """The results as one relation for a model to return, written to DuckDB as they come."""
    name = f"collected_{uuid.uuid4().hex}"
    waiting = [schema.empty_table()]

    def write(statement: str) -> None:
        # DuckDB sets memory aside for each chunk, however few rows it has.
        connection.register(f"{name}_rows", pa.concat_tables(waiting).combine_chunks())
        connection.execute(f"{statement} from {name}_rows")
        connection.unregister(f"{name}_rows")
        del waiting[1:]

    write(f"create temporary table {name} as")
    held = 0
    for result in results:
        waiting.append(result.select(schema.names).cast(schema))
        held += len(result)
        if held >= BATCH_ROWS:
            write(f"insert into {name}")
            held = 0
    write(f"insert into {name}")
    return connection.table(name)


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
