"""Areas: their codes, names and parents."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from warehouse.sources.arrays import Codes, Figures, encode
from warehouse.sources.cells import Cells, Dimension, pair_labels
from warehouse.sources.context import Context, quoted
from warehouse.sources.meaning.countries import country_code
from warehouse.sources.vocabulary import plain

_CODE_AND_NAME = re.compile(
    r"([A-Z]{2,5}\d*|[A-Z]*\d[A-Z\d_]*|[A-Z]{2}\d+[A-Z]?)(?::|\s+-)?\s+(\S.*)"
)
_NUTS = re.compile(r"(?!EA|EEA|EFTA)[A-Z]{2}[0-9A-Z]{1,3}")
_MOST_CHILDREN = 2000


@dataclass(frozen=True)
class Place:
    area: str
    name: str | None = None
    parent: str | None = None


def area_code(label: str) -> str:
    """An area that stands alone, such as the value of --area."""
    head, slash, rest = label.strip().partition("/")
    return (country_code(head) or head) + slash + rest


def read_places(cells: Cells, context: Context) -> tuple[list[Place], Codes]:
    """The distinct places in order of their codes, and each cell's place."""
    given = context.entry.area or context.area
    home = area_code(given) if given else None
    areas = cells.find("area")
    if areas is None or areas.labels == [""]:
        if not home:
            raise context.refusal(
                None, "the file does not say which area it is for.", "Give --area CODE.", area="XX"
            )
        areas = Dimension.constant("area", home, len(cells))
        places = [Place(home)]
    else:
        places = _name_places(cells, areas, home, context)
    codes = areas.codes
    if residence := cells.find("residence"):
        places, codes = _split_by_residence(cells, places, areas, residence, context)
    distinct = {place.area: place for place in reversed(places)}
    order = {area: number for number, area in enumerate(sorted(distinct))}
    numbers = np.array([order[place.area] for place in places], dtype=np.int32)
    return [distinct[area] for area in order], numbers[codes]


def _name_places(cells: Cells, areas: Dimension, home: str | None, context: Context) -> list[Place]:
    if "" in areas.labels and areas.name == "area":
        raise context.refusal(cells.place_of(areas, ""), "the area is empty.", "Fill it in.")
    is_tidy = plain(areas.name) == "area"
    names = _attribute(cells.find("name"), areas) or areas.names
    parents = _attribute(cells.find("parent"), areas)
    codes = list(areas.labels)
    split = [_CODE_AND_NAME.fullmatch(label) for label in codes]
    is_part = [not context.vocabulary.is_total(label) for label in codes]
    if not is_tidy and _are_coded([s for s, part in zip(split, is_part, strict=True) if s or part]):
        codes = [found[1] if found else label for found, label in zip(split, codes, strict=True)]
        names = {found[0]: found[2] for found in split if found} | names
    countries = _countries(cells, areas, codes, parents, home)
    wholes = [
        not label or bool(context.vocabulary.meaning(names.get(label, label), "whole_country"))
        or (not is_tidy and len(names.get(label, "")) > 3 and _is_home(names, label, home))
        or (label not in countries and len(label) > 1 and context.vocabulary.is_total(label))
        for label in areas.labels
    ]  # fmt: skip
    if not home and len(set(countries.values())) == 1 and not is_tidy:
        home = next(iter(countries.values()))
    places = []
    for label, code, is_whole in zip(areas.labels, codes, wholes, strict=True):
        if is_whole and not (is_tidy and not home) and label not in parents:
            if not home:
                raise context.refusal(
                    cells.place_of(areas, label),
                    f"{quoted([label])} is the whole of an area that the file does not name.",
                    "Give --area CODE.",
                    area="XX",
                )
            places.append(Place(home))
        elif label in countries:
            places.append(Place(countries[label], names.get(label) if is_tidy else None))
        else:
            name = names.get(label, None if is_tidy or code.isupper() else label)
            parent = parents.get(label)
            if parent and parent not in areas.labels:
                parent = home if context.vocabulary.is_total(parent) else area_code(parent)
            places.append(Place(code, name, countries.get(parent or "", parent)))
    if is_tidy:
        return places
    return _nest(cells, areas, places, {*countries.values(), home}, home)


def _is_home(names: dict[str, str], label: str, home: str | None) -> bool:
    """Luxembourg the country is listed before Luxembourg the canton."""
    if not home or country_code(names[label]) != home or _NUTS.fullmatch(label):
        return False
    return label == next(iter(names)) and len(names) > 1


def _attribute(attribute: Dimension | None, areas: Dimension) -> dict[str, str]:
    if attribute is None:
        return {}
    found = np.zeros(len(areas.labels), dtype=int) - 1
    given = attribute.spread([bool(label) for label in attribute.labels])
    found[areas.codes[given]] = attribute.codes[given]
    return {areas.labels[i]: attribute.labels[found[i]] for i in np.flatnonzero(found >= 0)}


def _are_coded(split: list[re.Match[str] | None]) -> bool:
    """Whether the labels are `code name`, and not merely names in capitals such as SAN MARINO."""
    found = [match for match in split if match]
    telling = [
        match
        for match in found
        if not match[0].isupper() or not match[1].isalpha() or ":" in match[0]
    ]
    return len(found) >= 0.8 * len(split) and len(telling) >= 0.8 * len(found)


def _countries(
    cells: Cells, areas: Dimension, codes: list[str], parents: dict[str, str], home: str | None
) -> dict[str, str]:
    """The labels that are countries. Among regions, PER is Pernik and Georgia is a state."""
    found = {}
    for label, code in zip(areas.labels, codes, strict=True):
        head, slash, rest = code.partition("/")
        if label not in parents and (country := country_code(head)):
            found[label] = country + slash + rest
    others = [label for label in areas.labels if label not in found]
    is_list = sum(len(label) > 3 for label in found) >= 4 and not home
    # Beside --area CH, the codes BE, GR and ZH are cantons.
    are_regions = home and others and all(len(label) <= 3 for label in found)
    if (len(found) >= len(others) and not are_regions) or is_list or not found:
        return found
    if home:
        return {label: code for label, code in found.items() if code.split("/")[0] == home}
    sizes = np.bincount(areas.codes, np.nan_to_num(cells.values), len(areas.labels))
    size = dict(zip(areas.labels, sizes, strict=True))
    largest = max(size[label] for label in others)
    return {
        label: code
        for label, code in found.items()
        if size[label] >= largest or code == label or (len(label) > 3 and len(others) < 10)
    }


def _nest(
    cells: Cells, areas: Dimension, places: list[Place], tops: set[str | None], home: str | None
) -> list[Place]:
    """Give each region its parent: by NUTS code, else by the sums, else the file's country."""
    listed = {place.area for place in places}
    orphans = [i for i, place in enumerate(places) if place.area not in tops and not place.parent]
    is_nuts = plain(areas.name).startswith(("geo", "ref area"))
    parents: dict[int, str | None] = {}
    for position in orphans if is_nuts else []:
        code = places[position].area
        if code.isupper():
            country = country_code(code[:2]) if _NUTS.fullmatch(code) else None
            above = (code[:end] for end in range(len(code) - 1, 2, -1) if code[:end] in listed)
            parents[position] = country and next(above, country)
    if len(parents) < len(orphans):
        by_sums = _parents_by_sums(_signatures(cells, areas), places)
        for position in set(orphans) - set(parents):
            parents[position] = by_sums.get(position, home)
    return [
        replace(place, parent=parents[i]) if i in parents and "/" not in place.area[:3] else place
        for i, place in enumerate(places)
    ]


def _signatures(cells: Cells, areas: Dimension) -> NDArray[Any]:
    """A weighted sum of each place's figures: it adds up over places only if all figures do."""
    others = [each for each in cells.dimensions if each.role not in ("area", "name", "parent")]
    column, members = cells.groups(others)
    weights = np.random.default_rng(0).uniform(1, 2, len(members))
    return np.bincount(
        areas.codes, np.nan_to_num(cells.values) * weights[column], len(areas.labels)
    )


def _parents_by_sums(signatures: Figures, places: list[Place]) -> dict[int, str]:
    """Offices list a place and then its parts, so its parts are the next places that sum to it."""

    def shape(position: int) -> str:
        return re.sub(r"\d", "9", re.sub(r"[^\W\d]", "A", places[position].area))

    parents: dict[int, str] = {}
    roots: list[int] = []  # the nearest last
    for position in reversed(range(len(places))):
        target, total, taken = signatures[position], 0.0, 0
        while taken < min(len(roots), _MOST_CHILDREN) and total < target * (1 - 1e-12):
            taken += 1
            total += signatures[roots[-taken]]
        if taken and abs(total - target) <= 1e-12 * target:
            # Two villages can have the same figures; an only child has another kind of code.
            is_twin = shape(roots[-1]) == shape(position)
            if not is_twin or np.count_nonzero(signatures[roots[-taken:]]) > 1:
                while taken < len(roots) and not signatures[roots[-taken - 1]]:
                    taken += 1
                parents |= dict.fromkeys(roots[-taken:], places[position].area)
                del roots[-taken:]
        roots.append(position)
    return {child: parent for child, parent in parents.items() if parent != places[child].area}


def _split_by_residence(
    cells: Cells, places: list[Place], areas: Dimension, residence: Dimension, context: Context
) -> tuple[list[Place], Codes]:
    suffixes = []
    for label in residence.labels:
        meaning = context.vocabulary.meaning(label, "urban", "rural")
        is_total = not label or context.vocabulary.is_total(label)
        suffixes.append("" if is_total else f"/{meaning or label}")
    numbered = replace(areas, labels=[str(number) for number in range(len(places))])
    pairs = pair_labels(numbered, residence.relabel(suffixes), str.__add__)
    split = []
    for label in pairs.labels:
        number, slash, part = label.partition("/")
        place = places[int(number)]
        name = place.name and f"{place.name}, {part}"
        split.append(Place(f"{place.area}/{part}", name) if slash else place)
    distinct, codes = encode(split)
    return distinct, codes[pairs.codes]
