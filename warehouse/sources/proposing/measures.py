"""What a table counts, and in which unit. A table of several kinds gets a plan for each."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from warehouse.sources.arrays import rounding_unit
from warehouse.sources.cells import Dimension
from warehouse.sources.context import quoted
from warehouse.sources.proposing.draft import FROM_ENTRY, Draft
from warehouse.sources.proposing.sums import Sums
from warehouse.sources.text import plain
from warehouse.sources.words.measures import (
    KINDS,
    kind_named,
    kinds_in,
    other_measure,
    part_named,
    rest_of,
    scale_in,
    subject,
)
from warehouse.sources.words.periods import reference_day


def split_by_kind(draft: Draft, *, is_alone: bool) -> Iterator[Draft]:
    if not draft.given.kind:
        _doubt_projections(draft, is_asked=is_alone and draft.context.kind == "population")
    found = [(each, _kinds_of(draft, each)) for each in draft.with_role("kind", "measure")]
    dimension, kinds = max(found, key=lambda pair: len(pair[1]), default=(None, {}))
    if dimension is None or not kinds or (draft.given.kind and len(dimension.labels) == 1):
        draft.decide("kind", *_kind_of_table(draft))
        yield draft
        return
    _refuse_rates(draft)
    if draft.given.kind and dimension.name in draft.entry.select:
        kinds = {draft.given.kind: dimension.labels}
    elif draft.given.kind and len(kinds) == 1:
        kinds = {draft.given.kind: next(iter(kinds.values()))}
    _note_unread(draft, dimension, {label for labels in kinds.values() for label in labels})
    idle = draft.without_figures(dimension)
    kinds = {kind: labels for kind, labels in kinds.items() if set(labels) - idle} or kinds
    for kind, labels in kinds.items():
        for chosen in _by_day(draft, dimension, labels) if kind == "population" else [labels]:
            yield _of_kind(draft, dimension, kind, chosen)


def _of_kind(draft: Draft, dimension: Dimension, kind: str, labels: list[str]) -> Draft:
    own, what = draft.copy(), kind.replace("_", " ")
    pairs = zip(dimension.labels, draft.texts(dimension), strict=True)
    texts = [text for label, text in pairs if text and label in labels]
    own.decide("kind", kind, f"{dimension.name} says {quoted(texts, 2)}")
    own.stated = [*texts[:1], *draft.stated]
    if len(dimension.labels) > 1:
        own.select(dimension.name, labels, f"they name {what}")
        is_named = any(kind_named(x, draft.words) or reference_day(x, draft.words) for x in texts)
        if len(texts) == 1 and not is_named and not draft.given.kind:
            own.note("warning", f"{quoted(texts)} was read as all the {what}.")
    return own


def _note_unread(draft: Draft, dimension: Dimension, read: set[str]) -> None:
    """A warning, unless what is left out is little, or is known to be a part or no count."""
    words = draft.words
    pairs = zip(dimension.labels, draft.texts(dimension), strict=True)
    if unread := [text for label, text in pairs if label not in read]:
        is_much = dimension.spread([label not in read for label in dimension.labels]).mean() > 0.5
        strange = [x for x in unread if not part_named(x, words) and not other_measure(x, words)]
        is_doubtful = any(is_much or kinds_in(text, words) for text in strange)
        message = f"Of {dimension.name}, {quoted(unread)} was left out."
        draft.note("warning" if is_doubtful else "info", message)


def _kinds_of(draft: Draft, dimension: Dimension) -> dict[str, list[str]]:
    """The labels to read for each kind. Its very name outranks a mention of it."""
    words = draft.words
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    exact, loose, silent = defaultdict(list), defaultdict(list), []
    for label, text in texts.items():
        kinds = kinds_in(text, words)
        is_all = len(kinds) == 1 and not part_named(text, words) and not other_measure(text, words)
        if kind := kind_named(text, words):
            exact[kind].append(label)
        elif dimension.name == "kind":
            place = draft.cells.place_of(dimension, label)
            cause = f"{quoted([label])} is not a kind of figure that this table can hold."
            raise draft.context.refusal(place, cause, f"Write one of {', '.join(KINDS[:-2])}.")
        elif is_all and _are_whole(draft, dimension, label):
            loose[kinds[0]].append(label)
        elif not rest_of(text, words):
            silent.append(label)
    if "life_table" in exact and dimension.name != "kind" and len(texts) > 1:
        # Beside counts, person-years are their exposure. A life table's own deaths are no counts.
        lived = exact.pop("life_table")
        if "life_table" in (draft.context.kind, draft.given.kind):
            return {"life_table": lived}
    dated = [label for label in silent if reference_day(texts[label], words)]
    if len(dated) == len(texts) > 1:
        return {"population": dated}
    if not exact and (silent or len(texts) == 1):
        return {}
    if live := [x for x in exact.get("births", ()) if words.mentions(texts[x], "live")]:
        exact["births"] = live
    # Beside a kind's very name, a mere mention may be of births less deaths.
    asked = (draft.context.kind, draft.given.kind)
    found = {k: x for k, x in loose.items() if not exact or k in asked} | exact
    if len(found) == 1:  # `male` and `female` beside `population`
        next(iter(found.values())).extend(x for x in silent if not x or words.is_total(x))
    above = (label for each in draft.with_role("measure") for label in each.labels)
    if dated and (
        "population" in found or any(kinds_in(x, words) == ["population"] for x in above)
    ):
        found.setdefault("population", []).extend(dated)  # `Number of men, 1 January`
    return found


def _are_whole(draft: Draft, dimension: Dimension, label: str) -> bool:
    values = draft.cells.values[dimension.codes == dimension.labels.index(label)]
    is_scaled = draft.with_role("unit") or any(
        scale_in(x, "", draft.words) for x in (label, *draft.cells.titles)
    )
    return not (values < 0).any() and (
        bool(is_scaled) or rounding_unit(values[np.isfinite(values)]) == 1
    )


def _by_day(draft: Draft, dimension: Dimension, labels: list[str]) -> list[list[str]]:
    """Counts of a day outrank a year's mean, and each day is read by itself."""
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    days = defaultdict(list)
    for label in labels:
        stated = draft.cells.measures.get(texts[label], ("", ""))[1]
        days[reference_day(texts[label], draft.words) or reference_day(stated, draft.words)].append(
            label
        )
    dated = [day for day in days if day]
    if len(days) == 1 or draft.given.reference_day:
        return [labels]
    if len(dated) == 1 and not Sums(draft.cells, dimension).meet(labels):
        return [days[dated[0]] + days[None]]  # the sexes under "Population at the year's end"
    others = [day for day in days if day != (7, 1)]
    return [days[day] for day in others if day] or [days[day] for day in others]


def _doubt_projections(draft: Draft, *, is_asked: bool) -> None:
    """Between censuses, a projection may be the only population that an office gives."""
    for text in list(draft.cells.titles):
        found = draft.words.find(plain(text), "vague", "projection")
        if any(each.meaning == "projection" for each in found) and len(text) < 200:
            if not is_asked:
                raise draft.context.unused(quoted([text]))
            draft.note("warning", "The population is a projection, and was read as an estimate.")
            titles = draft.cells.titles
            titles[titles.index(text)] = draft.words.replace(plain(text), {"projection": ""})


def _is_mixed(draft: Draft, title: str) -> bool:
    """`Births (numbers and rates)` has counts too."""
    return (
        bool(draft.words.mentions(title, "persons", shortest=6))
        and "no count" in draft.plan.left_out
    )


def _refuse_rates(draft: Draft) -> None:
    """Under `Crude rates`, a column headed `Births` holds none."""
    titles = [title for title in draft.cells.titles if title != "life_table"]
    derived = [title for title in titles if other_measure(title, draft.words)]
    if not derived or draft.given.kind or "no count" in draft.plan.left_out:
        return
    is_whole = rounding_unit(draft.cells.values[np.isfinite(draft.cells.values)]) == 1
    if not is_whole and not any(scale_in(title, "", draft.words) for title in titles):
        raise draft.context.unused(quoted(derived[:1]))


def _kind_of_table(draft: Draft) -> tuple[str, str]:
    """From `sources`, the file's own words, --kind or the file's name, in that order."""
    words, context = draft.words, draft.context
    if kind := draft.given.kind or draft.cells.kind:
        return kind, FROM_ENTRY if draft.given.kind else "the format says so"
    titles = list(dict.fromkeys([*draft.stated, *draft.cells.titles]))
    is_of_moves = context.kind in ("net_migration", "internal_migration", "internal_departures")
    if context.kind and is_of_moves and not any(kinds_in(title, words) for title in titles):
        return context.kind, "--kind says so"
    for title in titles:
        if other_measure(title, words) and not _is_mixed(draft, title):
            raise context.unused(quoted([title]))
        found = kinds_in(title, words)
        if context.kind and any(context.kind.startswith(kind) for kind in found):
            return context.kind, "--kind says so, and the title agrees"
        is_firm = len(rest_of(subject(title, words), words, *found).split()) < 4
        is_flagged = context.kind and any(context.kind in kinds_in(x, words) for x in titles)
        if len(found) == 1 and not is_flagged and (is_firm or not context.kind):
            return found[0], f"the title says {quoted([title])}"
    if context.kind:
        return context.kind, "--kind says so"
    if draft.usual.kind:
        return draft.usual.kind, "the office's profile says so"
    name = re.sub(r"[-.\d]+", " ", context.file_name)
    if len(found := kinds_in(name, words)) == 1 and not other_measure(name, words):
        context.note("info", f"The kind, {found[0]}, was taken from the file's name.", found[0])
        return found[0], "the file's name says so"
    cause = "the file does not say what its figures count."
    draft.ask(cause, "What do they count? (--kind can say it too.)", ("kind",), KINDS[:-2])
    return "deaths", "not known"
