"""A Python model's results on their way into DuckDB."""

import duckdb
import pyarrow as pa

from warehouse.bridge.areas import collect
from warehouse.bridge.forecasts import SCHEMA


def test_thousands_of_areas_with_one_note_each_fit_in_little_memory():
    notes = (pa.Table.from_pylist([{"year": number}], SCHEMA) for number in range(3000))
    with duckdb.connect(config={"memory_limit": "100MB", "threads": 2}) as connection:
        assert collect(connection, notes, SCHEMA).sum("year").fetchall() == [(2999 * 3000 // 2,)]
