"""Which form of table a grid holds."""

from typing import TypeAlias

import pyarrow as pa

from warehouse.sources.cells import Cells
from warehouse.sources.context import Context
from warehouse.sources.formats.cross_table import read_cross_tables
from warehouse.sources.formats.grid import Grid
from warehouse.sources.formats.listings import split_listings
from warehouse.sources.formats.long_table import data_rows, find_headings, read_long_table
from warehouse.sources.formats.register import find_register_headings, read_register

Table: TypeAlias = Cells | pa.Table  # labelled cells, or rows that are tidy already


def read_grid(grid: Grid, context: Context) -> list[Table]:
    """Nothing if the grid holds no figures, as a workbook's sheet of notes does not."""
    if grid.codes.shape[1] < 2:
        return []
    grid = grid.without_rules()
    if (header := find_register_headings(grid)) is not None:
        return [read_register(grid, header, context)]
    if (header := find_headings(grid, context)) is None:
        return list(read_cross_tables(grid, context))
    listings, rows = split_listings(grid, header, data_rows(grid, header, context), context)
    return [*listings, read_long_table(grid, header, rows, context)] if len(rows) else listings
