"""Workbooks: xlsx, xls and ods."""

import io
import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime
from typing import Any
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from warehouse.sources.context import Context, quoted
from warehouse.sources.formats.grid import Grid, column_number
from warehouse.sources.unpacking import damaged, member_chunks, open_zip


def read_workbook(data: bytes, context: Context) -> list[Grid]:
    if data.startswith(b"PK"):
        _check_ranges(data, context)
    grids = []
    for name, is_hidden, rows in _sheets(data, context):
        texts = ((line, list(map(_text, row))) for line, row in enumerate(rows, 1))
        grid = Grid.from_rows(
            (each for each in texts if each[0] > context.entry.skip_rows), context
        )
        grid.sheet, grid.lengths, grid.is_hidden = name, None, is_hidden
        grids.append(grid)
    return grids


def _sheets(data: bytes, context: Context) -> list[tuple[str, bool, list[list[Any]]]]:
    wanted = context.entry.sheets
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        listed = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        sheets = [
            (
                each.name,
                each.visible != SheetVisibleEnum.Visible and not wanted,
                book.get_sheet_by_name(each.name).to_python(False),
            )
            for each in listed
            if not wanted or each.name in wanted
        ]
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # the library's panics are no Exception
        raise damaged(context, "workbook") from None
    names = [each.name for each in listed]
    if absent := [name for name in wanted or [] if name not in names]:
        raise context.refusal(
            None, f"it has no sheet {quoted(absent)}.", f"It has {quoted(names, 20)}."
        )
    return sheets


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # The exponent tells the reader of figures that this point is a decimal point.
        text = f"{cell:.15g}"
        return f"{text}e0" if "." in text and "e" not in text else text
    if isinstance(cell, datetime):
        return cell.date().isoformat()
    return unicodedata.normalize("NFC", str(cell))


def _check_ranges(data: bytes, context: Context) -> None:
    """One far cell makes the library fill the whole range, so it is measured in the XML first."""
    archive = open_zip(data, context)
    for name in archive.namelist():
        chunks = member_chunks(archive, name, context)
        if name.startswith("xl/worksheets/"):
            context.check_cells(_xlsx_range(chunks), name)
        elif name == "content.xml":
            try:
                context.check_cells(_ods_range(chunks), name)
            except (expat.ExpatError, ValueError, LookupError):
                raise damaged(context, "workbook") from None


def _xlsx_range(chunks: Iterable[bytes]) -> int:
    """Up to the last value: a cell that is only formatted is an empty element."""
    rows = columns = 0
    tail = b""
    for chunk in chunks:
        text, tail = tail + chunk, chunk[-200:]
        found = re.findall(rb'\br="([A-Z]{1,7})(\d{1,12})"[^>/]*+>(?!</)', text)
        rows = max([rows, *map(int, {number for _, number in found})])
        for letters in {letters for letters, _ in found}:
            columns = max(columns, column_number(letters.decode()))
    return rows * columns


def _ods_range(chunks: Iterable[bytes]) -> int:
    """The largest sheet's cells up to its last value: a sheet ends in a million empty rows."""
    row = column = width = largest = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, width, largest
        if tag == "table:table":
            row = width = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                width = max(width, column)
                largest = max(largest, row * width)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    for chunk in chunks:
        parser.Parse(chunk)
    return largest
