"""Tables with a heading over each column and a figure on each row: tidy CSV, SDMX-CSV."""

import re
from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import Codes, fill_forward
from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted
from warehouse.sources.formats.grid import Grid
from warehouse.sources.formats.preamble import read_footnotes, read_preamble
from warehouse.sources.meaning.kinds import kind_named, scale_in
from warehouse.sources.meaning.roles import content_role, heading_role, is_period
from warehouse.sources.vocabulary import plain

_MOST_TITLE_ROWS = 60
_ACCOUNT_COLUMNS = ("end year", "births", "earlier death probability")


def find_headings(grid: Grid, context: Context) -> int | None:
    """The row of headings, if the table is of this form."""
    if context.entry.rows is not None or context.entry.columns is not None:
        return None
    for row in range(min(len(grid.codes), _MOST_TITLE_ROWS)):
        headings = grid.row(row)
        if np.count_nonzero(grid.is_figure[grid.codes[row]]) > 1:
            return None
        values = _value_columns(headings, context)
        roles = {heading_role(text, context) for text in headings} - {None, "ignore"}
        is_register = {"area", "name"} <= roles and roles <= {"area", "name", "parent"}
        spans = sum(plain(text) in ("first year", "last year", "successor") for text in headings)
        if is_register and len(roles) + spans == len(list(filter(None, headings))):
            return row
        if not values or not roles - {"unit", "measure"} or any(map(is_period, headings)):
            continue
        below = grid.codes[row + 1 : row + 2, values[0]]
        # Under "Population" may stand "Males" and "Females": a second row of headings.
        if not len(below) or not content_role(
            [grid.texts[int(below[0])].as_py()], context.vocabulary
        ):
            return row
        if grid.is_figure[below[0]] or _unit_below(grid, row, context):
            return row
    return None


def _unit_below(grid: Grid, header: int, context: Context) -> str:
    """The unit of the one column of figures, if a row of units stands under the headings."""
    values = _value_columns(grid.row(header), context)
    if len(values) != 1 or header + 2 >= len(grid.codes) or not grid.codes[header].all():
        return ""
    unit = grid.row(header + 1)[values[0]].strip("()[]")
    if grid.is_figure[grid.codes[header + 1]].any():
        return ""
    vocabulary = context.vocabulary
    is_unit = vocabulary.meaning(unit, "persons", "not_counts")
    return unit if is_unit or scale_in(unit, "population", vocabulary) else ""


def _value_columns(headings: list[str], context: Context) -> list[int]:
    vocabulary = context.vocabulary
    if context.entry.value:
        return [i for i, text in enumerate(headings) if plain(text) == plain(context.entry.value)]
    free = [(i, text) for i, text in enumerate(headings) if not heading_role(text, context)]
    plainly = [i for i, text in free if vocabulary.meaning(text.split(":")[0], "value_heading")]
    kinds = [i for i, text in free if kind_named(text, vocabulary)]
    if plainly and any(heading_role(text, context) == "kind" for text in headings):
        return plainly[:1]
    return kinds or plainly[-1:]


def _part_columns(
    headings: list[str], values: list[int], context: Context
) -> tuple[str, list[int]]:
    """Columns such as `male` and `female` beside the one of totals, and their dimension."""
    roles = {heading_role(text, context) for text in headings}
    for role, meanings in (("sex", ("female", "male")), ("marriage_order", ("first", "later"))):
        columns = [
            column
            for column, text in enumerate(headings)
            if len(text) > 2 and column not in values and not heading_role(text, context)
            if context.vocabulary.meaning(text, *meanings)
        ]
        # A lone column headed "women" may as well be a share.
        if len(columns) > (role == "sex") and len(values) == 1 and role not in roles:
            return role, columns
    return "", []


def data_rows(grid: Grid, header: int, context: Context) -> Codes:
    """The rows below the headings, without notes and without the headings repeated."""
    body = grid.codes[header + 1 :]
    is_data = np.count_nonzero(body != grid.codes[header], axis=1) > 0
    is_data[:1] &= not _unit_below(grid, header, context)
    # A note has text in its first cell or two, where the table has more columns than that.
    width = int(np.flatnonzero(grid.codes[header])[-1]) + 1
    first = int(np.flatnonzero(grid.codes[header])[0])
    is_short = np.count_nonzero(body[:, first + 1 :], axis=1) == 0
    last = body[:, width - 1]
    is_full = grid.is_figure[last] | ((last == 0) & (np.count_nonzero(body, axis=1) > 2))
    end = len(body) - int(is_full[::-1].argmax()) if is_full.any() else len(body)
    for row in np.flatnonzero(is_short[:end]).tolist():
        is_data[row] &= not grid.row(header + 1 + row)[first].startswith("#")
    known = set(body[:end, first].tolist()) if end < len(body) else set()
    for row in range(end, len(body)):
        is_data[row] &= body[row, first] in known or _looks_like_data(grid, body[row], width)
    # A spreadsheet's row of sums at the foot has no labels but its first.
    if end > 1 and width > first + 2 and not body[end - 1, first + 1 : width - 1].any():
        is_data[end - 1] &= not context.vocabulary.is_total(grid.row(header + end)[first])
    rows = np.flatnonzero(is_data) + header + 1
    if not len(rows):
        raise context.refusal(
            grid.place(header), "there are headings but no rows.", "Add the rows."
        )
    grid.check_lengths(rows, width, context)
    return rows


def _looks_like_data(grid: Grid, codes: Codes, width: int) -> bool:
    filled = int(np.count_nonzero(codes))
    return filled >= min(width, 3) or (filled > 1 and bool(grid.is_figure[codes[1:]].any()))


def read_long_table(grid: Grid, header: int, rows: Codes, context: Context) -> Cells:
    headings = grid.row(header)
    values = _value_columns(headings, context)
    names = list(map(plain, headings))
    is_printed = "kind" in names and "age width" in names
    twice = [text for text in headings if text and headings.count(text) > 1]
    if twice:
        cause = f"two columns are headed {quoted(twice[:1])}."
        raise context.refusal(grid.place(header), cause, "Remove or rename one of them.")
    role, parts = _part_columns(headings, values, context)
    values = [*values, *parts]
    width = len(values)
    by_cell = np.repeat(np.arange(len(rows)), width) if width > 1 else None
    titles, constants = read_preamble(grid, range(header), len(rows) * width, context)
    dimensions = []
    left_is_blank = np.ones(len(rows), dtype=bool)
    for column, heading in enumerate(headings):
        if column in values or (is_printed and names[column] in _ACCOUNT_COLUMNS):
            continue
        codes = grid.codes[rows, column]
        if not heading and not codes.any():
            continue
        # Merged cells leave their label on the first row only.
        left_is_blank &= codes == 0
        is_stepped = left_is_blank.mean() >= 0.3 and (left_is_blank == (codes == 0)).all()
        if codes[0] and is_stepped and column < values[0] - 1:
            codes = fill_forward(codes, codes != 0)
        name = names[column] if names[column] == "area" else heading
        dimension = grid.dimension(name or f"column {column + 1}", codes)
        if names[column] in ("dataflow", "structure id", "structure name"):
            titles += dimension.labels[:1]
        elif "obs value" in (name.split(":")[0] for name in names):
            dimension = _without_labels(dimension, context)
        if names[column].startswith("unit mult"):
            dimension = _multiplier(dimension)
        dimensions.append(dimension if by_cell is None else dimension.take(by_cell))
    if any(each.name == "multiplier" for each in dimensions):
        dimensions = [each for each in dimensions if heading_role(each.name, context) != "unit"]
    figures, flags = grid.figures(rows, values, context, _fixed_decimal(grid, is_printed))
    labels = [headings[column] for column in values]
    codes = np.tile(np.arange(width, dtype=np.int16), len(rows))
    if parts:
        dimensions.append(Dimension(role, ["total", *labels[1:]], codes, role))
        labels, codes = labels[:1], np.zeros_like(codes)
    if kind_named(labels[0], context.vocabulary):
        dimensions.append(Dimension("kind", labels, codes, "kind"))
    is_unit = len(labels) == 1 and not kind_named(labels[0], context.vocabulary)
    return Cells(
        [*dimensions, *constants],
        figures,
        flags,
        lambda cell: grid.place(rows[cell // width]),
        titles,
        read_footnotes(grid, range(rows[-1] + 1, len(grid.codes))) if not is_printed else [],
        unit=_unit_below(grid, header, context) or (labels[0] if is_unit else ""),
    )


def _without_labels(dimension: Dimension, context: Context) -> Dimension:
    """SDMX may write a code and its label in one cell, as `Y_LT1:Less than 1 year`."""
    pairs = [label.partition(":") for label in dimension.labels]
    if not all(re.fullmatch(r"[\w-]+:.+|", label) for label in dimension.labels):
        return dimension
    coded = dimension.relabel([code for code, _, _ in pairs])
    if heading_role(dimension.name, context) != "area":
        return coded
    return replace(coded, names={code: name.strip() for code, _, name in pairs})


def _fixed_decimal(grid: Grid, is_printed: bool) -> str | None:
    return "." if is_printed and grid.separator == "," else None


def _multiplier(powers: Dimension) -> Dimension:
    """SDMX states the unit as a power of ten."""
    words = {"": "persons", "0": "persons", "3": "thousands", "6": "millions"}
    labels = [words.get(label.split(":")[0], label) for label in powers.labels]
    return replace(powers.relabel(labels), name="multiplier", role="unit")
