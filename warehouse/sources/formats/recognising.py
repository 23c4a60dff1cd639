"""Which format a file is in, by its content and never by its name."""

import re

from warehouse.sources.context import Context
from warehouse.sources.decoding import decode
from warehouse.sources.formats.delimited import read_delimited
from warehouse.sources.formats.hmd import find_hmd_headings, read_hmd
from warehouse.sources.formats.tables import Table, read_grid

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


def read_tables(data: bytes, context: Context) -> list[Table]:
    for start, name in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise context.refusal(None, f"it is {name}, not a table.", _FORMATS)
    text = decode(data, context)
    head = text[:4000].lstrip()
    if not head and not text.strip():
        raise context.refusal(None, "the file is empty.", "Download or export it again.")
    if re.match(r"(?i)<(!doctype|html|head|body|\?xml|!--|table|div|meta|script|title|\w+:)", head):
        is_page = not head.startswith("<?xml") or "<html" in head.lower()
        raise context.refusal(
            "row 1",
            f"it is {'a web page (HTML)' if is_page else 'an XML document'}, not a table.",
            f"A download may have led to a login or error page. {_FORMATS}",
        )
    if (header := find_hmd_headings(text)) is not None:
        return [read_hmd(text, header, context)]
    return read_grid(read_delimited(text, context), context)
