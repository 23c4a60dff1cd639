"""Figures that would count the same people twice: side-by-side margins, and namesakes."""

import numpy as np

from warehouse.sources.applying.reshaping import number_repeats
from warehouse.sources.context import quoted
from warehouse.sources.plan import TOTAL, UNKNOWN
from warehouse.sources.proposing.draft import Draft


def keep_one_margin(draft: Draft) -> None:
    """A table by sex, and beside it by age, counts everyone twice."""
    if draft.is_plain:
        return
    for roles in (("sex", "marital_status"), ("age", "marital_status"), ("age", "sex")):
        split = []
        for role in roles:
            is_part = np.zeros(len(draft.cells), dtype=bool)
            for each in draft.with_role(role):
                is_part |= each.spread(
                    [x not in (TOTAL, "", UNKNOWN, "0+") for x in draft.standard(each)]
                )
            split.append(is_part)
        if not (split[0].any() and split[1].any()) or (split[0] & split[1]).any():
            continue
        counts, _ = draft.cells.groups(draft.with_role("area", "year", "date"))
        if not np.isin(counts[split[0]], counts[split[1]]).any():
            continue
        has_few_ages = sum(len(each.labels) for each in draft.with_role("age")) < 7
        is_coarse = roles == ("age", "sex") and has_few_ages and draft.kind != "births_by_age"
        for each in draft.with_role(roles[0] if is_coarse else roles[1]):
            parts = [
                x
                for x, s in zip(each.labels, draft.standard(each), strict=True)
                if s not in (TOTAL, "")
            ]
            draft.leave_out(each.name, parts, f"not split by {roles[is_coarse]} too", "warning")


def tell_namesakes(draft: Draft) -> None:
    """A region and its town may have one name. If most names repeat, something else is amiss."""
    areas = max(draft.with_role("area"), key=lambda each: len(each.labels), default=None)
    is_asked = draft.given.number_repeats is not None
    if areas is None or (draft.is_plain and not is_asked) or len(areas.labels) < 2:
        return
    key, members = draft.cells.groups(draft.cells.dimensions)
    if len(members) == len(draft.cells):
        return
    # A row that is given twice, or a place that moved between two lists, is no namesake.
    largest = np.zeros(len(members))
    np.fmax.at(largest, key, draft.cells.values)
    if not (draft.cells.values < largest[key]).any():
        return
    numbered = number_repeats(draft.cells, areas)
    known = set(areas.labels)
    added = [label for label in numbered.labels if label not in known]
    is_added = numbered.spread([label not in known for label in numbered.labels])
    repeated = len(np.unique(areas.codes[is_added]))
    # A namesake has as many figures as the first of its name. A stray repeated row has not.
    first, again = (
        np.bincount(areas.codes[x], minlength=len(known)) for x in (~is_added, is_added)
    )
    is_whole_table = (again >= 0.9 * first)[again > 0].all()
    if is_asked or (repeated <= len(areas.labels) / 2 and is_whole_table):
        draft.entry.number_repeats = areas.name
        draft.plan.evidence["number_repeats",] = "some names stand twice, with other figures"
        draft.note("warning", f"Places that share a name were numbered: {quoted(added)}.")
        dimensions = [numbered if each is areas else each for each in draft.cells.dimensions]
        draft.cells.dimensions = dimensions
