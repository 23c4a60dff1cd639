"""Which dimension is the area, the year, the sex, the age and so on."""

import re
from dataclasses import replace

from warehouse.sources.cells import Dimension
from warehouse.sources.plan import PLACE_ROLES
from warehouse.sources.proposing.area_roles import (
    are_places,
    find_areas,
    pair_codes,
    uncross_areas,
)
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.proposing.sums import are_twins
from warehouse.sources.text import plain
from warehouse.sources.words.headings import content_role, heading_role, label_role, mentioned_roles

_SAMPLE = 60
_NUMBERED_ROLES = {"month": (12, 12), "week": (20, 53), "age": (15, 130), "duration": (5, 130)}
_MAY_REPEAT = (None, "sum", "measure", "kind", "flag", "unit", "code", "level", *PLACE_ROLES)


def assign_roles(draft: Draft) -> None:
    for dimension in list(draft.cells.dimensions):
        if dimension.name not in draft.spare or draft.is_given(dimension):
            role, evidence = _role(draft, dimension)
            dimension.role = role
            draft.plan.evidence["dimensions", dimension.name] = evidence
    # What is the same for all figures may tell as much as a title does.
    stated = [
        text
        for each in draft.with_role(None, "measure", "kind", "ignore", "unit")
        if len(each.labels) == 1 and each.name not in draft.spare
        if not each.is_named
        or each.role in ("measure", "kind")
        or label_role(each.labels[0], draft.words) == "kind"
        or plain(each.name) in ("dataflow", "structure id", "structure name")
        for text in draft.texts(each)
        if text and not text.isdecimal()
    ]
    draft.cells = replace(draft.cells, titles=[*draft.cells.titles, *stated])
    draft.stated = stated
    pair_codes(draft)
    _one_per_role(draft)
    find_areas(draft)
    uncross_areas(draft)
    for name, role in draft.spare.items():
        if draft.get(name).role is None:
            has_it = draft.with_role(role, "date" if role == "year" else role)
            has_it = [
                each for each in has_it if role != "area" or len(each.labels) > 1 or each.is_named
            ]
            draft.get(name).role = "ignore" if has_it else role
            draft.plan.evidence["dimensions", name] = (
                f"the table has {'a' if has_it else 'no'} {role} of its own"
            )
    for each in list(draft.cells.dimensions):
        draft.assign(each.name, each.role, draft.plan.evidence["dimensions", each.name])


def _role(draft: Draft, dimension: Dimension) -> tuple[str | None, str]:
    words, texts = draft.words, draft.texts(dimension)
    if given := draft.about(dimension, draft.given.dimensions):
        return given, FROM_ENTRY
    if dimension.role:
        return dimension.role, "the format says so"
    whole, _, part = dimension.name.rpartition(": ")
    if whole in draft.entry.parts and (role := heading_role(part, words)):
        return role, "a part of the labels reads so"
    names = [name for name in (dimension.name, dimension.title) if name and dimension.is_named]
    role = next(filter(None, (heading_role(name, words) for name in names)), None)
    if role in ("code", "name") and dimension.title:
        role, names = None, [dimension.title]
    headed, by_labels = "its heading says so", "its labels read so"
    if role == "source" and not any(words.meaning(x, "census", "estimate") for x in texts):
        return (None if len(texts) > 1 else "ignore"), "it names no census or estimate"
    if role == "origin" and not draft.is_plain and draft.context.kind != "internal_migration":
        return "sum", headed
    if role == "territory" and not all(text.isdecimal() or not text for text in texts):
        return "area", headed
    if role == "area" and len(texts) < 6 and content_role(texts, words) == "residence":
        return "residence", by_labels
    if role == "flag" and max(map(len, texts)) > 5:
        return "ignore", "it spells out the flags"
    if role == "year" and content_role(texts, words) in ("month", "week", "age"):
        return content_role(texts, words), by_labels  # "Period", and "Years" of age
    if role in ("month", "week", "quarter", "age", "sex") and content_role(texts, words) == "year":
        return "year", by_labels
    if role and role not in ("measure", "residence", "level", "name"):
        return role, headed
    shown = content_role(texts, words)
    if role == "level" and shown is None:
        return role, headed
    if role == "name" and shown == "measure" and are_places(texts, draft.home, words):
        return role, headed
    if role in ("measure", "name"):
        return (shown, by_labels) if shown else (role, headed)
    mentioned = [each for name in names for each in mentioned_roles(name, words)]
    first = next(
        (each for each in mentioned if each not in ("code", "level", "name", "ignore")), None
    )
    is_overruled = (
        first in ("duration", "cohort", "marriage_year", "sum", "area", "birth_order")
        and shown != "sex"
    )
    if shown and (
        not is_overruled
        or (shown in mentioned and first in ("sum", "area"))
        or (first, shown) in (("area", "year"), ("area", "residence"))
    ):
        return shown, by_labels
    is_numbered = all(re.fullmatch(r"\d+|", x) or label_role(x, words) for x in texts[:_SAMPLE])
    if first in ("age", "month", "week", "quarter", "sex"):
        return (
            (first, headed)
            if (is_numbered and len(texts) > 1) or (first == "age" and shown)
            else (None, "")
        )
    if first in ("year", "date") or (first == "measure" and "code" in mentioned):
        return None, ""
    if first and first != "residence" and (first not in ("flag", "unit") or len(texts) < 8):
        return (first if first != "flag" or max(map(len, texts)) < 6 else None), headed
    if mentioned[:1] == ["name"] and not are_places(texts, draft.home, words):
        return None, ""
    if mentioned[:1] in (["name"], ["code"], ["level"]):
        return mentioned[0], headed
    return _role_of_numbers(draft, dimension, texts) if is_numbered else (None, "")


def _role_of_numbers(
    draft: Draft, dimension: Dimension, texts: list[str]
) -> tuple[str | None, str]:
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
    for role in dict.fromkeys(each.role for each in draft.cells.dimensions):
        same = sorted(draft.with_role(role), key=lambda each: _rank(draft, each), reverse=True)
        for position, each in enumerate(
            same[1:] if role not in (*_MAY_REPEAT, "ignore") else [], 1
        ):
            kept = [other for other in same[:position] if other.role]
            if not draft.is_given(each) and not all(
                _complement(draft, each, other) for other in kept
            ):
                each.role = None
                draft.plan.evidence["dimensions", each.name] = f"{kept[0].name} is the {role}"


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
