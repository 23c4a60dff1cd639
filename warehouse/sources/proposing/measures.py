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


def split_by_kind(draft: Draft) -> Iterator[Draft]:
    if not draft.given.kind:
        _refuse_projections(draft)
    found = [(each, _kinds_of(draft, each)) for each in draft.with_role("kind", "measure")]
    dimension, kinds = max(found, key=lambda pair: len(pair[1]), default=(None, {}))
    if dimension is None or not kinds or (draft.given.kind and len(dimension.labels) == 1):
        draft.decide("kind", *_kind_of_table(draft))
        yield draft
        return
    _refuse_rates(draft)
    if draft.given.kind and (len(kinds) == 1 or dimension.name in draft.entry.select):
        kinds = {draft.given.kind: [label for labels in kinds.values() for label in labels]}
        if dimension.name in draft.entry.select:
            kinds = {draft.given.kind: dimension.labels}
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    if unread := [x for x in texts if not any(x in labels for labels in kinds.values())]:
        is_unread = dimension.spread([label in unread for label in dimension.labels])
        is_doubtful = any(
            not part_named(texts[x], draft.words)
            and not other_measure(texts[x], draft.words)
            and (is_unread.mean() > 0.5 or kinds_in(texts[x], draft.words))
            for x in unread
        )
        message = f"Of {dimension.name}, {quoted([texts[x] for x in unread])} was left out."
        draft.note("warning" if is_doubtful else "info", message)
    for kind, labels in kinds.items():
        for chosen in _by_day(draft, dimension, labels) if kind == "population" else [labels]:
            own = draft.copy()
            named = [texts[label] for label in chosen if texts[label]]
            own.decide("kind", kind, f"{dimension.name} says {quoted(named, 2)}")
            if len(dimension.labels) > 1:
                own.select(dimension.name, chosen, f"they name {kind.replace('_', ' ')}")
            own.stated = [*named[:1], *draft.stated]
            if (
                len(dimension.labels) > 1
                and len(named) == 1
                and not kind_named(named[0], draft.words)
            ):
                own.note(
                    "warning", f"{quoted(named)} was read as all the {kind.replace('_', ' ')}."
                ) if not draft.given.kind and not reference_day(named[0], draft.words) else None
            yield own


def _kinds_of(draft: Draft, dimension: Dimension) -> dict[str, list[str]]:
    """The labels to read for each kind. Its very name outranks a mention of it."""
    words = draft.words
    exact, loose, silent = defaultdict(list), defaultdict(list), []
    for label, text in zip(dimension.labels, draft.texts(dimension), strict=True):
        kinds = kinds_in(text, words)
        if kind := kind_named(text, words):
            exact[kind].append(label)
        elif dimension.name == "kind":
            place = draft.cells.place_of(dimension, label)
            cause = f"{quoted([label])} is not a kind of figure that this table can hold."
            raise draft.context.refusal(place, cause, f"Write one of {', '.join(KINDS[:-2])}.")
        elif (
            len(kinds) == 1
            and not part_named(text, words)
            and not other_measure(text, words)
            and _are_whole(draft, dimension, label)
        ):
            loose[kinds[0]].append(label)
        elif not rest_of(text, words):
            silent.append(label)
    has_days = len(silent) > 1 and all(reference_day(x, words) for x in draft.texts(dimension))
    if has_days:
        return {"population": silent}
    if (silent or len(dimension.labels) == 1) and not exact:
        return {}
    for kind, labels in exact.items():
        live = [x for x in labels if words.mentions(dimension.names.get(x, x), "live")]
        exact[kind] = live if kind == "births" and live else labels
    if exact:  # beside those, a mere mention may be of births less deaths
        loose = defaultdict(
            list, {k: x for k, x in loose.items() if k in (draft.context.kind, draft.given.kind)}
        )
    kinds_found = {kind: exact.get(kind) or loose[kind] for kind in [*exact, *loose]}
    if len(kinds_found) == 1:  # `male` and `female` beside `population`
        next(iter(kinds_found.values())).extend(x for x in silent if not x or words.is_total(x))
    texts = dict(zip(dimension.labels, draft.texts(dimension), strict=True))
    dated = [label for label in silent if reference_day(texts[label], words)]
    if "population" in kinds_found:  # `Number of men, 1 January`
        kinds_found["population"] += dated
    elif dated and any(
        kinds_in(x, words) == ["population"] for d in draft.with_role("measure") for x in d.labels
    ):
        kinds_found["population"] = dated
    return kinds_found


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


def _refuse_projections(draft: Draft) -> None:
    constants = [
        x for each in draft.with_role("measure") for x in each.labels[:1] if len(each.labels) == 1
    ]
    for text in (*draft.cells.titles, *constants):
        found = draft.words.find(plain(text), "vague", "projection")
        if any(each.meaning == "projection" for each in found) and len(text) < 200:
            raise draft.context.unused(quoted([text]))


def _is_mixed(draft: Draft, title: str) -> bool:
    """`Births (numbers and rates)` has counts too."""
    return (
        bool(draft.words.mentions(title, "persons", shortest=6))
        and "no count" in draft.plan.left_out
    )


def _refuse_rates(draft: Draft) -> None:
    """Under `Crude rates`, a column headed `Births` holds none."""
    titles = draft.cells.titles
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
