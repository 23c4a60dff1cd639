"""Workbooks: xlsx, xls and ods."""

import io
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetTypeEnum

from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted
from warehouse.sources.formats.grid import Grid
from warehouse.sources.formats.tables import Table, read_grid
from warehouse.sources.meaning.periods import years_in
from warehouse.sources.meaning.roles import assign_roles, content_role
from warehouse.sources.unpacking import damaged, member_chunks, open_zip

_ABOUT = re.compile(r"(?i)summary|structure|notes?|metadata|contents|info|read ?me|flags|legend")


def read_workbook(data: bytes, context: Context) -> list[Table]:
    if data.startswith(b"PK"):
        _check_ranges(data, context)
    sheets = _sheets(data, context)
    has_sexes = any(context.vocabulary.mentions(name, "female", 3) for name in sheets)
    tables: list[Table] = []
    for name, rows in sheets.items():
        texts = ((line, list(map(_text, row))) for line, row in enumerate(rows, 1))
        grid = Grid.from_rows(
            (each for each in texts if each[0] > context.entry.skip_rows), context
        )
        grid.sheet, grid.lengths = name, None
        found = read_grid(grid, context)
        if not found and grid.is_figure[grid.codes].sum() > 3:
            context.note("warning", f"Sheet {name!r} has figures but no table, and was left out.")
        tables += [
            _with_sheet(t, name, has_sexes, context) if isinstance(t, Cells) else t for t in found
        ]
    return tables


def _sheets(data: bytes, context: Context) -> dict[str, list[list[object]]]:
    sheets: dict[str, list[list[object]]] = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        tables = [name for name in names if not _ABOUT.fullmatch(name)] or names
        for name in set(names) & set(context.entry.sheets or tables):
            sheets[name] = list(map(list, book.get_sheet_by_name(name).to_python(False)))
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # the library's panics are no Exception
        raise damaged(context, "workbook") from None
    if absent := [name for name in context.entry.sheets or [] if name not in names]:
        raise context.refusal(
            None, f"it has no sheet {quoted(absent)}.", f"It has {quoted(names, 20)}."
        )
    return {name: sheets[name] for name in names if name in sheets}


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # The exponent tells the reader of figures that this point is a decimal point.
        text = f"{cell:.15g}"
        return f"{text}e0" if "." in text and "e" not in text else text
    if isinstance(cell, datetime):
        return cell.date().isoformat()
    return unicodedata.normalize("NFC", str(cell))


def _with_sheet(cells: Cells, name: str, has_sexes: bool, context: Context) -> Cells:
    """A sheet's name gives the year, the sex or the country where its table does not."""
    vocabulary = context.vocabulary
    role, label = content_role([name], vocabulary), name
    if last := re.search(r"[^\W\d_]{3,}$", name):
        # Such as "Table 2 - Females", and "Persons" beside it.
        is_one_sex = sum(bool(vocabulary.mentions(name, sex, 3)) for sex in ("female", "male")) == 1
        is_sex = is_one_sex and vocabulary.meaning(last[0], "female", "male")
        is_both = has_sexes and vocabulary.meaning(last[0], "total")
        if is_sex or is_both:
            role, label = "sex", last[0]
    cells = replace(cells, titles=[*cells.titles, name]) if role != "year" else cells
    if role not in ("year", "sex", "area", "residence"):
        return cells
    named = assign_roles(cells, context)
    if named.find(role) or (role == "year" and named.find("date")):
        return cells
    stated = {year for title in cells.titles for year in years_in(title)}
    if role == "year" and stated and not stated & set(years_in(name)):
        cause = f"the sheet is named {name}, but its title says {min(stated)}."
        raise context.refusal(f"sheet {name!r}", cause, "Correct one of them.")
    return cells.adding(Dimension.constant("sheet", label, len(cells), role))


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
    rows = columns = 0
    tail = b""
    for chunk in chunks:
        text, tail = tail + chunk, chunk[-200:]
        rows = max([rows, *map(int, set(re.findall(rb'\br="[A-Z]*(\d{1,12})"', text)))])
        for letters in set(re.findall(rb'\br="([A-Z]{1,7})\d', text)):
            columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(letters[::-1])))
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
