"""A table's plan: all that must be decided before its cells become rows."""

from collections import Counter
from dataclasses import dataclass, field

from warehouse.sources.arrays import Codes
from warehouse.sources.options import TableEntry

SKIP = "skip"
TOTAL = "total"
UNKNOWN = "unknown"
OPEN_CLASS = "open"  # an open age group that starts after the last age with a figure
PLACE_ROLES = ("area", "name", "parent")
TIME_ROLES = ("year", "date", "quarter", "month", "week")
Corner = list[list[tuple[str, str]]]  # rows of cells, each with its text and its role


@dataclass
class Layout:
    """Where the parts of one table stand in a grid, by the grid's own positions."""

    titles: list[int]
    headings: list[int]
    body: Codes
    notes: range
    labels: list[int] = field(default_factory=list)
    figures: list[int] = field(default_factory=list)
    flags: dict[int, int] = field(default_factory=dict)  # by the column of their figures
    strays: list[int] = field(default_factory=list)  # columns of a few cells under no heading
    stepped: list[int] = field(default_factory=list)  # a label holds for the empty cells below
    # For a stepped label that does not stand on its first row, the row of each row's label.
    centred: dict[int, Codes] = field(default_factory=dict)
    leading: dict[int, int] = field(default_factory=dict)  # rows of first labels that stand higher
    names: dict[int, str] = field(default_factory=dict)  # of the columns of labels
    long_names: dict[int, str] = field(default_factory=dict)  # if written on several rows
    heading_names: dict[int, str] = field(default_factory=dict)
    # For a row of headings, the column in which the heading of each column of figures stands.
    spread: dict[int, Codes] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)  # labels that hold for all the table


@dataclass
class Plan:
    entry: TableEntry
    layout: Layout | None = None  # a cube needs none
    # The reason for each decision, by its place in the entry.
    evidence: dict[tuple[str, ...], str] = field(default_factory=dict)
    # What is decided anew for each file, and so is no part of an entry that serves every year.
    passing: set[tuple[str, ...]] = field(default_factory=set)
    given: set[tuple[str, ...]] = field(default_factory=set)  # what only the user's entry knows
    heading_rows: list[int] = field(default_factory=list)  # as numbered in the file
    extent: str = ""
    split_by: set[str] = field(default_factory=set)  # age and sex, if its labels name some
    read_by: set[str] = field(default_factory=set)  # those of them that are read
    is_guessed: bool = False  # its layout is neither a cube's nor our own
    left_out: Counter[str] = field(default_factory=Counter)  # figures, by reason
    figures: int = 0  # those that are not left out


def part_name(dimension: str, part: str) -> str:
    return f"{dimension}: {part}"


def place_key(labels: list[str]) -> str:
    """The key in `places` of a cell's labels of areas, names and parents, in that order."""
    return " | ".join(labels)
