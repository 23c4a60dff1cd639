"""The text files of the Human Mortality Database and the Human Fertility Database."""

import csv
import re
from dataclasses import replace

import numpy as np

from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted
from warehouse.sources.formats.grid import Grid

_LABEL_COLUMNS = {
    "popname": "area",
    "code": "area",
    "year": "year",
    "age": "age",
    "cohort": "cohort",
}
_HEADINGS = re.compile(r"(?i)\W*((popname|code)\W+)?(year|cohort)\W+\w")
_SUBJECTS = {
    "population": r"population size|population$|population \(",
    "deaths": r"deaths",
    "births": r"(total )?(live )?births?( counts)?",
    "fertility_rates": r"(period )?(age-specific )?fertility rates",
}
_REFUSED = (
    r"life tables?|life expectancy|exposure|death rates|total fertility|mean age|cumulative"
    r"|birth order|parity|parallelogram|cohort fertility|standard deviation|crude|\(cohort"
)
_ORDERS = {"b1": "1", "b2": "2", "b3": "3", "b4": "4", "b5p": "5"}
_TITLE_LINES = 12


def find_hmd_headings(text: str) -> int | None:
    """The line of headings, under a title that ends in `Last modified`."""
    lines = text[:4000].split("\n")[:_TITLE_LINES]
    for number, line in enumerate(lines):
        if _HEADINGS.match(line) and "last modified" in " ".join(lines[:number]).lower():
            return number
    return None


def read_hmd(text: str, header: int, context: Context) -> Cells:
    lines = text.replace("\u00a0", " ").split("\n")
    stamped = next(n for n, line in enumerate(lines) if "last modified" in line.lower())
    titles = [
        re.split(r"(?i)last modified", line)[0].strip(' \t,;"') for line in lines[: stamped + 1]
    ]
    title = next(filter(None, reversed(titles)), "")
    place, kind = _read_title(title, context)
    separator = next((mark for mark in ";,|" if mark in lines[header]), None)
    split = (
        csv.reader(lines[header:], delimiter=separator)
        if separator
        else map(str.split, lines[header:])
    )
    grid = Grid.from_rows(enumerate(split, header + 1), context)
    grid.separator, grid.decimal = separator, None if separator else "."
    headings = [heading.lower() for heading in grid.row(0) if heading]
    labelled = [i for i, heading in enumerate(headings) if heading in _LABEL_COLUMNS]
    counted = [
        i for i in range(len(headings)) if i not in labelled and headings[i] != "openinterval"
    ]
    names = ["total" if headings[i] == "asfr" else headings[i] for i in counted]
    role_across = "birth_order" if names == ["total", *_ORDERS] and "age" in headings else "sex"
    names = [_ORDERS.get(name, name) for name in names] if role_across != "sex" else names
    is_known = role_across != "sex" or set(names) <= {"female", "male", "total"}
    if not names or "year" not in headings or not is_known:
        raise context.unused(f"{quoted([title])} with the columns {quoted(names)}")
    years = grid.dimension("year", grid.codes[:, headings.index("year")])
    dated = np.flatnonzero(years.spread([label[:1].isdecimal() for label in years.labels]))
    rows = np.arange(1, dated.max(initial=0) + 1)
    if not len(rows):
        raise context.refusal(
            grid.place(0), "there are headings but no rows.", "Download it again."
        )
    grid.check_lengths(rows, len(headings), context)

    by_cell = np.repeat(np.arange(len(rows)), len(counted))
    dimensions = []
    for column in labelled:
        role = _LABEL_COLUMNS[headings[column]]
        dimension = replace(grid.dimension(role, grid.codes[rows, column]), role=role)
        dimensions += [each.take(by_cell) for each in _read_marks(dimension)]
    dimensions.append(
        Dimension(role_across, names, np.tile(np.arange(len(names)), len(rows)), role_across)
    )
    cells = grid.cells(
        rows, counted, grid.decimal_mark(rows, counted, context), context.entry.blank
    )
    home = re.sub(r"(?i)\W+(total|national|total national) population$", "", place)
    return replace(cells, dimensions=dimensions, kind=kind, home=home, is_plain=True)


def _read_title(title: str, context: Context) -> tuple[str, str]:
    """`England and Wales, Total Population, Deaths (period 1x1)` names a place and a kind."""
    by_order = re.search(r"(?i)live births by calendar year, age and birth order", title)
    if not re.search(
        _REFUSED, title.replace("birth order", "") if by_order else title, re.IGNORECASE
    ):
        for start in reversed([0, *(comma.end() for comma in re.finditer(r"[,;]\s*", title))]):
            for kind, subject in _SUBJECTS.items():
                if re.match(subject, title[start:], re.IGNORECASE):
                    return title[:start].strip(' ,;"'), kind
    raise context.unused(quoted([title]), "row 1")


def _read_marks(dimension: Dimension) -> list[Dimension]:
    """`1975-` is the year within the old borders, and `12-` the youngest mothers."""
    labels = dimension.labels
    if dimension.role == "age":
        return [dimension.relabel([label.removesuffix("-") for label in labels])]
    if dimension.role == "cohort":
        return [dimension.relabel([label.rstrip("+-") for label in labels])]
    if dimension.role != "year":
        return [dimension]
    borders = dimension.relabel(["old" if label.endswith("-") else "" for label in labels])
    return [
        dimension.relabel([label.rstrip("+-") for label in labels]),
        replace(borders, name="borders", role="borders"),
    ]
