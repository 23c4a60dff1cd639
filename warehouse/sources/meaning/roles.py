"""Which dimension is the area, the year, the sex, the age and so on."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import get_args

import numpy as np

from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.context import Context, quoted
from warehouse.sources.meaning.ages import date_readings, read_ages
from warehouse.sources.meaning.countries import country_code
from warehouse.sources.meaning.kinds import kind_named, other_measure, scale_in
from warehouse.sources.meaning.periods import (
    date_choices,
    month_number,
    read_year,
    read_year_month,
    unusable_period,
)
from warehouse.sources.options import Role
from warehouse.sources.vocabulary import Vocabulary, plain

# The most specific first: "year of marriage" is no year, and "country of birth" no area.
_HEADED_ROLES = (
    "marriage_year", "duration", "age_definition", "cohort", "sum", "marital_status",
    "marriage_order", "flag", "unit", "age", "sex", "month", "date", "year", "area", "residence",
    "name", "measure", "ignore",
)  # fmt: skip
_STATUSES = ("never_married", "married", "widowed", "divorced")
_SAMPLE = 400


def heading_role(heading: str, context: Context, *, loosely: bool = False) -> str | None:
    """The role that a heading names; loosely, one that it merely mentions."""
    text = plain(heading)
    for name, role in context.entry.dimensions.items():
        if plain(name) == text:
            return role
    if text.replace(" ", "_") in set(get_args(Role)) - {"sum", "ignore"}:
        return text.replace(" ", "_")
    meanings = [f"{role}_heading" for role in _HEADED_ROLES]
    # SDMX may write "geo: Geopolitical entity".
    found = context.vocabulary.meaning(text.split(":")[0], *meanings)
    if not found and loosely:
        found = next((m for m in meanings[:-3] if context.vocabulary.mentions(text, m, 3)), None)
    return found.removesuffix("_heading") if found else None


def is_period(label: str) -> bool:
    if read_year(label) or read_year_month(label) or unusable_period(label):
        return True
    return len(label) < 40 and bool(date_choices(label))


def content_role(labels: list[str], vocabulary: Vocabulary) -> str | None:
    """The role that a dimension's labels show by themselves."""
    if any(vocabulary.mentions(label, "whole_country", 9) for label in labels[:_SAMPLE]):
        return "area"
    units = [vocabulary.meaning(label, "persons", "not_counts") for label in labels[:_SAMPLE]]
    if "persons" in units and all(units):
        return "unit"
    parts = [
        label
        for label in labels[:_SAMPLE]
        if label and (kind_named(label, vocabulary) or not vocabulary.is_total(label))
        if not vocabulary.is_unknown(label)
    ]
    if not parts:
        return None

    def share(test: Callable[[str], object]) -> float:
        return sum(bool(test(label)) for label in parts) / len(parts)

    if share(is_period) > 0.8:
        return "year"
    worded = {
        "sex": ("female", "male"),
        "residence": ("urban", "rural"),
        "marital_status": _STATUSES,
        "marriage_order": ("first", "later"),
        "age_definition": ("age_completed", "age_reached"),
    }
    for role, meanings in worded.items():
        if sum(bool(vocabulary.meaning(label, *meanings)) for label in parts) > 0.6 * len(parts):
            return role
    if share(month_number) == 1 and len(parts) > 2:
        return "month"
    if _are_ages(parts, vocabulary):
        return "age"
    kinds = {label: kind_named(label, vocabulary) for label in parts}
    rest = [label for label, kind in kinds.items() if not kind]
    # Beside several kinds may stand what follows from them, such as net migration.
    is_mixed = len(set(kinds.values())) > 2 and all(other_measure(x, vocabulary) for x in rest)
    if not rest or is_mixed:
        return "kind"
    if share(lambda label: len(label) < 20 and scale_in(label, "population", vocabulary)) == 1:
        return "unit"
    is_country = [len(label) > 3 and bool(country_code(label)) for label in parts]
    return "area" if is_country[0] or share(country_code) > 0.6 else None


def _are_ages(labels: list[str], vocabulary: Vocabulary) -> bool:
    spans = read_ages(labels, vocabulary)
    known = sum(bool(s or date_readings(label)) for s, label in zip(spans, labels, strict=True))
    if known <= 0.7 * len(labels):
        return False
    if not all(label.isdecimal() for label in labels):
        return True
    # Bare numbers from 1 may as well be months, regions or row numbers.
    numbers = sorted(int(label[:9]) for label in labels)
    return len(numbers) > 2 and numbers[0] != 1 and numbers[-1] - numbers[0] == len(numbers) - 1


def assign_roles(cells: Cells, context: Context) -> Cells:
    cells = _apply_entry(cells, context)
    dimensions = []
    for dimension in cells.dimensions:
        role = dimension.role or _role(dimension, context)
        if role != "ignore":
            dimensions.append(replace(dimension, role=role))
    cells = replace(cells, dimensions=dimensions)
    cells = _with_coded_areas(cells, context)
    if flags := cells.find("flag"):
        # Further columns of flags spell out the first.
        joined = pair_labels(cells.flags, flags, lambda ours, theirs: ours + theirs)
        cells = replace(cells.without(*(d for d in dimensions if d.role == "flag")), flags=joined)
    return _one_per_role(cells, context)


def _with_coded_areas(cells: Cells, context: Context) -> Cells:
    """`Code` beside `Name` is the area; `Geography` is then its level, such as County."""
    code = next((d for d in cells.dimensions if plain(d.name) == "code"), None)
    if code is None or not cells.find("name") or code.role not in (None, "age", "area"):
        return cells
    if any(plain(code.name) == plain(each) for each in context.entry.dimensions):
        return cells
    levels = [d for d in cells.dimensions if plain(d.name) == "geography"]
    return cells.without(code, *levels).adding(replace(code, role="area"))


def _role(dimension: Dimension, context: Context) -> str | None:
    name, labels, vocabulary = dimension.name, dimension.labels, context.vocabulary
    role = heading_role(name, context) if dimension.is_named else None
    if any(plain(name) == plain(each) for each in context.entry.dimensions):
        return role
    if role == "source" and not any(vocabulary.meaning(x, "census", "estimate") for x in labels):
        return None if len(labels) > 1 else "ignore"
    if role == "area" and any(vocabulary.meaning(label, "urban", "rural") for label in labels):
        return "residence" if content_role(labels, vocabulary) == "residence" else role
    if role and role not in ("measure", "residence"):
        return role
    shown = content_role(labels, vocabulary)
    if role:
        return shown or ("measure" if role == "measure" else None)
    mentioned = heading_role(name, context, loosely=True) if dimension.is_named else None
    if mentioned in ("sex", "year", "date", "age", "unit"):
        return (
            mentioned if mentioned == "age" and shown is None and labels[0].isdecimal() else shown
        )
    if mentioned == "area" and shown not in (None, "area"):
        return shown
    # A named dimension of countries or age groups that we do not know is not thereby the area.
    return mentioned or shown


def _apply_entry(cells: Cells, context: Context) -> Cells:
    """The `select` and `labels` of the file's `sources` entry."""
    entry = context.entry
    for name, label in entry.select.items():
        chosen = next((d for d in cells.dimensions if plain(d.name) == plain(name)), None)
        wanted = [plain(each) == plain(label) for each in chosen.labels] if chosen else []
        if not chosen or not any(wanted):
            offered = chosen.labels if chosen else [each.name for each in cells.dimensions]
            raise context.refusal(
                None,
                f"sources selects {label!r} of {name!r}, which the file does not have.",
                f"It has {quoted(offered, 10)}.",
            )
        if chosen.role is None and _role(chosen, context) in (None, "measure", "sum"):
            cells = cells.without(chosen)
        cells = cells.keep(chosen.spread(wanted))
    meanings = {plain(label): meaning for label, meaning in entry.labels.items()}
    if not meanings:
        return cells
    kept = np.ones(len(cells), dtype=bool)
    dimensions = []
    for dimension in cells.dimensions:
        meant = [meanings.get(plain(label), label) for label in dimension.labels]
        kept &= dimension.spread([each != "skip" for each in meant])
        roles = dict.fromkeys(role for each in meant if isinstance(each, dict) for role in each)
        for role in roles:
            labels = [
                each.get(role, "total") if isinstance(each, dict) else "total" for each in meant
            ]
            dimensions.append(replace(dimension.relabel(labels), name=role, role=role))
        if roles:
            kept &= dimension.spread([isinstance(each, dict) for each in meant])
        else:
            dimensions.append(dimension.relabel([str(each) for each in meant]))
    if not kept.any():
        raise context.refusal(None, "its sources entry skips every figure.", "Check its labels.")
    return replace(cells, dimensions=dimensions).keep(kept)


def _one_per_role(cells: Cells, context: Context) -> Cells:
    """A code beside its label is one dimension, and a region beside its towns is their parent."""
    for role in dict.fromkeys(each.role for each in cells.dimensions):
        while role not in (None, "sum", "measure"):
            same = [each for each in cells.dimensions if each.role == role]
            if len(same) < 2:
                break
            first, second = same[:2]
            pairs = len(cells.groups([first, second])[1])
            is_twin = pairs == len(first.labels) == len(second.labels)
            # A column headed Year outranks Source year, and Sex any other column of H or F.
            named = first.is_named and second.is_named
            guessed = [d for d in same[:2] if named and heading_role(d.name, context) != role]
            if [""] in (first.labels, second.labels):
                cells = cells.without(second if second.labels == [""] else first)
            elif role == "area":
                cells = _join_areas(cells, first, second, pairs, context)
            elif role == "unit" and (scaled := [d for d in same[:2] if _has_scale(d, context)]):
                cells = cells.without(second if scaled[0] is first else first)
            elif is_twin and len(guessed) == 1:
                cells = cells.without(guessed[0])
            elif is_twin and (pairs > 1 or role != "year" or first.labels == second.labels):
                cells = cells.without(second)
            elif len(guessed) == 1:
                cells = cells.without(guessed[0]).adding(replace(guessed[0], role=None))
            else:
                raise context.refusal(
                    None,
                    f"both {first.name} ({quoted(first.labels, 3)}) and {second.name} "
                    f"({quoted(second.labels, 3)}) look like the {role}.",
                    "Say what each of them holds.",
                    dimensions={first.name: role, second.name: "sum"},
                )
    return cells


def _has_scale(units: Dimension, context: Context) -> bool:
    return any(scale_in(label, "population", context.vocabulary) for label in units.labels)


def _join_areas(
    cells: Cells, first: Dimension, second: Dimension, pairs: int, context: Context
) -> Cells:
    rest = cells.without(first, second)
    if pairs == len(first.labels) == len(second.labels):
        code, name = sorted([first, second], key=lambda each: max(map(len, each.labels)))
        if all(re.fullmatch(r"[A-Z\d_]+", label) for label in code.labels):
            names = {code.label(cell): name.label(cell) for cell in cells.groups([code])[1]}
            return rest.adding(replace(code, names=names))
    outer, inner = sorted([first, second], key=lambda each: len(each.labels))
    is_whole = {label: not label or context.vocabulary.is_total(label) for label in inner.labels}
    used = [inner.label(cell) for cell in cells.groups([outer, inner])[1]]
    repeated = {
        label for label, n in zip(*np.unique(used, return_counts=True), strict=True) if n > 1
    }

    def area(place: str, parent: str) -> str:
        if is_whole[place]:
            return parent
        return f"{place} ({parent})" if place in repeated or place in outer.labels else place

    parents = pair_labels(inner, outer, lambda place, parent: "" if is_whole[place] else parent)
    rest = rest.without(rest.find("parent"))
    return rest.adding(pair_labels(inner, outer, area), replace(parents, role="parent"))
