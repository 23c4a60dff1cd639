"""The entry's own choices, and labels that must be taken apart."""

import re
from collections import Counter

from warehouse.sources.applying.reshaping import take_apart
from warehouse.sources.cells import Dimension
from warehouse.sources.context import quoted
from warehouse.sources.plan import SKIP, part_name
from warehouse.sources.proposing.area_roles import are_places
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.proposing.sums import are_twins
from warehouse.sources.text import plain
from warehouse.sources.words.facets import REST, facets_of
from warehouse.sources.words.headings import content_role, heading_role, label_role, mentioned_roles
from warehouse.sources.words.measures import KINDS, kinds_in, other_measure, rest_of, scale_in
from warehouse.sources.words.periods import month_number, reference_day

_MOST_LABELS = 3000
Parts = dict[str, dict[str, str]]


def split_labels(draft: Draft) -> None:
    _follow_entry(draft)
    for each in draft.cells.dimensions:
        each.is_named = each.is_named and not _is_misnamed(draft, each)
    for name in [each.name for each in draft.cells.dimensions]:
        if not draft.cells.named(name):
            continue
        parts = _given_parts(draft, name)
        if parts is None:
            _drop_derived(draft, name)
            _drop_runs_of_months(draft, name)
            parts = _found_parts(draft, draft.get(name))
        if parts:
            whole = draft.get(name)
            for other in draft.cells.without(whole).dimensions:
                is_code = "code" in mentioned_roles(other.name, draft.words)
                if is_code and not draft.is_given(other) and are_twins(other, whole):
                    draft.assign(other.name, "ignore", f"it has the codes of {name}")
            draft.entry.parts[name] = {label: parts[label] for label in whole.labels}
            draft.cells = draft.cells.without(whole).adding(*take_apart(whole, parts))
    _follow_entry(draft)
    for name, label in draft.given.select.items():
        is_known = any(draft.about(each, {name: True}) for each in draft.cells.dimensions)
        if not is_known and plain(name) not in map(plain, draft.entry.parts):
            _refuse_selection(draft, name, label, [each.name for each in draft.cells.dimensions])


def _is_misnamed(draft: Draft, dimension: Dimension) -> bool:
    """A table's corner may name what stands across the top, and not what stands below it."""
    if not dimension.aliases or draft.is_plain or len(dimension.labels) < 3:
        return False
    roles, labels = set(mentioned_roles(dimension.name, draft.words)), dimension.labels[:60]
    if roles & {"year", "code"} and not any(re.search(r"\d", label) for label in labels):
        return max(map(len, labels)) > 5 and roles <= {"year", "code"}
    is_worded = sum(label.isdecimal() for label in labels) < len(labels) / 2
    is_of_places = "area" in roles and roles <= {"area", "code", "name"}
    return is_of_places and is_worded and content_role(labels, draft.words) in ("year", "age")


def keep_only(draft: Draft, labels: list[str], *, is_required: bool) -> None:
    """Of a table of indicators, an office's profile may name the one that is read."""
    wanted = set(map(plain, labels))
    for each in draft.cells.dimensions if wanted and not draft.given.select else []:
        found = [x for x in each.labels if wanted & {plain(x), plain(x.split(":")[0])}]
        if found and set(found) <= draft.without_figures(each):
            return
        if found:
            draft.select(each.name, found, "the office's profile says so")
            return
    if wanted and is_required and not draft.given.select:
        raise draft.context.unused(f"indicators, but not {labels[0]}")


def _follow_entry(draft: Draft) -> None:
    for name in [each.name for each in draft.cells.dimensions]:
        dimension = draft.get(name)
        chosen = draft.about(dimension, draft.given.select)
        if chosen is not None and name not in draft.entry.select:
            wanted = {plain(label) for label in ([chosen] if isinstance(chosen, str) else chosen)}
            labels = [
                label
                for label in dimension.labels
                if wanted & {plain(label), plain(dimension.names.get(label, label))}
            ]
            if not labels:
                _refuse_selection(draft, name, chosen, dimension.labels)
            draft.select(name, labels, FROM_ENTRY)
        said = draft.said(draft.get(name))
        draft.plan.given |= {("meanings", name)} if said else set()
        draft.leave_out(name, [x for x in said if said[x] == SKIP], "the entry skips them")


def _refuse_selection(draft: Draft, name: str, label: object, offered: list[str]) -> None:
    cause = f"sources selects {label!r} of {name!r}, which the file does not have."
    raise draft.context.refusal(None, cause, f"It has {quoted(offered, 10)}.")


def _given_parts(draft: Draft, name: str) -> Parts | None:
    dimension, given = draft.get(name), draft.given
    said = {label: dict(x) for label, x in draft.said(dimension).items() if isinstance(x, dict)}
    if said:
        for role in {role for each in said.values() for role in each}:
            draft.given = draft.given.model_copy(
                update={"dimensions": {part_name(name, role): role} | draft.given.dimensions}
            )
    parts: Parts = said
    if pattern := draft.about(dimension, given.patterns):
        form = re.sub(
            r"\\\{(\w+)\\\}",
            r"\\s*(?P<\1>.+?)\\s*",
            re.escape(pattern.replace(" {", "{").replace("} ", "}")),
        )
        matches = ((x, re.fullmatch(form, x, re.IGNORECASE)) for x in dimension.labels)
        parts = {label: found.groupdict() for label, found in matches if found} | parts
        if not parts:
            cause = f"no label of {name!r} fits the pattern {pattern!r}."
            raise draft.context.refusal(None, cause, f"It has {quoted(dimension.labels)}.")
    elif listed := draft.about(dimension, given.parts):
        # A label that next year's file adds is taken apart as its neighbours were.
        _drop_derived(draft, name, spared=set(listed))
        parts = (_found_parts(draft, draft.get(name)) or {}) | listed
        return {x: parts.get(x, {REST: x}) for x in draft.get(name).labels}
    if not parts:
        return None
    draft.plan.evidence["parts", name] = FROM_ENTRY
    draft.plan.given.add(("parts", name))
    others = [label for label in dimension.labels if label not in parts]
    draft.leave_out(name, others, "the entry gives them no parts", "info" if pattern else "")
    return parts


def _headed_role(draft: Draft, dimension: Dimension) -> str | None:
    if role := dimension.role or draft.about(dimension, draft.given.dimensions):
        return role
    if not dimension.is_named:
        return None
    names = (dimension.name, dimension.title)
    role = next(filter(None, (heading_role(name, draft.words) for name in names)), None)
    return None if role == "level" else role


def _drop_derived(draft: Draft, name: str, spared: set[str] | None = None) -> None:
    """A median age under the ages, or a rate beside the numbers, is no count."""
    dimension, words = draft.get(name), draft.words
    role = _headed_role(draft, dimension)
    is_other = role not in (None, "age", "sex", "measure", "kind", "year", "month", "residence")
    if is_other or name in draft.entry.select or len(dimension.labels) > _MOST_LABELS:
        return
    if name == "kind" or "area" in mentioned_roles(name, words):
        return
    has_rates = any(words.mentions(title, "fertility_rates") for title in draft.cells.titles)
    has_rates &= draft.context.kind is None
    has_rates |= "fertility_rates" in (draft.given.kind, draft.context.kind)
    # Net migration is an input only where it is asked for, since it mostly stands beside its parts.
    asked = {draft.given.kind, draft.context.kind}

    def is_derived(text: str) -> bool:
        name = plain(text).replace(" ", "_")
        is_input = name in asked or (draft.is_plain and name in KINDS)
        is_rate = words.meaning(text, "not_counts") or words.mentions(text, "per_thousand")
        return bool(other_measure(text, words)) and not is_input and not (has_rates and is_rate)

    pairs = zip(dimension.labels, draft.texts(dimension), strict=True)
    derived = [label for label, text in pairs if label not in (spared or ()) and is_derived(text)]
    if derived and not role and are_places(draft.texts(dimension), draft.home, words):
        derived = [label for label in derived if " " in label]  # Mira is a town, and a rate
    if len(derived) < len(dimension.labels):
        draft.leave_out(name, derived, "no count", "info")
    elif role in (None, "measure") and not draft.given.kind and len(derived) > 1:
        raise draft.context.unused(quoted(derived, 2), draft.cells.place(0))


def _drop_runs_of_months(draft: Draft, name: str) -> None:
    """Beside the twelve months, `January-March` and `Q1` are their sums."""
    dimension = draft.get(name)
    if not 12 < len(dimension.labels) < 40:
        return
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    others = [label for label, text in texts.items() if not month_number(text)]
    if len(texts) - len(others) == 12:
        runs = [
            x
            for x in others
            if all(map(month_number, re.split(r" ?- ?", plain(texts[x]))))
            or re.fullmatch(r"[qt][1-4]", plain(texts[x]))
            or draft.words.mentions(texts[x], "quarter_heading")
        ]
        draft.leave_out(name, runs, "sums of the months")


def _may_be_joined(draft: Draft, dimension: Dimension) -> bool:
    """Names of places and causes hold words for sexes and numbers too, and stay whole."""
    role, words = _headed_role(draft, dimension), draft.words
    is_settled = dimension.role or draft.is_given(dimension) or dimension.name in draft.spare
    if is_settled or role not in (None, "measure", "sex") or len(dimension.labels) > _MOST_LABELS:
        return False
    mentioned = set(
        mentioned_roles(dimension.name, words) if dimension.is_named and not role else ()
    )
    sample = draft.texts(dimension)[:40]
    if "age" not in mentioned and mentioned & {"area", "name", "code", "sum"}:
        return False
    has_parts = any(set(facets_of(text, words, letters=True)) - {REST} for text in sample)
    return has_parts and not all(text.isdecimal() for text in sample)


def _facets(draft: Draft, texts: dict[str, str]) -> Parts:
    """A lone M or F is a sex only if most labels have one, and half of those each."""
    lettered = {x: dict(facets_of(text, draft.words, letters=True)) for x, text in texts.items()}
    sexes = Counter(plain(each["sex"]) for each in lettered.values() if "sex" in each)
    if len(sexes) == 2 and len(set(sexes.values())) == 1 and sexes.total() >= 0.6 * len(texts):
        return lettered
    return {label: dict(facets_of(text, draft.words)) for label, text in texts.items()}


def _found_parts(draft: Draft, dimension: Dimension) -> Parts | None:
    if not _may_be_joined(draft, dimension):
        return None
    words = draft.words
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    parts = _facets(draft, texts)
    found = [set(each) - {REST} for each in parts.values()]
    roles, readable = set().union(*found), sum(map(bool, found))
    has_strange_name = dimension.is_named and not _headed_role(draft, dimension)
    is_short = len(texts) <= 12 and bool(roles - {"age"})
    are_whole = all(list(each.values()) == [texts[label]] for label, each in parts.items())
    has_kind = roles - {"age"} and any(label_role(x, words) == "kind" for x in texts.values())
    if roles == {"sex"} and _headed_role(draft, dimension) == "sex":
        return None
    if are_whole and len(roles) <= 1 and not has_kind:
        if not is_short or content_role(list(texts.values()), words) in roles:
            return None
        is_doubtful = has_strange_name or (roles == {"sex"} and readable == 1)
        if is_doubtful and len(texts) < 5 and 2 * readable >= len(texts) - 1:
            dimension.role = roles.pop()  # and the labels that are not known are asked about
            return None
    if not is_short and readable < len(texts) * (0.6 if has_strange_name else 0.3):
        return None
    for each in parts.values():
        rest = each.get(REST, "")
        if "measure" in roles and "measure" not in each and kinds_in(rest, words):
            each["measure"] = each.pop(REST)
        elif not _says_something(draft, rest):
            each.pop(REST, None)
    draft.plan.evidence["parts", dimension.name] = "its labels join " + ", ".join(sorted(roles))
    return parts


def _says_something(draft: Draft, rest: str) -> bool:
    words = draft.words
    headings = ("age_heading", "sex_heading", "year_heading", "years")
    is_stated = scale_in(rest, "population", words) or reference_day(rest, words)
    return bool(rest_of(rest, words, *headings) or is_stated)
