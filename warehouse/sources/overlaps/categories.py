"""Totals over sex, marital status and marriage order."""

from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import Codes, Figures, Mask, groups, occurs, rows_by_group
from warehouse.sources.context import Context
from warehouse.sources.facts import EVERY, SEXES, STATUSES, TOTAL, UNKNOWN, Facts

_MOST_COMPARED = 100_000


def with_rounding(facts: Facts) -> Facts:
    """Estimates that are rounded cell by cell miss their totals by one, up and down alike."""
    if facts.rounding or facts.kind != "population" or facts.sex.all() or not facts.sex.any():
        return facts
    some = facts.take(slice(_MOST_COMPARED))
    cell, member = groups(*map(some.column, ("count", "status", "span")))
    table = np.full((len(SEXES), len(member)), np.nan)
    table[some.sex, cell] = some.value
    gaps = np.nan_to_num(table[TOTAL] - table[1] - table[2])
    is_rounded = np.abs(gaps).max() == 1 and min((gaps > 0).sum(), (gaps < 0).sum()) > 2
    return replace(facts, rounding=1) if is_rounded else facts


def settle_sex(facts: Facts, context: Context) -> Facts:
    if facts.kind == "marriages":
        return _settle_spouses(facts)
    return _settle(facts, context, "sex", SEXES, "sex")


def settle_status(facts: Facts, context: Context) -> Facts:
    name = STATUSES.get(facts.kind, ("", ()))[0].replace("_", " ")
    return _settle(facts, context, "status", facts.statuses, name)


def _settle(
    facts: Facts, context: Context, column: str, categories: tuple[str, ...], name: str
) -> Facts:
    """Keep either the parts or the total of each count, never both."""
    category = getattr(facts, column)
    is_total = category == TOTAL
    if is_total.all() or not is_total.any():
        return facts
    other = "status" if column == "sex" else "sex"
    cell, member = groups(*map(facts.column, ("count", other, "span")))
    table = np.full((len(categories), len(member)), np.nan)
    table[category, cell] = facts.value
    given = ~np.isnan(table)
    is_split = given[1:-1].any(axis=0)
    is_lone = given[TOTAL] & ~is_split

    cells = facts.take(member)
    # Each sex may have its own detail by status, but a count is split by sex wholly or not at all.
    block, blocks = groups(*map(cells.column, ("count",) if column == "sex" else ("count", "sex")))
    has_split = occurs(block[is_split], len(blocks))
    has_lone = occurs(block[is_lone], len(blocks))
    use_parts = has_split | ~has_lone
    unsplit = np.zeros(len(member), dtype=bool)
    mixed = np.flatnonzero((has_split & has_lone)[block] & (is_split | is_lone))
    for rows in rows_by_group(block, mixed):
        use_parts[block[rows[0]]], outside = _choose(cells, rows, is_split[rows])
        unsplit[outside] = True
    facts.note(
        context,
        "info",
        f"The split by {name} has no ages, so the total by age was read instead",
        cells.count[blocks[has_split & ~use_parts]],
    )
    facts.note(
        context,
        "warning",
        f"Some ages are not split by {name}, and were kept as of unknown {name}",
        cells.count[unsplit],
        table[TOTAL, unsplit],
    )

    checked = use_parts[block] & is_split & given[TOTAL]
    changed = _share_remainders(cells, context, table, given, checked, categories, name)
    table[-1, unsplit], changed[-1, unsplit] = table[TOTAL, unsplit], True
    if column == "sex":
        # Both sexes are then known to be incomplete.
        changed[1:-1, unsplit & (cells.bounds()[0] >= 0)[cells.span]] = True
    kept = use_parts[block][cell] != is_total
    if not changed.any():
        return facts.keep(kept)
    kept &= ~changed[category, cell]
    new_category, new_cell = np.nonzero(changed)
    added = replace(
        cells.take(new_cell),
        flag=np.zeros(len(new_cell), dtype=facts.flag.dtype),
        value=table[new_category, new_cell],
    )
    setattr(added, column, new_category.astype(category.dtype))
    return facts.keep(kept).extend(added)


def _choose(cells: Facts, rows: Codes, is_split: Mask) -> tuple[bool, Codes]:
    """Where only some cells are split: whether to use the parts, and the totals outside them."""
    starts, ends = (bound[cells.span[rows]] for bound in cells.bounds())
    is_every = (starts == EVERY[0]) & (ends == EVERY[1])
    has_ages = ~is_every & (starts != UNKNOWN[0])
    if not (has_ages & is_split).any() and (has_ages.any() or not (is_every & is_split).any()):
        return False, rows[:0]
    overlapped = (starts[:, None] < ends[is_split]) & (ends[:, None] > starts[is_split])
    inside = overlapped.any(axis=1) | (is_every & is_split).any()
    return True, rows[~is_split & ~inside]


def _share_remainders(
    cells: Facts,
    context: Context,
    table: Figures,
    given: Mask,
    checked: Mask,
    categories: tuple[str, ...],
    name: str,
) -> Mask:
    """Put what each total holds beyond its parts into `table`, and say which figures changed."""
    required = [i for i, part in enumerate(categories) if part not in ("total", "other", "unknown")]
    remainder = table[TOTAL] - np.add.reduce(table[1:], axis=0, where=given[1:])
    tolerance = cells.tolerance(table[TOTAL], len(required))
    lacking = (~given[required]).sum(axis=0, dtype=np.int8)
    passed = checked & (remainder < -tolerance)
    beyond = checked & (remainder > tolerance)
    remainder[~beyond & ~passed] = 0

    changed = np.zeros(table.shape, dtype=bool)
    # A part that is the only one missing is the remainder; with no remainder, all are zero.
    derived = checked & ~passed & (lacking > 0) & ((lacking == 1) | ~beyond)
    for part in required:
        changed[part] = derived & ~given[part]
        table[part, changed[part]] = remainder[changed[part]].round(9)
    changed[-1] = unknown = beyond & ~derived
    table[-1, unknown] = (np.nan_to_num(table[-1, unknown]) + remainder[unknown]).round(9)

    def note(severity: str, message: str, where: Mask) -> None:
        # Where the total of all ages shows the gap, adding its ages would count it twice.
        is_every = np.array([span == EVERY for span in cells.spans])[cells.span[where]]
        counts = cells.count[where]
        once = is_every | ~np.isin(counts, counts[is_every])
        gaps, is_impossible = np.abs(remainder[where][once]), where is passed or name == "sex"
        cells.note(context, severity, message, counts[once], gaps, is_impossible=is_impossible)

    note("warning", f"The parts by {name} pass their total, and were kept", passed)
    note("warning", f"The total holds more than its parts, kept as of unknown {name}", unknown)
    note("info", f"A missing {name} was taken as the total less the rest", derived & beyond)
    return changed


def _settle_spouses(facts: Facts) -> Facts:
    """Brides and grooms do not add up to marriages: each sex alone is all of them."""
    given = ~np.isnan(facts.value)
    is_total = facts.sex == TOTAL
    size = len(facts.counts)
    has_sexes = occurs(facts.count[given & ~is_total], size)[facts.count]
    is_every = np.array([span == EVERY for span in facts.spans])[facts.span]
    all_marriages = is_total & given & is_every & (facts.status == TOTAL)
    is_first = facts.status == facts.statuses.index("first")
    copies = []
    for sex in (SEXES.index("female"), SEXES.index("male")):
        own = given & (facts.sex == sex)
        only_first = occurs(facts.count[own & is_first], size)
        only_first &= ~occurs(facts.count[own & ~is_first], size)
        copy = facts.take(all_marriages & only_first[facts.count])
        copies.append(replace(copy, sex=np.full_like(copy.sex, sex)))
    return facts.keep(has_sexes != is_total).extend(*copies)
