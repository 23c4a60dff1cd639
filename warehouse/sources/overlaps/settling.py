"""From figures that may overlap to figures that count everyone once."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import encode, groups, occurs
from warehouse.sources.context import Context
from warehouse.sources.facts import EVERY, OPEN, OPEN_CLASS, SEXES, UNKNOWN, Facts
from warehouse.sources.overlaps.categories import settle_sex, settle_status, with_rounding
from warehouse.sources.overlaps.spans import settle_spans


def settle(facts: Facts, context: Context) -> Facts:
    facts = _drop_empty(facts)
    if not len(facts.value):
        return facts
    facts = _prefer_census(_start_open_class(facts, context), context)
    facts = settle_status(settle_sex(with_rounding(facts), context), context)
    return _drop_empty(_unknown_of_all_ages(settle_spans(facts, context)))


def _drop_empty(facts: Facts) -> Facts:
    """A count with no figure is no count, and a missing figure for the unknown is no gap."""
    missing = np.isnan(facts.value)
    if not missing.any():
        return facts
    rows = np.flatnonzero(missing)
    gaps = facts.take(rows)
    is_optional = np.array([status in ("other", "unknown") for status in facts.statuses])
    dropped = ~occurs(facts.count[~missing], len(facts.counts))[gaps.count]
    dropped |= (gaps.sex == SEXES.index("unknown")) | is_optional[gaps.status]
    dropped |= (facts.bounds()[0] == UNKNOWN[0])[gaps.span]
    missing[rows] = dropped
    return facts.keep(~missing)


def _start_open_class(facts: Facts, context: Context) -> Facts:
    """Eurostat's open class starts after the last age that has a figure, which varies by year."""
    if OPEN_CLASS not in facts.spans:
        return facts
    starts, ends = facts.bounds()
    closed_ends = np.where(ends == OPEN, 0, np.maximum(ends, 0))
    given = ~np.isnan(facts.value)
    series, member = groups(*map(facts.column, ("count", "sex", "status")))
    last = np.zeros(len(member), dtype=closed_ends.dtype)
    np.maximum.at(last, series, closed_ends[facts.span] * given)
    rows = np.flatnonzero(facts.span == facts.spans.index(OPEN_CLASS))
    first = last[series[rows]]
    is_known = given[rows] & (first > 0)
    top = int(closed_ends.max())
    if not top:
        raise context.refusal(
            None,
            "there is an open-ended age class, but no ages to show where it starts.",
            "Download the single ages with it.",
        )
    first = np.where(is_known, first, top)
    message = "An open-ended class with no ages below it was left out"
    lost = rows[~is_known & (facts.value[rows] > 0)]
    facts.note(context, "warning", message, facts.count[lost], facts.value[lost])
    facts.note(
        context,
        "info",
        "The open-ended class was taken to start after the last age with a figure, "
        f"below {top // 2}",
        facts.count[rows[first < top]],
    )
    distinct, position = np.unique(first, return_inverse=True)
    listed = [UNKNOWN if span == OPEN_CLASS else span for span in facts.spans]
    spans, codes = encode([*listed, *((int(start), OPEN) for start in distinct)])
    span = codes[facts.span]
    span[rows] = codes[len(listed) + position]
    # The file may also give the same group under its own label, such as 85+.
    is_named = ((ends == OPEN) & (starts > 0))[facts.span]
    key = series.astype(np.int64) * len(spans) + span if is_named.any() else None
    kept = np.ones(len(span), dtype=bool)
    kept[rows] = is_known | ~given[rows]
    if key is not None:
        kept[rows] &= ~np.isin(key[rows], key[is_named & given])
        kept[is_named & ~given] = ~np.isin(key[is_named & ~given], key[rows[kept[rows]]])
    return replace(facts, spans=spans, span=span).keep(kept)


def _prefer_census(facts: Facts, context: Context) -> Facts:
    """A census and an estimate of the same people on the same day would count them twice."""
    if "source" not in facts.counts.column_names or len(facts.counts["source"].unique()) < 2:
        return facts
    same_day = defaultdict(list)
    for number, count in enumerate(facts.counts.to_pylist()):
        key = (count["area"], count["year"], count["date"], count["borders"], count["territory"])
        same_day[key].append((("census", "estimate", None).index(count["source"]), number))
    starts, ends = facts.bounds()
    dropped = []
    for best, *others in (sorted(counts) for counts in same_day.values() if len(counts) > 1):
        ours = facts.take((facts.count == best[1]) & ~np.isnan(facts.value))
        for _, other in others:
            theirs = facts.take(facts.count == other)
            meet = (starts[theirs.span, None] < ends[ours.span]) & (
                ends[theirs.span, None] > starts[ours.span]
            )
            sex = theirs.sex[:, None]
            if (meet & ((sex == ours.sex) | (sex == 0) | (ours.sex == 0))).any():
                dropped.append(other)
    message = "A census and an estimate are given for the same day; the census was read"
    facts.note(context, "warning", message, np.array(dropped, dtype=int))
    return facts.keep(~np.isin(facts.count, dropped))


def _unknown_of_all_ages(facts: Facts) -> Facts:
    """People of unknown sex or status with no age, beside others by age, are of unknown age."""
    if EVERY not in facts.spans:
        return facts
    is_every = facts.span == facts.spans.index(EVERY)
    is_unknown = facts.sex == SEXES.index("unknown")
    if len(facts.statuses) > 1:
        is_unknown |= facts.status == facts.statuses.index("unknown")
    if not (is_every & is_unknown).any():
        return facts
    moved = is_every & is_unknown & occurs(facts.count[~is_every], len(facts.counts))[facts.count]
    spans = facts.spans if UNKNOWN in facts.spans else [*facts.spans, UNKNOWN]
    return replace(facts, spans=spans, span=np.where(moved, spans.index(UNKNOWN), facts.span))
