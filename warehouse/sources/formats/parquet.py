"""Parquet, read as the table that its column names and cells make."""

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid
from warehouse.sources.unpacking import damaged


def read_parquet(data: bytes, context: Context) -> Grid:
    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(data))
        about = file.metadata
        context.check_cells(about.num_rows * about.num_columns)
        size = sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups))
        if size > context.limits.file_bytes:
            raise context.past_limit("file_bytes", f"it unpacks to {size:,} bytes")
        table = file.read()
        table.validate(full=True)
        columns = [
            pa.chunked_array([pa.array([name]), *_texts(column).chunks])
            for name, column in zip(table.column_names, table.columns, strict=True)
            if not name.startswith("__index_level") and not pa.types.is_nested(column.type)
        ]
    except (pa.ArrowException, OSError, ValueError):
        raise damaged(context, "Parquet file") from None
    if not columns:
        raise context.refusal(None, "it has no plain columns.", "Export a flat table.")
    grid = Grid.from_columns(columns, first_line=0)
    grid.decimal = "."
    return grid


def _texts(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_timestamp(column.type):
        column = pc.strftime(column, "%Y-%m-%d")
    return column.cast(pa.string()).fill_null("")
