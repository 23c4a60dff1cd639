"""Which format a file is in, by its content and never by its name."""

import re

import pyarrow as pa

from warehouse.sources.cells import Cells
from warehouse.sources.context import Context
from warehouse.sources.decoding import decode
from warehouse.sources.formats.delimited import read_delimited
from warehouse.sources.formats.eurostat_tsv import HEADING, read_eurostat_tsv
from warehouse.sources.formats.grid import Grid
from warehouse.sources.formats.hmd import find_hmd_headings, read_hmd
from warehouse.sources.formats.jsonstat import read_json
from warehouse.sources.formats.markup import read_markup
from warehouse.sources.formats.parquet import read_parquet
from warehouse.sources.formats.pcaxis import is_pcaxis, read_pcaxis
from warehouse.sources.formats.register import find_register_headings, read_register
from warehouse.sources.formats.workbook import read_workbook

_OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"7z\xbc\xaf": "a 7z archive",
    b"Rar!": "a RAR archive",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"SQLite format": "an SQLite database",
    b"version https://git-lfs": "a Git LFS pointer to a file that was not fetched",
}
_FORMATS = "Give the table as CSV, a workbook, PC-Axis, JSON-stat or Parquet."


def read_tables(data: bytes, context: Context) -> list[Grid | Cells]:
    for start, name in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise context.refusal(None, f"it is {name}, not a table.", _FORMATS)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return [_table(grid, context) for grid in read_workbook(data, context)]
    if data.startswith(b"PAR1"):
        return [_table(read_parquet(data, context), context)]
    if (
        data.isascii()
        and b"\0" not in data
        and b"\n" in data
        and HEADING.match(data[:4000].decode())
    ):
        cells = read_eurostat_tsv(data, context)
        pa.default_memory_pool().release_unused()  # or the texts stay resident beside the figures
        return [cells]
    declared = re.search(rb'CODEPAGE="([\w-]+)"', data[:4000])
    text = decode(data, context, declared[1].decode() if declared else None)
    head = text[:4000].lstrip()
    if not head and not text.strip():
        raise context.refusal(None, "the file is empty.", "Download or export it again.")
    if re.match(r"(?i)<(!doctype|html|head|body|\?xml|!--|table|div|meta|script|title|\w+:)", head):
        if grids := read_markup(text, context):
            return [_table(grid, context) for grid in grids]
        is_page = not head.startswith("<?xml") or "<html" in head.lower()
        raise context.refusal(
            "row 1",
            f"it is {'a web page (HTML)' if is_page else 'an XML document'}, not a table.",
            f"A download may have led to a login or error page. {_FORMATS}",
        )
    if re.match(r'\{|\[\s*[\[{"\]]', head):
        return list(read_json(text, context))
    if is_pcaxis(head):
        return [read_pcaxis(text, context)]
    if (heading := HEADING.search(text[:1000])) and "," in heading[1]:
        return [read_eurostat_tsv(text.encode(), context)]
    if (header := find_hmd_headings(text)) is not None:
        return [read_hmd(text, header, context)]
    return [_table(read_delimited(text, context), context)]


def _table(grid: Grid, context: Context) -> Grid | Cells:
    grid = grid.without_rules()
    header = find_register_headings(grid)
    return grid if header is None else read_register(grid, header, context)
