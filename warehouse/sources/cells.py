"""Labelled cells: a cube as its format gives it, or a grid as its plan cuts it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from warehouse.sources.arrays import Codes, Figures, Mask, code_type, encode, groups, occurs


@dataclass
class Dimension:
    """One label per cell, held as a code, so that each distinct label is read only once."""

    name: str
    labels: list[str]
    codes: Codes
    role: str | None = None
    names: dict[str, str] = field(default_factory=dict)  # of labels that are codes
    title: str = ""  # if `name` is a code
    aliases: tuple[str, ...] = ()  # other names by which an entry may know it
    parents: dict[str, str] = field(default_factory=dict)  # of labels, if the format says
    total: str | None = None  # the label that the format names as the total; "" if they add up
    is_named: bool = True  # False if `name` only says where in the table it stands
    is_under_heads: bool = False  # the rows of its sections' heads have no label of their own

    @classmethod
    def of(cls, name: str, labels: Sequence[str], role: str | None = None) -> "Dimension":
        return cls(name, *encode(labels), role)

    @classmethod
    def constant(cls, name: str, label: str, size: int, role: str | None = None) -> "Dimension":
        return cls(name, [label], np.broadcast_to(np.int16(0), size), role)

    @property
    def column(self) -> tuple[Codes, int]:
        return self.codes, len(self.labels)

    @property
    def blank_is_total(self) -> bool:
        return self.is_under_heads or not self.is_named

    def label(self, cell: int) -> str:
        return self.labels[self.codes[cell]]

    def spread(self, per_label: Sequence[object], dtype: type = bool) -> Codes:
        """From one item per label to one per cell."""
        items: Codes = np.array(per_label, dtype=dtype)
        return np.broadcast_to(items, len(self.codes)) if len(items) == 1 else items[self.codes]

    def relabel(self, labels: Sequence[str]) -> "Dimension":
        """With new labels in place of the old; those that become equal merge."""
        distinct, codes = encode(labels)
        merged = self.codes if len(distinct) == len(labels) else codes[self.codes]
        return replace(self, labels=distinct, codes=merged)

    def take(self, cells: Codes) -> "Dimension":
        """For the given cells only, without the labels that they do not use."""
        if len(self.labels) == 1:
            return replace(self, codes=np.broadcast_to(np.int16(0), len(cells)))
        codes = self.codes[cells]
        used = occurs(codes, len(self.labels))
        if used.all():
            return replace(self, codes=codes)
        labels = [self.labels[code] for code in np.flatnonzero(used)]
        renumbered = (np.cumsum(used) - 1).astype(code_type(len(labels)))
        return replace(self, labels=labels, codes=renumbered[codes])


@dataclass
class Cells:
    dimensions: list[Dimension]
    values: Figures  # NaN if missing; infinite if the cell holds something that is no number
    flags: Dimension
    place: Callable[[int], str]  # where a cell stands in the file
    titles: list[str] = field(default_factory=list)  # the most telling first
    footnotes: list[str] = field(default_factory=list)
    kind: str | None = None  # if the format itself says
    unit: str = ""
    reference_day: str = ""
    # A cube's measures may each have a unit and a reference day of their own.
    measures: dict[str, tuple[str, str]] = field(default_factory=dict)
    # A register's totals are control figures: what they hold beyond the rows is not added.
    totals_are_checks: bool = False
    home: str = ""  # the place that the format's own title names
    is_plain: bool = False  # of a format in which a population's year is its 1 January
    is_coded: bool = False  # its labels may be a code and a name, as `F: Females`
    text: Callable[[int], str] = str  # what a cell holds, as it is written

    def __len__(self) -> int:
        return len(self.values)

    def find(self, role: str) -> Dimension | None:
        return next((each for each in self.dimensions if each.role == role), None)

    def named(self, name: str) -> Dimension | None:
        return next((each for each in self.dimensions if each.name == name), None)

    def without(self, *dropped: Dimension | None) -> "Cells":
        kept = [each for each in self.dimensions if not any(each is other for other in dropped)]
        return replace(self, dimensions=kept)

    def adding(self, *added: Dimension) -> "Cells":
        return replace(self, dimensions=[*self.dimensions, *added])

    def place_of(self, dimension: Dimension, label: str) -> str:
        """Where a label is first used."""
        return self.place(int(np.argmax(dimension.codes == dimension.labels.index(label))))

    def keep(self, wanted: Mask) -> "Cells":
        return self if wanted.all() else self.take(np.flatnonzero(wanted))

    def take(self, cells: Codes) -> "Cells":
        place, text = self.place, self.text
        return replace(
            self,
            dimensions=[dimension.take(cells) for dimension in self.dimensions],
            values=self.values[cells],
            flags=self.flags.take(cells),
            place=lambda cell: place(int(cells[cell])),
            text=lambda cell: text(int(cells[cell])),
        )

    def groups(self, dimensions: Sequence[Dimension | None]) -> tuple[Codes, Codes]:
        """Each cell's group by these dimensions, and one cell of each group."""
        columns = [each.column for each in dimensions if each]
        return groups(*columns or [(np.zeros(len(self), dtype=np.int16), 1)])


def pair_labels(first: Dimension, second: Dimension, join: Callable[[str, str], str]) -> Dimension:
    """One dimension from two, with the first's name and role."""
    codes, members = groups(first.column, second.column)
    labels = [join(first.label(cell), second.label(cell)) for cell in members]
    return replace(first, labels=labels, codes=codes).relabel(labels)


def stack_dimensions(parts: Sequence[Dimension]) -> Dimension:
    labels, codes = encode([label for part in parts for label in part.labels])
    starts = np.cumsum([0, *(len(part.labels) for part in parts)])
    stacked = [codes[start:][part.codes] for start, part in zip(starts, parts, strict=False)]
    names = {code: name for part in parts for code, name in part.names.items()}
    parents = {code: above for part in reversed(parts) for code, above in part.parents.items()}
    codes = np.concatenate(stacked)
    return replace(parts[0], labels=labels, codes=codes, names=names, parents=parents)


def stack(tables: Sequence[Cells]) -> Cells:
    """Tables with the same dimensions, in the same order, as one."""
    if len(tables) == 1:
        return tables[0]
    starts = np.cumsum([0, *map(len, tables)])
    places = [table.place for table in tables]

    def place(cell: int) -> str:
        table = int(np.searchsorted(starts, cell, side="right")) - 1
        return places[table](cell - int(starts[table]))

    by_position = zip(*(table.dimensions for table in tables), strict=True)
    return replace(
        tables[0],
        dimensions=[stack_dimensions(parts) for parts in by_position],
        values=np.concatenate([table.values for table in tables]),
        flags=stack_dimensions([table.flags for table in tables]),
        place=place,
    )
