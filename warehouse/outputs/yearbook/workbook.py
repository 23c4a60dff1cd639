"""The sheets: a list of contents, and a table on each. Text is only ever written as text."""

import textwrap
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Any, BinaryIO

import xlsxwriter

from warehouse.outputs.yearbook.filling import Figure, Filled

MISSING, HIDDEN, PROVISIONAL = ":", "c", "p"
MARKS = {MISSING: "not available", HIDDEN: "confidential", PROVISIONAL: "provisional"}
STUB_WIDTH, FIGURE_WIDTH, LEAST_WIDTH = 14, 12, 84  # digits
LETTERS_PER_DIGIT = 1.2  # of a note, at its smaller size
LINE_HEIGHT = 13  # points
# What A4 holds within its margins, unscaled: digits across and lines down.
PORTRAIT, LANDSCAPE = (89, 48), (134, 32)
MOST_PAGE_BREAKS = 1023
HEAD_ROW = 3
A4 = 9


class Book:
    def __init__(self, workbook: Any, names: dict[str, str]) -> None:
        self._workbook, self._names = workbook, names
        self._subject = next(iter(names.values())) if len(names) == 1 else f"{len(names):,} areas"
        base = {"font_name": "Arial", "font_size": 10}
        self._style = cache(lambda **style: workbook.add_format(base | style))

    def _sheet(self, name: str, title: str, subtitle: str, widths: Sequence[float]) -> Any:
        sheet = self._workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:A1048576"})
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P")
        for place, width in enumerate(widths):
            sheet.set_column(place, place, width)
        sheet.write_string(0, 0, title, self._style(bold=True, font_size=12))
        self._paragraph(sheet, 1, subtitle, widths, font_size=10)
        return sheet

    def _merged(self, sheet: Any, box: tuple[int, int, int, int], text: str, style: Any) -> None:
        if box[:2] != box[2:]:
            sheet.merge_range(*box, "", style)
        sheet.write_string(*box[:2], text, style)

    def _paragraph(
        self, sheet: Any, row: int, text: str, widths: Sequence[float], font_size: int = 9
    ) -> None:
        style = self._style(font_size=font_size, text_wrap=True, valign="top")
        self._merged(sheet, (row, 0, row, len(widths) - 1), text, style)
        # A merged cell does not grow with its text.
        lines = textwrap.wrap(text, int(LETTERS_PER_DIGIT * sum(widths)))
        sheet.set_row(row, LINE_HEIGHT * max(len(lines), 1))

    def contents(
        self, year: int, printed: Sequence[Filled], lacking: Sequence[Filled], least: int | None
    ) -> None:
        widths = [8, 66, 12]
        sheet = self._sheet("Contents", f"Demographic yearbook {year}", self._subject, widths)
        for place, heading in enumerate(("Table", "Title", "Years")):
            sheet.write_string(HEAD_ROW, place, heading, self._style(bold=True, top=1, bottom=1))
        link = self._style(font_color="#1f4e79", underline=1)
        for number, filled in enumerate(printed, 1):
            row, target = HEAD_ROW + number, f"internal:'{number} {filled.table.sheet}'!A1"
            sheet.write_string(row, 0, str(number), self._style())
            sheet.write_url(row, 1, target, link, filled.table.title)
            sheet.write_string(row, 2, filled.years, self._style())
        marks = [
            "Marks: " + "; ".join(f"“{mark}” {meaning}" for mark, meaning in MARKS.items()) + "."
        ]
        marks.append("Figures are rounded one by one, so parts may not add up to their total.")
        if least:
            marks.append(
                f"Counts under {least} are confidential. So are enough others, and their rates, "
                "that they do not follow from the totals. Weekly deaths are left out."
            )
        absent = [
            f"{filled.table.title}. {filled.table.needs}"
            for filled in lacking
            if not filled.has_hidden
        ]
        confidential = [f"{filled.table.title}." for filled in lacking if filled.has_hidden]
        row = HEAD_ROW + len(printed) + 2
        for heading, lines in (
            ("Reading the tables", marks),
            ("Not printed, as every figure is confidential", confidential),
            ("Not printed, for lack of figures", absent),
        ):
            if lines:
                sheet.write_string(row, 0, heading, self._style(bold=True))
                for offset, line in enumerate(lines, 1):
                    self._paragraph(sheet, row + offset, line, widths)
                row += len(lines) + 2

    def _head(self, sheet: Any, filled: Filled) -> None:
        style = self._style(
            bold=True,
            border=1,
            align="center",
            valign="vcenter",
            text_wrap=True,
            bg_color="#e8edf2",
        )
        self._merged(sheet, (HEAD_ROW, 0, HEAD_ROW + 1, 0), filled.table.stub, style)
        columns = enumerate(filled.table.columns, 1)
        for spanner, group in groupby(columns, lambda entry: entry[1].spanner):
            spanned = list(group)
            if spanner:
                self._merged(
                    sheet, (HEAD_ROW, spanned[0][0], HEAD_ROW, spanned[-1][0]), spanner, style
                )
            for place, column in spanned:
                box = (HEAD_ROW + bool(spanner), place, HEAD_ROW + 1, place)
                self._merged(sheet, box, column.heading, style)
        for row in (HEAD_ROW, HEAD_ROW + 1):
            sheet.set_row(row, 2 * LINE_HEIGHT + 2)
        sheet.freeze_panes(HEAD_ROW + 2, 0)
        sheet.repeat_rows(0, HEAD_ROW + 1)

    def _paginate(self, sheet: Any, filled: Filled, width: float) -> None:
        """A wide table lies on its side, and a page ends between two areas."""
        blocks = [1 + len(list(lines)) for _, lines in groupby(filled.rows, lambda row: row.area)]
        across, down = PORTRAIT
        if width > 1.15 * across and max(blocks) < LANDSCAPE[1]:
            sheet.set_landscape()
            across, down = LANDSCAPE
        # The title and the head, which every page repeats, are as high as seven lines.
        room = down * max(width / across, 1) - 7
        breaks, row, used = [], HEAD_ROW + 2, 0
        for size in blocks:
            if used and used + size > room:
                breaks.append(row)
                used = 0
            row, used = row + size, used + size
        sheet.set_h_pagebreaks(breaks[:MOST_PAGE_BREAKS])

    def _figure(
        self, sheet: Any, row: int, place: int, figure: Figure, decimals: int, **style: Any
    ) -> str:
        """Returns its mark. A provisional figure stays a number: the mark is in its format."""
        if figure.value is None:
            mark = HIDDEN if figure.is_hidden else MISSING
            sheet.write_string(row, place, mark, self._style(align="right", indent=1, **style))
            return mark
        digits = "#,##0" + ("." + "0" * decimals) * (decimals > 0)
        suffix = f'" {PROVISIONAL}"' if figure.is_provisional else "_ _p"
        sheet.write_number(
            row, place, figure.value, self._style(num_format=digits + suffix, **style)
        )
        return PROVISIONAL * figure.is_provisional

    def table(self, number: int, filled: Filled) -> None:
        table = filled.table
        widths: list[float] = [STUB_WIDTH, *[FIGURE_WIDTH] * len(table.columns)]
        # A narrow table's title and notes run on over an empty column.
        widths += [LEAST_WIDTH - sum(widths)] * (sum(widths) < LEAST_WIDTH)
        title = f"Table {number}. {table.title}"
        sheet = self._sheet(
            f"{number} {table.sheet}", title, f"{self._subject}, {filled.years}", widths
        )
        self._head(sheet, filled)
        self._paginate(sheet, filled, sum(widths))
        row, used = HEAD_ROW + 2, set()
        for area, lines in groupby(filled.rows, lambda line: line.area):
            if len(self._names) > 1:
                band = self._style(bold=True, bg_color="#f4f6f8")
                self._merged(sheet, (row, 0, row, len(table.columns)), self._names[area], band)
                row += 1
            for line in lines:
                sheet.write_string(row, 0, line.label, self._style(bold=line.is_total, indent=1))
                for place, (column, figure) in enumerate(
                    zip(table.columns, line.figures, strict=True), 1
                ):
                    used.add(
                        self._figure(sheet, row, place, figure, column.decimals, bold=line.is_total)
                    )
                row += 1
        for place in range(len(table.columns) + 1):
            sheet.write_blank(row, place, None, self._style(top=1))
        marks = "; ".join(f"“{mark}” {meaning}" for mark, meaning in MARKS.items() if mark in used)
        notes = [f"({place}) {note}" for place, note in enumerate(filled.notes, 1)]
        for offset, text in enumerate(filter(None, [marks, filled.method, *notes]), 1):
            self._paragraph(sheet, row + offset, text, widths)


def write_workbook(
    file: BinaryIO, year: int, names: dict[str, str], tables: Sequence[Filled], least: int | None
) -> int:
    """Returns the number of tables that have figures."""
    printed = [filled for filled in tables if filled.rows]
    with xlsxwriter.Workbook(file) as workbook:
        book = Book(workbook, names)
        book.contents(year, printed, [filled for filled in tables if not filled.rows], least)
        for number, filled in enumerate(printed, 1):
            book.table(number, filled)
    return len(printed)
