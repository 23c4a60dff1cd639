"""Which dimensions are places, where no heading says so."""

import re
from itertools import combinations

import numpy as np

from warehouse.sources.cells import Dimension
from warehouse.sources.context import quoted
from warehouse.sources.proposing.draft import Draft
from warehouse.sources.proposing.sums import are_twins, are_unique, determines
from warehouse.sources.text import plain
from warehouse.sources.words.countries import (
    area_code,
    country_code,
    is_official_name,
    names_region,
)
from warehouse.sources.words.headings import heading_role, label_role, mentioned_roles
from warehouse.sources.words.vocabulary import Vocabulary

_SAMPLE = 60
_FEWEST_NAMES = 15
_PROPER = "its labels are many proper names"


def pair_codes(draft: Draft) -> None:
    """A code beside its name is one dimension, and a column of levels says only what each is."""
    for each in draft.with_role("area"):
        # `Geography` beside `Code` and `Name` is their level, such as County.
        is_level = (
            plain(each.name) == "geography" and draft.with_role("name") and draft.with_role("code")
        )
        each.role = "level" if is_level and not draft.is_given(each) else "area"
    for code in draft.with_role("code"):
        others = [d for d in draft.cells.dimensions if d.role not in ("code", "level", "ignore")]
        named = [
            d for d in others if len(d.labels) > 0.8 * len(code.labels) and determines(code, d)
        ]
        places = [
            d
            for d in named
            if (d.role in ("area", "name") and len(d.labels) <= len(code.labels))
            or (d.role is None and are_places(draft.texts(d), draft.home, draft.words))
        ]
        is_own = "area" in mentioned_roles(code.name, draft.words) or (
            plain(code.name) != "id"
            and (len(code.labels) > 1 or heading_role(code.name, draft.words))
        )
        code.role = "area" if places and is_own else None
        for each in places[:1] if code.role else []:
            each.role = each.role or "name"
    for level in draft.with_role("level"):
        level.role = None
    if not draft.with_role("area"):
        for name in draft.with_role("name")[:1]:
            name.role = "area"


def are_places(labels: list[str], home: str | None, words: Vocabulary) -> bool:
    """Whether labels name countries, regions of the home country, or kinds of region."""
    if any(words.mentions(label, "whole_country", shortest=9) for label in labels[:_SAMPLE]):
        return True
    step = max(len(labels) // _SAMPLE, 1)
    names = [x for x in labels[::step] if x and not label_role(x, words) and not x.isdecimal()]
    if not names:
        return False
    country = area_code(home) if home else ""
    countries = [len(x) > 3 and bool(country_code(x)) for x in names]
    if countries[0] or is_official_name(names[0], country) or sum(countries) > 0.6 * len(names):
        return True
    regions = [bool(country) and names_region(x, country) for x in names]
    worded = [bool(words.mentions(x, "area_heading", shortest=4)) and len(x) < 50 for x in names]
    return sum(regions) >= min(0.4 * len(names), 8) or sum(worded) > 0.5 * len(names) > 1


def find_areas(draft: Draft) -> None:
    unknown = [d for d in draft.with_role(None) if d.name not in draft.spare]
    had_areas = any(len(each.labels) > 1 for each in draft.with_role("area"))
    for each in unknown:
        texts = draft.texts(each)
        is_country = not each.is_named and len(texts[0]) > 3 and country_code(texts[0])
        # Beside an area, a named column of countries is one of origins or citizenships.
        may_be = (len(texts) > 1 or is_country) and not (each.is_named and had_areas)
        if may_be and are_places(texts, draft.home, draft.words):
            draft.suppose(each, "area", "its labels are names of places")
    known = [each for each in draft.cells.dimensions if each.role]
    unknown = [each for each in unknown if each.role is None and len(each.labels) > 1]
    areas = [each for each in draft.with_role("area") if len(each.labels) > 1]
    if unknown and areas:
        _beside_areas(draft, unknown, areas)
    elif own := [each for each in unknown if not any(are_twins(each, x) for x in known)]:
        _without_areas(draft, own)


def _leave_figures_alike(draft: Draft) -> bool:
    known = [each for each in draft.cells.dimensions if each.role not in (None, "ignore")]
    return not are_unique(draft.cells, known)


def _beside_areas(draft: Draft, unknown: list[Dimension], areas: list[Dimension]) -> None:
    """A column under no heading may hold the areas' parts. Codes tell namesakes apart."""
    is_needed = any(not each.is_named for each in unknown) and _leave_figures_alike(draft)
    for each in unknown:
        is_code = all(re.fullmatch(r"[A-Z]*\d[A-Z\d_]*", x) for x in each.labels[:_SAMPLE])
        if each.is_named:
            counts = (x for x in areas if len(x.labels) < len(each.labels) < 1.2 * len(x.labels))
            if is_code and any(determines(each, x) for x in counts):
                draft.suppose(each, "area", "its codes tell apart areas of one name")
        elif (
            is_needed
            and len(each.labels) > len(areas[-1].labels)
            and _nests(draft, each, areas[-1])
        ):
            draft.suppose(each, "area", f"its labels lie within {areas[-1].name}")
        elif is_code and not _is_numbering(each) and any(are_twins(each, x) for x in areas):
            draft.suppose(each, "area", "its codes pair off with the areas")


def _without_areas(draft: Draft, unknown: list[Dimension]) -> None:
    words = draft.words
    for each in (d for d in unknown if d.name.startswith("section ")):
        may_be_sexes = len(each.labels) <= 3 and not draft.with_role("sex")
        is_subgroup = any(
            words.mentions(x, "subgroup", "sum_heading") for x in each.labels[:_SAMPLE]
        )
        if not may_be_sexes and not is_subgroup:
            draft.suppose(each, "area", "names that head blocks of rows are mostly places")
            return
    title = next((x for x in draft.cells.titles if "area" in mentioned_roles(x, words)), None)
    told = [title] if title else draft.cells.titles
    if any("sum" in mentioned_roles(x, words) for x in told) or draft.with_role("sum"):
        return
    widest = max(unknown, key=lambda each: len(each.labels))
    if not _leave_figures_alike(draft) or not all(determines(widest, each) for each in unknown):
        return
    twins = [each for each in unknown if are_twins(each, widest) and not _is_numbering(each)][:2]
    named = [each for each in twins if _are_proper_names(draft.texts(each))]
    for each in twins if title or named else []:
        draft.suppose(each, "area", f"the title {title!r} names areas" if title else _PROPER)
    if named and not title:
        draft.note("warning", f"{quoted(named[0].labels)} were read as the names of places.")


def _are_proper_names(labels: list[str]) -> bool:
    """Many short labels whose longer words all begin with capitals. Categories have few."""
    parts = [re.findall(r"[^\W\d_]{4,}", label) for label in labels[:400]]
    proper = [0 < len(each) < 4 and all(word[0].isupper() for word in each) for each in parts]
    return len(labels) >= _FEWEST_NAMES and sum(proper) > 0.85 * len(proper)


def uncross_areas(draft: Draft) -> None:
    """Of areas crossed with areas, those of residence are the areas."""
    for pair in combinations(draft.with_role("area"), 2):
        one, other = pair
        is_alike = (
            len(set(one.labels) & set(other.labels))
            > max(len(one.labels), len(other.labels), 4) / 2
        )
        if (
            not is_alike
            or len(draft.cells.groups(pair)[1]) < len(one.labels) * len(other.labels) / 2
        ):
            continue
        homes = [each for each in pair if draft.words.mentions(each.name, "of_residence")]
        for each in pair:
            if not draft.is_given(each) and each is not next(iter(homes), None):
                each.role = "sum" if homes or any(draft.is_given(d) for d in pair) else None
        if not homes and not any(draft.is_given(each) for each in pair):
            cause = f"both {one.name} and {other.name} list the same areas."
            for each in pair:
                draft.ask(
                    cause,
                    f"Is {each.name} the area, or to be summed over?",
                    ("dimensions", each.name),
                    ("area", "sum"),
                )


def tell_origins(draft: Draft) -> None:
    """One country's table may list the others as its people's citizenships or origins."""
    home = country_code(draft.context.area or "")
    for each in draft.with_role("area") if home and not draft.is_plain else []:
        texts = draft.texts(each)
        if draft.is_given(each) or plain(each.name).startswith(("geo", "ref area")):
            continue
        countries = [len(x) > 3 and country_code(x) for x in texts[:400]]
        if sum(map(bool, countries)) < max(4, len(countries) / 2):
            continue
        sizes = np.bincount(each.codes, np.nan_to_num(draft.cells.values, posinf=0))
        has_total = draft.words.is_total(texts[int(sizes.argmax())])
        is_most = home not in countries or sizes[countries.index(home)] > sizes.max() / 2
        if has_total and is_most:
            draft.suppose(each, "sum", f"it divides the people of {home} by country")
        elif home not in countries and draft.context.kind in ("immigration", "emigration"):
            cause = f"{each.name} lists countries, but not {home}."
            question = "Are they the areas, or where its migrants come from or go to (sum)?"
            draft.ask(cause, question, ("dimensions", each.name), ("area", "sum"))


def _is_numbering(dimension: Dimension) -> bool:
    return dimension.labels == [str(number + 1) for number in range(len(dimension.labels))]


def _nests(draft: Draft, inner: Dimension, outer: Dimension) -> bool:
    return len(draft.cells.groups([inner, outer])[1]) <= 1.2 * len(inner.labels) + len(outer.labels)
