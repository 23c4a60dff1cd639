"""Dimensions that a kind does not have: passed over, read at their total, or added up."""

import itertools
import re

import numpy as np

from warehouse.sources.cells import Dimension
from warehouse.sources.context import quoted
from warehouse.sources.facts import EVERY
from warehouse.sources.plan import PLACE_ROLES, TIME_ROLES, TOTAL, UNKNOWN
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.proposing.sums import Sums, are_twins, are_unique, determines
from warehouse.sources.words.ages import read_ages
from warehouse.sources.words.facets import REST
from warehouse.sources.words.headings import content_role, mentioned_roles
from warehouse.sources.words.measures import kind_named, other_measure, part_named, rest_of

_EVERY_KIND = {*PLACE_ROLES, *TIME_ROLES, "residence", "territory", "unit", "flag"}
_BY_AGE = {"sex", "age", "age_width", "age_definition"}
_OWN_ROLES = {
    "population": _BY_AGE | {"marital_status", "source", "borders"},
    "deaths": _BY_AGE | {"cohort"},
    "deaths_by_week": _BY_AGE - {"age_definition"},
    "deaths_by_month": _BY_AGE - {"age_definition"},
    "life_table": _BY_AGE - {"age_definition"},
    "net_migration": _BY_AGE,
    "internal_migration": _BY_AGE | {"origin", "span_years"},
    "internal_departures": _BY_AGE | {"span_years"},
    "births": {"sex"},
    "births_by_month": set(),
    "births_by_age": _BY_AGE | {"birth_order"},
    "fertility_rates": _BY_AGE - {"sex"},
    "immigration": _BY_AGE,
    "emigration": _BY_AGE,
    "marriages": _BY_AGE | {"marital_status", "marriage_order"},
    "divorces": {"duration", "duration_width", "marriage_year"},
}
_DISJOINT = {
    "sum",
    "origin",
    "birth_order",
    "sex",
    "age",
    "cohort",
    "marital_status",
    "marriage_order",
}
_ANSWERS = ("area", "sex", "age", "year", "month", "sum")


def is_modelled(role: str | None, kind: str) -> bool:
    return role in _EVERY_KIND or role in _OWN_ROLES[kind]


def reduce_dimensions(draft: Draft) -> None:
    def others() -> list[Dimension]:
        return [
            d
            for d in draft.cells.dimensions
            if not is_modelled(d.role, draft.kind) and d.name not in summed
        ]

    summed: list[str] = []
    while rest := others():
        for each in rest:
            if len(each.labels) == 1:
                _pass_over_constant(draft, each)
        # Those that say least go first, so that a name outlives its code.
        for name in [each.name for each in sorted(others(), key=lambda d: _telling(draft, d))]:
            if _tells_nothing(draft, draft.get(name)):
                draft.assign(name, "ignore", "it tells no two figures apart")
        for each in sorted(others(), key=lambda d: _telling(draft, d))[-1:]:
            if _reduce(draft, each):
                summed.append(each.name)


def _is_asked_sum(draft: Draft, dimension: Dimension) -> bool:
    return draft.about(dimension, draft.given.dimensions) == "sum"


def _telling(draft: Draft, dimension: Dimension) -> tuple[bool, bool, bool, int]:
    texts = draft.texts(dimension)[:300]
    has_total = any(draft.words.is_total(text) for text in texts)
    return (
        _is_asked_sum(draft, dimension),
        has_total,
        dimension.role is not None,
        sum(map(len, texts)) // len(texts),
    )


def _tells_nothing(draft: Draft, dimension: Dimension) -> bool:
    """A remark, a row's number, or the name of a code."""
    cells = draft.cells
    rest = [each for each in cells.without(dimension).dimensions if each.role != "flag"]
    is_rest = dimension.name.endswith(f": {REST}") and dimension.role is None
    if is_rest and "" in dimension.labels and not dimension.total:
        return False  # what is not known of a label may make it a part of the others
    # A breakdown that has a total is read at it, even where another dimension seems to restate it.
    is_breakdown = (
        dimension.role == "sum" and len(dimension.labels) < 4 and _totals(draft, dimension)
    )
    restates = are_twins if is_breakdown else determines
    if any(restates(other, dimension) for other in rest):
        return True
    if dimension.role in ("measure", "kind"):
        texts, words = draft.texts(dimension), draft.words
        is_doubtful = not all(kind_named(x, words) or not rest_of(x, words) for x in texts)
    else:
        is_head = not dimension.is_named and dimension.name.startswith(("heading", "section"))
        totals = _totals(draft, dimension) if is_head else []
        # `Sex` and `Age` beside `Total` only name the headings below them.
        parts = [x for x in dimension.labels if x not in totals]
        are_names = all({"sex", "age"} & set(mentioned_roles(x, draft.words)) for x in parts[:9])
        is_doubtful = dimension.role == "sum" or (bool(totals) and not are_names)
    return not is_doubtful and are_unique(cells, rest)


def _pass_over_constant(draft: Draft, dimension: Dimension) -> None:
    words, role, (text,) = draft.words, dimension.role, draft.texts(dimension)
    draft.assign(dimension.name, "ignore", "it never changes")
    if dimension.name in draft.entry.select or not rest_of(text, words) or words.is_total(text):
        return
    is_part = role in _DISJOINT or (
        role is None and dimension.is_named and words.meaning(text, "subgroup")
    )
    if is_part and not (role == "sex" and draft.kind in ("fertility_rates", "divorces")):
        message = f"The figures are only those with {dimension.name} {quoted([text])}"
        draft.note("warning", f"{message}, and were read as the area's whole.")


def _totals(draft: Draft, dimension: Dimension) -> list[str]:
    """The labels that words show to be the whole."""
    words, texts = draft.words, draft.texts(dimension)
    if dimension.total:
        return [dimension.total]
    is_silent = dimension.blank_is_total
    tests = (
        lambda text: words.meaning(text, TOTAL, "annual") or (is_silent and not text),
        lambda text: (
            dimension.role != "sum" and draft.kind.startswith(kind_named(text, words) or "?")
        ),
        lambda text: words.is_total(text) and not other_measure(text, words),
        lambda text: text and not rest_of(text, words) and not words.meaning(text, "census"),
    )
    text_of = dict(zip(dimension.labels, texts, strict=True))
    for test in tests:
        found = [label for label in text_of if test(text_of[label])]
        if len(found) > 1:
            sums = Sums(draft.cells, dimension)
            if sums.meet(found) and not all(sums.are_same(found[0], x) for x in found[1:]):
                # "Total" outranks "Total abroad", if it is the larger.
                shortest = min(found, key=lambda label: len(text_of[label]))
                found = [shortest] * (test is tests[2] and shortest == max(found, key=sums.size))
        if found and not _is_outgrown(draft, dimension, found):
            return found
    return []


def _is_outgrown(draft: Draft, dimension: Dimension, totals: list[str]) -> bool:
    """No part is larger than its whole. Beside a named measure, others may be in any unit."""
    is_measure = dimension.role in ("measure", "kind") and all(totals)
    if draft.plan.layout is None or is_measure:
        return False
    values = np.nan_to_num(draft.cells.values, posinf=0)
    is_total = dimension.spread([label in totals for label in dimension.labels])
    largest = np.bincount(dimension.codes, values).max()
    return values[is_total].max() < 0.9 * values.max() and values[is_total].sum() < 0.9 * largest


def _totals_by_figures(draft: Draft, dimension: Dimension, sums: Sums) -> tuple[list[str], str]:
    words, is_asked = draft.words, _is_asked_sum(draft, dimension)
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    largest = max(texts, key=sums.size)
    others = [text for label, text in texts.items() if label != largest]
    # A few small figures may add up by chance, which does not outrank the entry.
    if sums.total() is not None and not (is_asked and len(sums.table) < 3):
        return [largest], "its figures are the sum of the others"
    if (dimension.role, draft.kind) == ("sex", "divorces"):
        return [largest], "each sex alone is all the divorces"
    are_parts = all(words.mentions(text, "of_which") for text in others)
    if dimension.role != "sum" and are_parts and not part_named(texts[largest], words):
        return [largest], "the other labels are parts of it"
    totals = [x for x in texts if words.meaning("".join(texts[x].split()[:1]), "all")]
    return [largest] * (dimension.role == "measure" and totals == [largest]), "it names the total"


def _reduce(draft: Draft, dimension: Dimension) -> bool:
    """Whether the dimension stays, to be added up."""
    name, labels, words = dimension.name, dimension.labels, draft.words
    texts = dict(zip(labels, draft.texts(dimension), strict=True))
    totals, evidence = _totals(draft, dimension), "it names the total"
    sums = Sums(draft.cells, dimension) if not totals else None
    is_asked = _is_asked_sum(draft, dimension)
    if sums:
        totals, evidence = _totals_by_figures(draft, dimension, sums)
    if totals and not _may_be_wanted(draft, dimension, totals):
        _read_at_total(draft, dimension, totals, evidence)
        return False
    if totals or not sums:
        cause = f"{name} ({quoted(list(texts.values()))}) may be the sex, the age or the area."
        question = "Which role has it? With `sum`, only its total is read."
        draft.ask(cause, question, ("dimensions", name), _ANSWERS)
        _read_at_total(draft, dimension, totals, evidence)
        return False
    is_guessed = not is_asked and dimension.role is None and _is_partition(draft, dimension, sums)
    if is_asked or dimension.total == "" or is_guessed or _is_summable(draft, dimension, sums):
        if content_role(list(texts.values()), words) == "month" and len(labels) < 12:
            draft.note("warning", f"Only {len(labels)} months were added up for each year.")
        severity = "warning" if is_guessed and dimension.total != "" else "info"
        draft.note(severity, f"{name} is not modelled: summed over {quoted(list(texts.values()))}.")
        draft.assign(name, "sum", FROM_ENTRY if is_asked else "its parts count everyone once")
        draft.mean(name, {label: UNKNOWN for label in labels if words.is_unknown(texts[label])})
        return True
    draft.ask(
        f"{name} ({quoted(list(texts.values()))}) has no total, and it is not clear what it holds "
        "or whether its parts can be added up.",
        "Which role has it? `sum` adds its parts up, if they count everyone once; or `select` "
        "can name the one label to read.",
        ("dimensions", name),
        _ANSWERS,
    )
    draft.select(name, labels[:1], "not known")
    draft.assign(name, "ignore", "not known")
    return False


def _may_be_wanted(draft: Draft, dimension: Dimension, totals: list[str]) -> bool:
    """Labels that are not understood may be what the table is about, if it seems to lack that."""
    words = draft.words
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    parts = [x for x in texts if x not in totals and not words.is_unknown(texts[x])]
    is_told = any("sum" in mentioned_roles(x, words) for x in (dimension.name, *draft.cells.titles))
    if (
        dimension.role
        or draft.is_plain
        or is_told
        or any(part_named(texts[x], words) for x in parts)
    ):
        return False
    firsts = [int(found[0]) for x in parts if (found := re.search(r"\d{1,9}", texts[x]))]
    if len(firsts) > max(len(parts) / 2, 2):
        return 35 <= max(firsts) <= 130 and not draft.with_role("age") and draft.kind != "divorces"
    if len(parts) == 2 and not draft.with_role("sex"):
        sizes = [Sums(draft.cells, dimension).size(label) for label in parts]
        return min(sizes) > 0.5 * max(sizes)
    has_areas = any(len(each.labels) > 1 for each in draft.with_role("area"))
    return len(parts) > 7 and not has_areas and not dimension.is_named


def _read_at_total(draft: Draft, dimension: Dimension, totals: list[str], evidence: str) -> None:
    name, cells = dimension.name, draft.cells
    others = [
        text
        for x, text in zip(dimension.labels, draft.texts(dimension), strict=True)
        if x not in totals
    ]
    counts, _ = cells.groups(draft.with_role("area", "year", "date"))
    given = ~np.isnan(cells.values)
    chosen = dimension.spread([label in totals for label in dimension.labels])
    if not np.isin(counts[given], counts[given & chosen]).all():
        draft.note("warning", f"Areas and years with no {quoted(totals)} of {name} were left out.")
    if others:
        # What is not understood may be what the user came for, such as regions or sexes.
        is_understood = (
            (dimension.role and not evidence.startswith("each sex"))
            or dimension.total
            or all(part_named(x, draft.words) for x in others)
        )
        is_in_title = any("sum" in mentioned_roles(x, draft.words) for x in cells.titles)
        is_named = (dimension.is_named or is_in_title) and evidence.startswith("it names")
        at = quoted([x or "its total" for x in totals])
        message = f"{name} is not modelled: read at {at}, without {quoted(others)}."
        draft.note("info" if is_understood or is_named else "warning", message)
        draft.select(name, totals, evidence)
    draft.assign(name, "ignore", "only its total is read")


def _is_summable(draft: Draft, dimension: Dimension, sums: Sums) -> bool:
    words, role, texts = draft.words, dimension.role, draft.texts(dimension)
    if role not in _DISJOINT or draft.kind == "fertility_rates":
        return False
    if role == "age":
        spans = read_ages(texts, words)
        known = sorted(span for span in spans if span and span != EVERY)
        return len(known) == len(spans) and all(a[1] <= b[0] for a, b in itertools.pairwise(known))
    if role != "sum":
        return True
    return _are_disjoint(draft, dimension, sums)


def _are_disjoint(draft: Draft, dimension: Dimension, sums: Sums) -> bool:
    words, texts = draft.words, draft.texts(dimension)
    if len(texts) > 2 and any(words.mentions(text, "subtotal") for text in texts):
        return False
    if any(words.mentions(text, "of_which") or words.is_total(text) for text in texts):
        return False
    return not sums.subtotals(dimension.labels) and not sums.has_near_total()


def _is_partition(draft: Draft, dimension: Dimension, sums: Sums) -> bool:
    """Records added up by category have a label for the unknown, and lack many combinations."""
    texts = draft.texts(dimension)
    if draft.kind == "fertility_rates" or sums.unit < 1 or not dimension.is_named or draft.is_plain:
        return False
    is_sparse = (
        len(sums.table) > 50
        and np.isnan(sums.table).mean() > 0.2
        and (draft.cells.values == 0).mean() < 0.01
    )
    is_small = np.nanmedian(draft.cells.values) < 20
    has_unknown = any(draft.words.is_unknown(text) for text in texts)
    return bool(has_unknown or (is_sparse and is_small)) and _are_disjoint(draft, dimension, sums)
