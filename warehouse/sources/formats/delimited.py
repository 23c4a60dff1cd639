"""CSV and its relatives: finding the separator and splitting the lines."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator

import pyarrow as pa
import pyarrow.csv

from warehouse.sources.context import Context
from warehouse.sources.formats.grid import Grid

_SEPARATORS = ("\t", ";", "|", ",")
_SAMPLE = 200_000
_LARGE = 1_000_000


def read_delimited(text: str, context: Context) -> Grid:
    first_line = 1 + context.entry.skip_rows
    if context.entry.skip_rows:
        text = "".join(text.split("\n", context.entry.skip_rows)[context.entry.skip_rows :])
    separator = context.entry.separator
    if hint := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's own first line
        separator, text, first_line = separator or hint[1], text[hint.end() :], first_line + 1
    separator = separator or _find_separator(text)
    grid = _read_regular(text, separator, first_line) if len(text) > _LARGE else None
    if grid is None:
        grid = Grid.from_rows(_rows(text, separator, first_line, context), context)
    grid.separator = separator
    return grid


def _find_separator(text: str) -> str:
    """The one that splits most lines into the same number of cells."""
    lines = [line for line in text[:_SAMPLE].split("\n")[:300] if line.strip()]
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]

    def regular_lines(separator: str) -> int:
        counts = Counter(line.count(separator) for line in bare)
        return max((lines for count, lines in counts.items() if count), default=0)

    best = max(map(regular_lines, _SEPARATORS))
    if not best:
        return " " if regular_lines(" ") else ","
    # Decimal commas are as regular as the true separator, but stand in no row of headings.
    others = [regular_lines(each) for each in _SEPARATORS[:-1]]
    is_headed = bare[0].count(",") == bare[-1].count(",") > 0 and not re.search(r"[\t;|]", bare[0])
    if is_headed and regular_lines(",") == len(bare) > max(others):
        return ","
    return next(each for each in _SEPARATORS if regular_lines(each) >= 0.6 * best)


def _read_regular(text: str, separator: str, first_line: int) -> Grid | None:
    """Arrow's reader is many times faster, but takes only lines of one length."""
    if separator == " " or not separator.isascii():
        return None
    names = [str(number) for number in range(text[: text.find("\n")].count(separator) + 1)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(text.encode()),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(
                delimiter=separator, ignore_empty_lines=False, newlines_in_values=True
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    return Grid.from_columns(table.columns, first_line)


def _rows(
    text: str, separator: str, first_line: int, context: Context
) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        text = re.sub(r"(?m)^ +| +$", "", text)
    elif '"' in text:
        text = re.sub(rf'" +(?={re.escape(separator)}|\n|\Z)', '"', text)
    lines = text.split("\n")
    start = 0
    while start < len(lines):
        source = (f"{line}\n" for line in itertools.islice(lines, start, None))
        reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
        at = start
        try:
            for row in reader:
                if not (row and row[0].startswith("#") and not any(row[1:]) and at > 50):
                    yield at + first_line, row
                at = start + reader.line_num
            return
        except (csv.Error, ValueError) as error:
            if "field limit" in str(error) and len(lines[at]) > csv.field_size_limit():
                cause = f"a cell has more than {csv.field_size_limit():,} characters."
                raise context.refusal(f"row {at + first_line}", cause, "Shorten it.") from None
            # A line of prose may begin with a quoted phrase; a row of figures may not.
            is_closed = lines[at].count('"') % 2 == 0 or len(lines[at]) > 200
            cells = next(csv.reader([lines[at]], delimiter=separator))
            if not is_closed or any(re.fullmatch(r'[\d.," ]+', cell) for cell in cells[-1:]):
                raise context.refusal(
                    f"row {at + first_line}",
                    "a quotation mark is not closed, or stands inside a quoted cell.",
                    "Check whether the file is cut off; write a quotation mark in a cell twice.",
                ) from None
            yield at + first_line, [lines[at]]
            start = at + 1
