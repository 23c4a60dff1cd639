"""Areas: their codes, names and parents."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from warehouse.sources.applying.reshaping import place_labels
from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import quoted
from warehouse.sources.options import PlaceEntry
from warehouse.sources.plan import PLACE_ROLES
from warehouse.sources.proposing.draft import Draft
from warehouse.sources.proposing.levels import (
    finest_areas,
    is_total,
)
from warehouse.sources.proposing.nesting import (
    NUTS,
    Place,
    nest,
)
from warehouse.sources.proposing.sums import Sums
from warehouse.sources.text import plain, shared_start
from warehouse.sources.words.countries import area_code, country_code, is_official_name

_CODE_AND_NAME = re.compile(
    r"(?:\w+ # |[.>]+ ?)?"  # as Redatam and PxWeb begin them
    r"([A-Z]{2,5}\d*|[A-Z]*\d[A-Z\d_]*|[A-Z]{2}\d+[A-Z]?)(?:(?::|\s+-)?\s+|(?<=\d)-(?=\D))(\S.*)"
)


def settle_places(draft: Draft, suffix: str = "") -> None:
    """Say which place each combination of labels of areas, names and parents stands for."""
    given = draft.given.area or country_code(draft.cells.home) or draft.home or draft.cells.home
    home = area_code(given) if given else None
    for each in draft.with_role(*PLACE_ROLES):
        draft.mean(each.name, _totals_of_places(draft, each) | draft.said(each))
    columns = [each.relabel(draft.standard(each)) for each in draft.with_role(*PLACE_ROLES)]
    cells = draft.cells.without(*draft.with_role(*PLACE_ROLES)).adding(*columns)
    keys = place_labels(cells)
    areas = finest_areas(draft, cells)
    if areas is None or areas.labels == [""]:
        areas, places = Dimension.constant("area", "", len(cells)), [_home(draft, home, "")]
    else:
        places = _name_places(draft, cells, areas, home)
    _, members = cells.groups([keys])
    for cell in members:
        place, key = places[areas.codes[cell]], keys.label(cell)
        found = PlaceEntry.model_construct(
            area=place.area + suffix, name=place.name, parent=place.parent
        )
        draft.entry.places[key] = draft.given.places.get(key, found)
    draft.entry.area = home


def _totals_of_places(draft: Draft, dimension: Dimension) -> dict[str, str]:
    """`Total North` under North's districts is North, and so is `Population. North`."""
    if draft.is_plain or dimension.role != "area":
        return {}
    words, found = draft.words, dict[str, str]()
    shared = re.match(r".{8,}[.:,-] ", dimension.labels[0][: shared_start(dimension.labels)])
    if shared and len(dimension.labels) > 2:
        return {label: label.removeprefix(shared[0]) for label in dimension.labels}
    undotted = {x: re.sub(r"^\.+(?=[^\W\d])", "", x) for x in dimension.labels}  # an indent
    if set(undotted.values()) - set(undotted) and len(set(undotted.values())) == len(undotted):
        return undotted
    endings = {label.rpartition(", ")[2] for label in dimension.labels}
    if len(endings) == 1 and words.mentions(ending := endings.pop(), "of_residence"):
        return {label: label.removesuffix(f", {ending}") for label in dimension.labels}
    known, sums = {plain(label): label for label in dimension.labels}, None
    for text, label in known.items():
        ends = text.split()[:1] + text.split()[-1:]
        if " " in text and any(words.meaning(word, "all") for word in ends):
            rest = words.replace(text, dict.fromkeys(("all", "total", "female", "male"), ""))
            if (rest := " ".join(rest.split()).strip(" ,-:")) and rest in known:
                sums = sums or Sums(draft.cells, dimension)
                found |= {label: known[rest]} if sums.are_same(label, known[rest]) else {}
    return found


def _home(draft: Draft, home: str | None, label: str) -> Place:
    if not home:
        cause = f"{quoted([label])} is the whole of an area that the file does not name."
        cause = cause if label else "the file does not say which area it is for."
        draft.ask(cause, "Which area is it? (--area can say it too.)", ("area",))
    return Place(home or "?")


def _name_places(draft: Draft, cells: Cells, areas: Dimension, home: str | None) -> list[Place]:
    names, parents = areas.names, areas.parents
    is_tidy = plain(areas.name) == "area"
    if "" in areas.labels and is_tidy:
        raise draft.context.refusal(cells.place_of(areas, ""), "the area is empty.", "Fill it in.")
    codes = list(areas.labels)
    split = [_CODE_AND_NAME.fullmatch(label) for label in codes]
    is_part = [not is_total(draft, label) for label in codes]
    if not is_tidy and _are_coded([s for s, part in zip(split, is_part, strict=True) if s or part]):
        codes = [found[1] if found else label for found, label in zip(split, codes, strict=True)]
        names = {found[0]: found[2] for found in split if found} | names
    countries = _countries(cells, replace(areas, names={} if is_tidy else names), codes, home)
    areas = replace(areas, names=names)
    wholes = [
        _is_whole(draft, areas, label, code, home) and (label not in countries or label in names)
        for label, code in zip(areas.labels, codes, strict=True)
    ]
    if not is_tidy:
        countries = _without_namesakes(cells, areas, countries, wholes, home)
    if not home and len(set(countries.values())) == 1 and not is_tidy:
        home = next(iter(countries.values()))
    tops = {
        x: home for x, is_whole in zip(areas.labels, wholes, strict=True) if is_whole
    } | countries
    code_of = dict(zip(areas.labels, codes, strict=True))
    places = []
    for label, code, is_whole in zip(areas.labels, codes, wholes, strict=True):
        if is_whole and not (is_tidy and not home) and label not in parents:
            places.append(
                _home(draft, home, label) if home or len(countries) < 2 else Place(label or "total")
            )
        elif label in countries:
            places.append(Place(countries[label], names.get(label) if is_tidy else None))
        else:
            name = names.get(label, None if is_tidy or code.isupper() else label)
            parent = parents.get(label)
            if parent and parent not in code_of:
                is_country = len(parent) > 3 or is_tidy or area_code(parent) == home
                parent = (
                    home if is_total(draft, parent) else area_code(parent) if is_country else parent
                )
            places.append(
                Place(code, name, tops.get(parent or "") or code_of.get(parent or "", parent))
            )
    if is_tidy:
        return places
    return nest(cells, areas, places, {*countries.values(), home}, home)


def _without_namesakes(
    cells: Cells, areas: Dimension, countries: dict[str, str], wholes: list[bool], home: str | None
) -> dict[str, str]:
    """A region may bear its country's name, as México does, but it is the smaller."""
    claims = [n for n, x in enumerate(areas.labels) if wholes[n] or countries.get(x) == home]
    if not home or len(claims) < 2:
        return countries
    sizes = np.bincount(areas.codes, np.nan_to_num(cells.values, posinf=0), len(areas.labels))
    smaller = {areas.labels[n] for n in claims if sizes[n] < 0.7 * sizes[claims].max()}
    return {label: code for label, code in countries.items() if label not in smaller}


def _is_whole(draft: Draft, areas: Dimension, label: str, code: str, home: str | None) -> bool:
    """Whether a label stands for the whole of the file's own area."""
    name = areas.names.get(label, label)
    if not label or (len(name) > 1 and is_total(draft, name)):
        return True
    if plain(areas.name) == "area":
        return False
    if home and is_official_name(name, home):
        return True
    is_unnamed = label not in areas.names and len(areas.labels) > 1
    is_zeros = not code.strip("0") and (is_unnamed or country_code(name) == home)
    return bool(home) and (is_zeros or (len(name) > 3 and _is_home(areas.names, label, home)))


def _is_home(names: dict[str, str], label: str, home: str | None) -> bool:
    """Luxembourg the country is listed before Luxembourg the canton."""
    if not home or country_code(names.get(label, "")) != home or NUTS.fullmatch(label):
        return False
    return label == next(iter(names)) and len(names) > 1


def _are_coded(split: list[re.Match[str] | None]) -> bool:
    """Whether the labels are `code name`, and not merely names in capitals such as SAN MARINO."""
    found = [match for match in split if match]
    telling = [
        match
        for match in found
        if not match[0].isupper() or not match[1].isalpha() or ":" in match[0]
    ]
    is_distinct = len({match[1] for match in found}) > 0.9 * len(found)
    return is_distinct and len(found) >= 0.8 * len(split) and len(telling) >= 0.8 * len(found)


def _countries(
    cells: Cells, areas: Dimension, codes: list[str], home: str | None
) -> dict[str, str]:
    """The labels that are countries. Among regions, PER is Pernik and Georgia is a state."""
    found = {}
    for label, code in zip(areas.labels, codes, strict=True):
        head, slash, rest = code.partition("/")
        country = country_code(head)
        if (
            not country
            and not home
            and len(areas.names.get(label, "")) > 3
            and not NUTS.fullmatch(code)
        ):
            country = country_code(areas.names[label])
        if country and (label not in areas.parents or (country == home and len(label) > 3)):
            found[label] = country + slash + rest
    claims = defaultdict(list)
    for label, country in found.items():
        claims[country].append(areas.names.get(label, label))
    # Beside "Micronesia (Fed. States of)", "Micronesia" is the region around it.
    for label, country in list(found.items()):
        name = areas.names.get(label, label)
        if any(other.startswith(f"{name} (") for other in claims[country]):
            del found[label]
    pairs = [code for code in codes if re.fullmatch("[A-Z]{2}", code)]
    if sum(not country_code(code) for code in pairs) >= max(3, len(pairs) / 8):
        return {label: code for label, code in found.items() if code == home or len(label) > 3}
    others = [label for label in areas.labels if label not in found]
    is_list = sum(len(areas.names.get(label, label)) > 3 for label in found) >= 4 and not home
    # Beside --area CH, the codes BE, GR and ZH are cantons.
    are_regions = home and others and all(len(label) <= 3 for label in found)
    if (
        home
        and others
        and any("/" in code for code in found.values())
        and not any("/" in x for x in found)
    ):
        return {
            label: code for label, code in found.items() if code == home
        }  # Scotland beside Wales
    if (len(found) >= len(others) and not are_regions) or is_list or not found:
        return found
    if home:
        return {label: code for label, code in found.items() if code.split("/")[0] == home}
    sizes = np.bincount(areas.codes, np.nan_to_num(cells.values, posinf=0), len(areas.labels))
    size = dict(zip(areas.labels, sizes, strict=True))
    largest = max(size[label] for label in others)
    return {
        label: code
        for label, code in found.items()
        if size[label] >= largest or code == label or (len(label) > 3 and len(others) < 10)
    }
