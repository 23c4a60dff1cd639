"""Tables in markup, which offices often name .xls: Excel's XML of 2003, and HTML."""

import re
from html.parser import HTMLParser

from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid

_WIDEST = 16_384


def read_markup(text: str, context: Context) -> list[Grid]:
    """Nothing if it holds no table of figures, as a login or error page does not."""
    parser = _Tables(context)
    parser.feed(text)
    grids = []
    for name, rows in parser.sheets:
        numbered = (
            (line, row) for line, row in enumerate(rows, 1) if line > context.entry.skip_rows
        )
        grid = Grid.from_rows(numbered, context)
        grid.sheet, grid.lengths = name, None
        if not context.entry.sheets or name in context.entry.sheets:
            grids.append(grid)
    is_whole = re.search(r"(?i)</(\w+:)?(table|workbook)>", text[-200_000:]) and not parser.depth
    return grids if is_whole and any(g.is_number[g.codes].sum() > 5 for g in grids) else []


class _Tables(HTMLParser):
    """Lenient, and expands no entity of the file's own, so it serves for the XML too."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context, self.depth, self.cells = context, 0, 0
        self.sheets: list[tuple[str | None, list[list[str]]]] = [(None, [])]
        self.taken: dict[int, int] = {}  # the row down to which a merged cell fills a column
        self.cell: list[str] | None = None
        self.span, self.is_number, self.is_prose = 1, False, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, rows = tag.rpartition(":")[2], self.sheets[-1][1]
        about = {name.rpartition(":")[2]: value or "" for name, value in attrs}

        def number(name: str, usual: int = 0) -> int:
            return min(int(about[name][:6]), _WIDEST) if about.get(name, "").isdecimal() else usual

        if tag == "worksheet":
            self.sheets, self.taken = (
                [*(s for s in self.sheets if s[1]), (about.get("name"), [])],
                {},
            )
        elif tag == "table":
            self.depth += 1
        elif tag in ("tr", "row"):
            self._end_cell()
            rows.extend([] for _ in range(max(number("index") - len(rows), 1)))
        elif tag in ("td", "th", "cell") and rows:
            self._end_cell()
            row = rows[-1]
            row += [""] * (number("index") - 1 - len(row))
            while tag != "cell" and self.taken.get(len(row), 0) >= len(rows):
                row.append("")
            self.cell, self.span = [], number("colspan", 1 + number("mergeacross")) or 1
            last = len(rows) + number("rowspan", 1) - 1
            self.taken |= dict.fromkeys(range(len(row), len(row) + self.span), last)
            self.cells += self.span
            self.context.check_cells(self.cells)
        elif tag == "data":
            self.is_number = about.get("type") == "Number"
        elif tag in ("caption", "h1", "h2", "h3") and self.cell is None:
            rows.append([])
            self.cell, self.span = [], 1
        elif tag == "br" and self.cell is not None:
            self.cell.append(" ")
        self.is_prose = tag in ("script", "style", "comment", "sup") or (
            self.is_prose and tag not in ("td", "th", "cell")
        )

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self.depth -= tag == "table"
        if tag in ("script", "style", "comment", "sup"):
            self.is_prose = False
        elif tag in ("td", "th", "cell", "tr", "row", "table", "caption", "h1", "h2", "h3"):
            self._end_cell()

    def handle_data(self, data: str) -> None:
        if self.cell is not None and not self.is_prose:
            self.cell.append(data)

    def _end_cell(self) -> None:
        if self.cell is not None:
            text = " ".join("".join(self.cell).split())
            # As in a workbook, the exponent says that the point is a decimal point.
            is_decimal = self.is_number and re.fullmatch(r"-?\d+\.\d+", text)
            self.sheets[-1][1][-1] += [text + "e0" * bool(is_decimal), *[""] * (self.span - 1)]
        self.cell, self.is_number = None, False
