"""The standard form of each age or duration, from its words and from the figures beside it."""

import re

from warehouse.sources.applying.spans import span_label, span_of
from warehouse.sources.context import quoted
from warehouse.sources.facts import EVERY, OPEN, UNKNOWN, Span, span_text
from warehouse.sources.proposing.draft import Draft
from warehouse.sources.proposing.labels import add_up_alike
from warehouse.sources.proposing.sums import Sums
from warehouse.sources.words.ages import (
    date_readings,
    days_of_infancy,
    groups_by_first_age,
    read_ages,
    recover_dates,
)
from warehouse.sources.words.headings import heading_role
from warehouse.sources.words.measures import part_named

Spans = dict[str, Span | None]
_CHOICES = ("7", "5-9", "85+", "total", "unknown")
_CODES = ("98", "99", "998", "999", "9999")


def read_age_labels(draft: Draft, name: str) -> None:
    dimension, words = draft.get(name), draft.words
    role = dimension.role
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    if widths := draft.cells.find(f"{role}_width"):
        texts = {label: re.sub(r"[.,]0+$", "", text) or "unknown" for label, text in texts.items()}
        _read_widths(draft, widths.name)
    infancy = {x: days for x, text in texts.items() if (days := days_of_infancy(text, words))}
    whole = [label for label in texts if label not in infancy]
    listed = [texts[label] for label in whole]
    found = read_ages(listed, words)
    if not widths and (grouped := groups_by_first_age(listed, found)):
        found = grouped
        draft.note(
            "warning", f"Each {role}, five years from the next, was read as the first of its group."
        )
    spans: Spans = dict(zip(whole, found, strict=True))
    # A plan's 0-1 and 1-2 are just that, and no groups that share their bounds.
    for label, meaning in (draft.about(dimension, draft.given.meanings) or {}).items():
        found_ends = re.fullmatch(r"(\d{1,3})-(\d{1,3})", str(meaning))
        if label in spans and found_ends and int(found_ends[1]) <= int(found_ends[2]):
            spans[label] = span_of(found_ends[0])
    _doubt_codes(draft, texts, spans)
    if "" in spans and not widths:
        may_lack = draft.kind in ("immigration", "emigration", "marriages") and draft.is_plain
        is_unknown = role == "duration" and draft.cells.find("marriage_year")
        if is_unknown or len(texts) == 1 or may_lack or dimension.blank_is_total:
            spans[""] = UNKNOWN if is_unknown else EVERY
    if not dimension.is_named:  # a heading such as "Age" may stand in the row of its labels
        spans |= {x: EVERY for x in spans if not spans[x] and heading_role(texts[x], words)}
    if infancy:
        _first_year(draft, name, infancy, spans)
    if None in spans.values():
        idle = draft.without_figures(draft.get(name))
        is_note = [x for x in idle if spans.get(x, EVERY) is None and not date_readings(x)]
        draft.leave_out(name, is_note, "labels without figures")
        groups = [x for x in draft.get(name).labels if not spans[x] and part_named(texts[x], words)]
        draft.leave_out(name, groups, "a subgroup, and no age", "warning")
        spans = {label: spans[label] for label in draft.get(name).labels}
        _recover_dates(draft, name, spans)
        _from_figures(draft, name, texts, spans)
    for label in [label for label in spans if spans[label] is None]:
        cause = f"{quoted([label])} is not {'an age' if role == 'age' else 'a duration'}."
        if date_readings(label):
            cause = (
                f"the {role} {quoted([label])} is a date: a spreadsheet has probably turned a "
                "group such as 5-9 into it, and the other groups do not show which."
            )
        elif texts[label].isdecimal():
            cause = f"the {role} {quoted([label])} may be a code."
            if int(texts[label][:9]) > draft.context.limits.age:
                limit = f"the limit of {draft.context.limits.age} (limits.age)"
                cause = f"the {role} {quoted([label])} is past {limit}."
        draft.ask_label(name, label, cause, _CHOICES)
    draft.mean(name, {label: span_label(span or UNKNOWN) for label, span in spans.items()})
    add_up_alike(draft, name)


def _read_widths(draft: Draft, name: str) -> None:
    widths = {x: re.sub(r"[.,]0+$|^\+$", "", x) for x in draft.get(name).labels}
    widths |= {label: str(width) for label, width in draft.said(draft.get(name)).items()}
    for label, width in widths.items():
        if width and not (width.isdecimal() and 0 < int(width[:9]) <= draft.context.limits.age + 1):
            draft.ask_label(name, label, f"{quoted([label])} is not a width.", ("1", "5", ""))
    draft.mean(name, widths)


def _doubt_codes(draft: Draft, texts: dict[str, str], spans: Spans) -> None:
    """999, or 99 beside 85+ and no 97, is a code and no age."""
    known = [span for span in spans.values() if span and span[0] >= 0 and span != EVERY]
    top = min((start for start, end in known if end == OPEN), default=OPEN)
    for label, span in spans.items():
        if (
            span
            and span != EVERY
            and (span[0] if span[1] == OPEN else span[1] - 1) // 2 > draft.context.limits.age
        ):
            spans[label] = None
        elif span and texts[label] in _CODES and span[0] > top and (194, 196) not in known:
            spans[label] = (
                None
                if label
                not in draft.said(draft.cells.find("age") or draft.with_role("duration")[0])
                else span
            )


def _first_year(
    draft: Draft, name: str, infancy: dict[str, tuple[float, float]], spans: Spans
) -> None:
    """Days and months of age add up to age 0, unless the table has that too."""
    within = [
        label
        for label, (start, end) in infancy.items()
        if (0, 2) in spans.values()
        or any(a <= start + 1 and end <= b + 1 and b - a > end - start for a, b in infancy.values())
    ]
    draft.leave_out(name, within, "parts of the first year")
    rest = sorted((infancy[label], label) for label in infancy if label not in within)
    is_whole = bool(rest) and rest[0][0][0] == 0 and rest[-1][0][1] > 330
    spans |= {label: (0, 2) if is_whole else None for _, label in rest}
    if is_whole and len(rest) > 1:
        draft.entry.add_up.append(name)


def _recover_dates(draft: Draft, name: str, spans: Spans) -> None:
    dated = [label for label in spans if spans[label] is None and date_readings(label)]
    readings = [date_readings(label) for label in dated]
    if dated and (recovered := recover_dates(readings, [span for span in spans.values() if span])):
        spans |= dict(zip(dated, recovered, strict=True))
        listed = ", ".join(f"{x} as {span_text(s)}" for x, s in zip(dated, recovered, strict=True))
        draft.note("warning", f"Groups that a spreadsheet made dates were read: {listed}.")


def _finest(spans: Spans) -> list[str]:
    """The labels that count everyone once, the youngest first."""
    known = sorted((s, x) for x, s in spans.items() if s and s != EVERY)
    kept, reached = [], -9
    for (start, end), label in known:
        if start < 0 or start >= reached:
            kept.append(label)
            reached = end
    return kept


def _from_figures(draft: Draft, name: str, texts: dict[str, str], spans: Spans) -> None:
    """A label that sums the others is the total, and a word in the place before 1 is age 0."""
    unread = [x for x in spans if spans[x] is None and not date_readings(x)]
    if not unread or len(unread) > 4:
        return
    sums, evidence = Sums(draft.cells, draft.get(name)), draft.plan.evidence
    derived = [label for label in unread if sums.is_derived(label)]
    draft.leave_out(name, derived, "no count", "info")
    for label in derived:
        del spans[label]
    if not (unread := [label for label in unread if label not in derived]):
        return
    largest = max(unread, key=sums.size)
    others = [label for label in unread if label != largest]
    if sums.adds_up(largest, _finest(spans) + others) or sums.adds_up(largest, _finest(spans)):
        spans[largest] = EVERY
        evidence["meanings", name, largest] = "its figures are the sum of the others"
    order = list(spans)
    known = [span for span in spans.values() if span and span[0] >= 0 and span != EVERY]
    total = next((label for label in spans if spans[label] == EVERY), None)
    for label in [label for label in unread if spans[label] is None]:
        after = spans[order[order.index(label) + 1]] if label != order[-1] else None
        rest = [x for x in unread if spans[x] is None]
        is_part = sums.adds_up(total, _finest(spans) + rest) if total is not None else None
        # Were it a total with something amiss, it would be about as large as all the others.
        is_small = sums.size(label) < 0.5 * sums.of(_finest(spans)).sum()
        is_word = bool(label) and not re.search(r"\d", texts[label].replace("1", "", 1))
        if re.match(r"-1\b", texts[label]) and is_part and min(known)[0] == 0:
            # Where age is that at the year's start, those born since are aged -1.
            spans[label] = min(known)
            draft.entry.add_up.append(name)
            draft.note("info", f"{quoted([label])} was added to the youngest.")
        elif (
            after
            and after[0] == 2 == min(known)[0]
            and is_word
            and (is_part or (is_part is None and is_small))
        ):
            spans[label] = (0, 2)
            evidence["meanings", name, label] = "it stands in the place before age 1"
            draft.note("info" if is_part else "warning", f"{quoted([label])} was read as age 0.")
        elif (
            min(known, default=(1, 1))[0] == 0
            and any(end == OPEN for _, end in known)
            and is_small
            and len(rest) == 1
            and (is_part or texts[label] in _CODES)
        ):
            spans[label] = UNKNOWN
            evidence["meanings", name, label] = "all ages have other labels"
            draft.note(
                "info" if is_part else "warning", f"{quoted([label])} was read as an unknown age."
            )
