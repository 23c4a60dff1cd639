"""Which dimension is the area, the year, the sex, the age and so on."""

import re
from dataclasses import replace

from warehouse.sources.cells import Dimension
from warehouse.sources.plan import PLACE_ROLES
from warehouse.sources.proposing.area_roles import (
    are_places,
    find_areas,
    pair_codes,
    tell_origins,
    uncross_areas,
)
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.proposing.sums import are_twins
from warehouse.sources.text import plain
from warehouse.sources.words.headings import content_role, heading_role, label_role, mentioned_roles
from warehouse.sources.words.measures import kinds_in

Finding = tuple[str | None, str]  # a role, and the evidence for it
_HEADED, _SHOWN = "its heading says so", "its labels read so"
_SAMPLE = 60
# "Period" may head months, "Years" ages, and "Area" towns and villages.
_OTHER_SENSES = {
    "year": ("month", "week", "age"),
    "area": ("residence",),
    **dict.fromkeys(("month", "week", "quarter", "age", "sex"), ("year",)),
}
_LOOK_ALIKES = ("duration", "cohort", "marriage_year", "birth_order")
_NUMBERED_ROLES = {"month": (12, 12), "week": (20, 53), "age": (15, 130), "duration": (5, 130)}
_MAY_REPEAT = (None, "sum", "measure", "kind", "flag", "unit", "code", "level", *PLACE_ROLES)


def assign_roles(draft: Draft) -> None:
    for each in draft.cells.dimensions:
        if each.name not in draft.spare or draft.is_given(each):
            draft.suppose(each, *_role(draft, each))
    constants = (each for each in draft.cells.dimensions if _is_like_title(draft, each))
    draft.stated = [x for each in constants for x in draft.texts(each) if x and not x.isdecimal()]
    draft.cells = replace(draft.cells, titles=[*draft.cells.titles, *draft.stated])
    pair_codes(draft)
    _one_per_role(draft)
    find_areas(draft)
    uncross_areas(draft)
    tell_origins(draft)
    for name, role in draft.spare.items():
        own = draft.with_role(role, "date" if role == "year" else role)
        has_own = any(role != "area" or len(each.labels) > 1 or each.is_named for each in own)
        if draft.get(name).role is None:
            evidence = f"the table has {'a' if has_own else 'no'} {role} of its own"
            draft.suppose(draft.get(name), "ignore" if has_own else role, evidence)
    for each in list(draft.cells.dimensions):
        draft.assign(each.name, each.role, draft.plan.evidence["dimensions", each.name])


def _is_like_title(draft: Draft, dimension: Dimension) -> bool:
    """What is the same for all figures may tell as much as a title does."""
    if len(dimension.labels) > 1 or dimension.name in draft.spare:
        return False
    names_table = plain(dimension.name) in ("dataflow", "structure id", "structure name")
    names_kind = label_role(dimension.labels[0], draft.words) == "kind"
    is_free = dimension.role in (None, "ignore", "unit")
    return dimension.role in ("measure", "kind") or (
        is_free and (not dimension.is_named or names_table or names_kind)
    )


def _role(draft: Draft, dimension: Dimension) -> Finding:
    """By the entry, the format, a heading that names the role, or one that mentions it."""
    words = draft.words
    if given := draft.about(dimension, draft.given.dimensions):
        return given, FROM_ENTRY
    if dimension.role:
        return dimension.role, "the format says so"
    whole, _, part = dimension.name.rpartition(": ")
    if whole in draft.entry.parts and (role := heading_role(part, words)):
        return role, "a part of the labels reads so"
    names = [name for name in (dimension.name, dimension.title) if name and dimension.is_named]
    role = next(filter(None, (heading_role(name, words) for name in names)), None)
    if role in ("code", "name") and dimension.title:  # "State" stands above "Code"
        role, names = None, [dimension.title]
    found = _under_heading(draft, role, draft.texts(dimension)) if role else None
    mentioned = [each for name in names for each in mentioned_roles(name, words)]
    return found or _by_mention(draft, dimension, mentioned)


def _under_heading(draft: Draft, role: str, texts: list[str]) -> Finding | None:
    """The role that a heading names, unless its word has another sense that the labels show."""
    words = draft.words
    if role == "source" and not any(words.meaning(x, "census", "estimate") for x in texts):
        return (None if len(texts) > 1 else "ignore"), "it names no census or estimate"
    if role == "origin" and not draft.is_plain and draft.context.kind != "internal_migration":
        return "sum", _HEADED
    if role == "territory" and not all(text.isdecimal() or not text for text in texts):
        return "area", _HEADED
    if role == "flag" and max(map(len, texts)) > 5:
        return "ignore", "it spells out the flags"
    if role == "area" and draft.is_plain:  # there a town may be called "city"
        return role, _HEADED
    is_vague = role in ("measure", "residence", "level", "name")
    if not is_vague and (role not in _OTHER_SENSES or (role == "area" and len(texts) > 5)):
        return role, _HEADED
    shown = content_role(texts, words)
    if role == "residence" or (role == "level" and shown):
        return None
    if role == "name" and shown == "measure" and are_places(texts, draft.home, words):
        return role, _HEADED
    return (
        (shown, _SHOWN) if shown and (is_vague or shown in _OTHER_SENSES[role]) else (role, _HEADED)
    )


def _by_mention(draft: Draft, dimension: Dimension, mentioned: list[str]) -> Finding:
    words, texts = draft.words, draft.texts(dimension)
    shown = content_role(texts, words)
    first = next((x for x in mentioned if x not in ("code", "level", "name", "ignore")), None)
    # Durations look like ages, and a corner may name several things at once.
    is_overruled = first in (*_LOOK_ALIKES, "sum", "area") and shown != "sex"
    is_among = first in ("sum", "area") and shown in mentioned
    if shown and (
        not is_overruled or is_among or (first == "area" and shown in ("year", "residence"))
    ):
        return shown, _SHOWN
    is_numbered = all(re.fullmatch(r"\d+|", x) or label_role(x, words) for x in texts[:_SAMPLE])
    fits = {
        **dict.fromkeys(("age", "month", "week", "quarter", "sex"), is_numbered and len(texts) > 1),
        **dict.fromkeys(("year", "date"), False),
        "measure": "code" not in mentioned,
        "unit": len(texts) < 8,
        "flag": len(texts) < 8 and max(map(len, texts)) < 6,
    }
    if first and first != "residence":
        return (first, _HEADED) if fits.get(first, True) else (None, "")
    if mentioned[:1] == ["name"]:
        return ("name", _HEADED) if are_places(texts, draft.home, words) else (None, "")
    if mentioned[:1] in (["code"], ["level"]):
        return mentioned[0], _HEADED
    asked = [x for x in texts[:_SAMPLE] if kinds_in(x, words) == [draft.context.kind]]
    if not dimension.is_named and len(asked) == 1 and words.mentions(asked[0], "all", shortest=5):
        return "measure", "one label is the total of what --kind asks for"
    return _role_of_numbers(draft, dimension, texts) if is_numbered else (None, "")


def _role_of_numbers(draft: Draft, dimension: Dimension, texts: list[str]) -> Finding:
    """A run from 1 is what the title, or the heading above it, says that the table is by."""
    numbers = sorted(int(text[:9]) for text in texts if text.isdecimal())
    if dimension.is_named or not numbers or numbers != list(range(numbers[0], numbers[-1] + 1)):
        return None, ""
    above = [d.labels[-1] for d in draft.cells.dimensions if not d.is_named and len(d.labels) < 3]
    for text in (*above, *draft.cells.titles):
        for role in mentioned_roles(text, draft.words):
            fewest, most = _NUMBERED_ROLES.get(role, (0, 0))
            if fewest <= len(numbers) and numbers[-1] <= most:
                return role, f"they are a run of numbers under {text!r}"
    return None, ""


def _one_per_role(draft: Draft) -> None:
    """Two dimensions keep one role if each speaks where the other is silent."""
    for role in {each.role for each in draft.cells.dimensions} - {*_MAY_REPEAT, "ignore"}:
        if len(same := draft.with_role(role)) < 2:
            continue
        kept: list[Dimension] = []
        for each in sorted(same, key=lambda each: _rank(draft, each), reverse=True):
            if draft.is_given(each) or all(_complement(draft, each, other) for other in kept):
                kept.append(each)
            else:
                draft.suppose(each, None, f"{kept[0].name} is the {role}")


def _rank(draft: Draft, dimension: Dimension) -> tuple[object, ...]:
    texts = draft.texts(dimension)[:_SAMPLE]
    role = "year" if dimension.role == "date" else dimension.role
    readable = sum(label_role(text, draft.words) in (role, "total", "unknown") for text in texts)
    is_headed = dimension.is_named and heading_role(dimension.name, draft.words) == dimension.role
    is_worded = not all(text.isdecimal() for text in texts)
    share = round(2 * readable / len(texts) + 0.1)
    return (
        draft.is_given(dimension),
        share,
        is_headed,
        readable == len(texts),
        role == "age" and is_worded,
        len(dimension.labels),
        is_worded,
    )


def _complement(draft: Draft, one: Dimension, other: Dimension) -> bool:
    words = draft.words
    texts = draft.texts(one), draft.texts(other)
    pairs = [
        (texts[0][one.codes[c]], texts[1][other.codes[c]])
        for c in draft.cells.groups([one, other])[1]
    ]
    if are_twins(one, other) and all(bool(a) == bool(b) for a, b in pairs):
        return False
    if one.role == "year":  # a year, and the months or days of that year
        years = [
            {tuple(re.findall(r"(?:1[5-9]|2[01])\d\d", x)[:1]) for x in pair} - {()}
            for pair in pairs
        ]
        return all(len(each) <= 1 for each in years)
    return all(
        not a or not b or words.is_total(a) or words.is_total(b) or plain(a) == plain(b)
        for a, b in pairs
    )
