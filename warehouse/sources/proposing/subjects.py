"""What only the entry, a title or the file's name says of a table's people."""

import re

import numpy as np

from warehouse.sources.context import quoted
from warehouse.sources.plan import TOTAL
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.words.headings import mentioned_roles
from warehouse.sources.words.measures import kinds_in, part_named, subject
from warehouse.sources.words.vocabulary import Vocabulary, spaced

_WITH_OWN_SEX = (
    "population",
    "deaths",
    "deaths_by_week",
    "deaths_by_month",
    "life_table",
    "net_migration",
    "immigration",
    "emigration",
    "marriages",
)


def headings(draft: Draft) -> list[str]:
    """The texts that are about this table, the nearest first. Long remarks are not."""
    words, ages = draft.words, draft.cells.find("age")
    titles = [
        title
        for number, title in enumerate(draft.cells.titles)
        if not number or len(title.split()) < 6 or (kinds_in(title, words) and len(title) < 200)
    ]
    named = [ages.title or ages.name] if ages and ages.is_named else []
    return [*draft.stated, *named, *titles]


def one_of(draft: Draft, *meanings: str) -> tuple[str, str] | None:
    """The meaning that the nearest heading to name any of them names alone, and that heading."""
    for text in headings(draft):
        found = draft.words.find(spaced(text), *meanings, "total", "vague", "persons", shortest=3)
        named = {each.meaning for each in found} & set(meanings)
        is_later = text in draft.cells.titles[1:] and text not in draft.stated
        # In a second line, "by the woman's citizenship" is no word on the table's sex.
        tails = [
            spaced(text)[len(subject(text, draft.words)) : m.start]
            for m in found
            if m.meaning in named
        ]
        if named and not (is_later and all(re.search(r"\w $", tail) for tail in tails)):
            return (named.pop(), text) if len(named) == 1 else None
    return None


def check_subject(draft: Draft, *, is_alone: bool) -> None:
    """A title may show that the figures are not those that their kind stands for."""
    words, kind = draft.words, draft.kind
    if draft.given.kind or kind.startswith("internal"):
        return
    if kind in ("births_by_age", "fertility_rates"):
        heading = " ".join(headings(draft))
        if words.mentions(heading, "father") and not words.mentions(heading, "mother"):
            raise draft.context.unused("births by the ages of fathers")
    titles = [x for x in headings(draft) if kinds_in(x, words)][:1] or headings(draft)[:1]
    limits = (x for x in draft.cells.titles[:4] if _names_oldest(x, draft.words))
    if not draft.with_role("age") and (limit := next(limits, None)):
        draft.note(
            "warning", f"The figures were read as of all ages, but it says {quoted([limit])}."
        )
    if titles and part_named(titles[0], words):
        what = f"only a part of the {kind.replace('_', ' ')}"
        if not is_alone:
            raise draft.context.unused(f"{what} ({quoted(titles)})")
        message = f"The title {quoted(titles)} names {what}. It was read as the area's whole"
        draft.note("warning", f"{message}; a subgroup needs an area of its own.")


def _names_oldest(title: str, words: Vocabulary) -> bool:
    text = spaced(title)
    ends = (text[: each.start] for each in words.find(text, "and_over", shortest=4))
    return any(re.search(r"(?<!\d)\d\d( \D{1,14})? ?$", end) for end in ends)


def supply_constants(draft: Draft) -> None:
    given, kind = draft.given, draft.kind
    for key in ("sex", "source", "marriage_order", "age_definition"):
        if value := getattr(given, key):
            draft.decide(key, value, FROM_ENTRY)
    found = one_of(draft, "female", "male") if not given.sex else None
    is_whole_title = found and draft.words.meaning(found[1], found[0])
    if (
        found
        and (kind in _WITH_OWN_SEX or (is_whole_title and kind in ("births", "births_by_age")))
        and not draft.with_role("sex")
    ):
        draft.decide("sex", found[0], f"it says {quoted([found[1]])}")
        draft.note("info", f"The sex, {found[0]}, was taken from the title.")
    _spread_lone_sex(draft, given.sex or (found and found[0]))
    named = " ".join([*draft.cells.titles[:1], draft.context.file_name.replace(".", " ")])
    is_census = draft.words.mentions(named, "census") and not draft.words.mentions(
        named, "estimate"
    )
    if kind == "population" and is_census and not given.source:
        draft.decide("source", "census", "the title or the file's name says so")
    if kind == "marriages" and not given.marriage_order and not draft.with_role("marriage_order"):
        first = [x for x in headings(draft) if " " in (draft.words.mentions(x, "first") or "")]
        if first:
            draft.decide("marriage_order", "first", f"it says {quoted(first[:1])}")
    # "Age at end of year" of a population is the age in completed years.
    if (
        draft.with_role("age")
        and kind not in ("population", "deaths_by_week")
        and not given.age_definition
    ) and (found := one_of(draft, "age_reached")):
        draft.decide("age_definition", found[0], f"it says {quoted([found[1]])}")


def _spread_lone_sex(draft: Draft, stated: str | None) -> None:
    """`Total males` at the end of the ages says that all of them are men's."""
    for each in draft.with_role("sex"):
        sexes = set(draft.standard(each)) - {TOTAL}
        if "" in each.labels and len(each.labels) == 2 and len(sexes) == 1:
            sums = np.bincount(each.codes, np.nan_to_num(draft.cells.values, posinf=0))
            if sexes == {stated} or (
                len(draft.with_role("sex")) == 1 and np.isclose(sums[0], sums[1], rtol=1e-3)
            ):
                draft.mean(each.name, {"": sexes.pop()})


def residence_of(draft: Draft) -> str:
    """The ending of the area's code, if the table is only of towns or only of the countryside."""
    if draft.with_role("residence") or draft.is_plain:
        return ""
    found = one_of(draft, "urban", "rural")
    if (
        not found
        or (draft.home or "").endswith(found[0])
        or "area" in mentioned_roles(found[1], draft.words)
    ):
        return ""
    draft.note("info", f"The title {quoted([found[1]])} is of the {found[0]} part only.")
    return f"/{found[0]}"
