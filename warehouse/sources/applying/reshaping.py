"""Labelled cells get the standard labels that their plan gives, and one dimension per role."""

from dataclasses import replace

import numpy as np

from warehouse.sources.applying.repeats import drop_repeats
from warehouse.sources.applying.times import join_periods
from warehouse.sources.arrays import occurs
from warehouse.sources.cells import Cells, Dimension, pair_labels, stack
from warehouse.sources.context import Context, quoted
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import PLACE_ROLES, SKIP, TOTAL, UNKNOWN, part_name, place_key

_CONSTANTS = ("sex", "source", "marriage_order", "age_definition", "year")


def take_apart(dimension: Dimension, parts: dict[str, dict[str, str]]) -> list[Dimension]:
    """One dimension for each named part. A part that a label lacks is empty."""
    names = dict.fromkeys(name for label in dimension.labels for name in parts.get(label, {}))
    return [
        replace(
            dimension.relabel([parts.get(label, {}).get(name, "") for label in dimension.labels]),
            name=part_name(dimension.name, name),
            is_named=False,
            title="",
            aliases=(),
            names={},
            total=None,
        )
        for name in names
    ]


def number_repeats(cells: Cells, dimension: Dimension) -> Dimension:
    """A cell whose labels have all stood before belongs to a second place of that name."""
    key, _ = cells.groups(cells.dimensions)
    order = np.argsort(key, kind="stable")
    starts = np.flatnonzero(np.diff(key[order], prepend=-1))
    repeat = np.empty(len(key), dtype=np.int32)
    repeat[order] = np.arange(len(key)) - np.repeat(starts, np.diff(starts, append=len(key)))
    suffixes = ["", *(f" ({number + 2})" for number in range(int(repeat.max())))]
    return pair_labels(dimension, Dimension("repeat", suffixes, repeat), str.__add__)


def reshape(cells: Cells, entry: TableEntry, context: Context) -> Cells:
    wanted = np.ones(len(cells), dtype=bool)
    dimensions = []
    for whole in cells.dimensions:
        parts = take_apart(whole, entry.parts[whole.name]) if whole.name in entry.parts else []
        for each in (whole, *parts):
            chosen, meanings = entry.select.get(each.name), entry.meanings.get(each.name, {})
            kept = [
                meanings.get(label) != SKIP and (chosen is None or label in chosen)
                for label in each.labels
            ]
            if not all(kept):
                wanted &= each.spread(kept)
        dimensions += [
            replace(each, role=entry.dimensions[each.name])
            for each in (parts if whole.name in entry.parts else [whole])
            if entry.dimensions[each.name] != "ignore"
        ]
    cells = replace(cells, dimensions=dimensions).keep(wanted)
    if numbered := cells.named(entry.number_repeats or ""):
        apart = number_repeats(cells, numbered)
        cells.dimensions = [apart if each is numbered else each for each in cells.dimensions]
    if (is_text := np.isinf(cells.values)).any():
        cell = int(is_text.argmax())
        cause = f"{quoted([cells.text(cell)])} is not a number."
        raise context.refusal(cells.place(cell), cause, "Correct it; leave a missing figure empty.")
    for flags in [each for each in cells.dimensions if each.role == "flag"]:
        cells = replace(cells.without(flags), flags=pair_labels(cells.flags, flags, str.__add__))
    cells = _with_places(_one_per_role(_add_up(cells, entry, context), context), entry)
    for role in _CONSTANTS:
        is_given = cells.find(role) or (role == "year" and cells.find("date"))
        if (label := getattr(entry, role)) and not is_given:
            cells = cells.adding(Dimension.constant(role, str(label), len(cells), role))
    return cells


def _standard(dimension: Dimension, entry: TableEntry, only: str | None = None) -> Dimension:
    meanings = entry.meanings.get(dimension.name, {})
    labels = [str(meanings.get(label, label)) for label in dimension.labels]
    pairs = zip(labels, dimension.labels, strict=True)
    return dimension.relabel([new if only in (None, new) else f"={old}" for new, old in pairs])


def _add_up(cells: Cells, entry: TableEntry, context: Context) -> Cells:
    """One missing part leaves no sum, unless that part is the unknown."""
    added = [each.role == "sum" or each.name in entry.add_up for each in cells.dimensions]
    if any(added):
        # Labels that are added stay apart until repeats are gone; two totals are one.
        apart = [
            _standard(each, entry, TOTAL if is_added else None)
            for each, is_added in zip(cells.dimensions, added, strict=True)
        ]
        cells = drop_repeats(cells, apart, context)
    cells = replace(cells, dimensions=[_standard(each, entry) for each in cells.dimensions])
    if not any(added):
        return cells
    residence = cells.find("residence")
    if residence and residence.name in entry.add_up and TOTAL not in residence.labels:
        whole = residence.relabel([TOTAL] * len(residence.labels))
        cells = stack(
            [
                cells,
                replace(
                    cells, dimensions=[whole if d is residence else d for d in cells.dimensions]
                ),
            ]
        )
    is_optional = np.zeros(len(cells), dtype=bool)
    summed = [each for each in cells.dimensions if each.role == "sum"]
    for each in summed:
        is_optional |= each.spread([label == UNKNOWN for label in each.labels])
    rest = cells.without(*summed)
    group, members = rest.groups(rest.dimensions)
    sums = np.bincount(group, np.where(is_optional, np.nan_to_num(rest.values), rest.values))
    sums[~occurs(group[~np.isnan(rest.values)], len(members))] = np.nan
    return replace(rest.take(members), values=sums.astype(float).round(9))


def _one_per_role(cells: Cells, context: Context) -> Cells:
    by_role: dict[str | None, Dimension] = {}
    places = [each for each in cells.dimensions if each.role in PLACE_ROLES]
    for each in cells.without(*places).dimensions:
        other = by_role.get(each.role)
        by_role[each.role] = _complementing(other, each, context) if other else each
    return replace(cells, dimensions=[*places, *by_role.values()])


def _complementing(one: Dimension, other: Dimension, context: Context) -> Dimension:
    """Of two dimensions with one role, each speaks where the other is silent."""

    def join(first: str, second: str) -> str:
        if one.role == "unit":
            return str(float(first) * float(second))
        if first in ("", TOTAL, second) or second in ("", TOTAL):
            return second if first in ("", TOTAL) and second else first
        if one.role == "year" and (period := join_periods(first, second)):
            return period
        cause = f"{one.name} says {first}, and {other.name} says {second}, of one figure."
        raise context.refusal(None, cause, "Give one of them another role, or ignore.")

    return pair_labels(one, other, join)


def place_labels(cells: Cells) -> Dimension:
    """Each cell's key in `places`."""
    columns = [each for each in cells.dimensions if each.role in PLACE_ROLES]
    columns.sort(key=lambda each: (each.role, each.name))
    if len(columns) < 2:
        return columns[0] if columns else Dimension.constant("area", "", len(cells))
    codes, members = cells.groups(columns)
    keys = [place_key([each.label(cell) for each in columns]) for cell in members]
    return Dimension("area", keys, codes)


def _with_places(cells: Cells, entry: TableEntry) -> Cells:
    keys, residence = place_labels(cells), cells.find("residence")
    places = [entry.places[key] for key in keys.labels]
    areas = keys.relabel([place.area for place in places])
    names = {place.area: place.name for place in reversed(places) if place.name}
    parents = {place.area: place.parent for place in reversed(places) if place.parent}
    if residence:
        parts = [label for label in residence.labels if label not in ("", TOTAL)]
        names |= {f"{a}/{part}": f"{name}, {part}" for a, name in names.items() for part in parts}
        areas = pair_labels(areas, residence, lambda a, part: f"{a}/{part}" if part in parts else a)
    rest = cells.without(residence, *(d for d in cells.dimensions if d.role in PLACE_ROLES))
    return rest.adding(replace(areas, name="area", role="area", names=names, parents=parents))
