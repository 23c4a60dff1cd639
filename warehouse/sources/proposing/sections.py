"""Rows that head the rows below them: a region above its ages, a year above the sexes."""

from collections import Counter
from itertools import pairwise
from statistics import median

import numpy as np

from warehouse.sources.applying.cutting import (
    row_labels,
    rows_with_figures,
    section_labels,
)
from warehouse.sources.arrays import groups
from warehouse.sources.formats.grid import Grid
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import Layout
from warehouse.sources.text import plain
from warehouse.sources.words.ages import date_readings
from warehouse.sources.words.facets import REST, facets_of
from warehouse.sources.words.headings import label_role
from warehouse.sources.words.measures import kinds_in, other_measure
from warehouse.sources.words.plainest import without_marks
from warehouse.sources.words.vocabulary import Vocabulary

_MOST_LABELS = 20_000


def find_sections(
    grid: Grid, layout: Layout, entry: TableEntry, words: Vocabulary
) -> list[list[str]]:
    """The labels that are heads, by level from the top."""
    has_figures, texts = rows_with_figures(grid, layout), section_labels(grid, layout)
    down = row_labels(grid, layout)
    distinct = len(groups(*((each.codes[has_figures], len(each.labels)) for each in down))[1])
    # Under heads, most rows repeat the labels of others. A few namesakes make no sections.
    repeats = distinct < 0.8 * has_figures.sum()
    if len(texts.labels) > _MOST_LABELS or (has_figures.all() and not repeats and len(down) > 1):
        return []
    said = {plain(a): b for a, b in entry.labels.items() if isinstance(b, str)}
    given = {
        plain(label): f"given {n}"
        for n, level in enumerate(entry.sections or [])
        for label in level
    }
    unmarked = dict(zip(texts.labels, without_marks(tuple(texts.labels), words), strict=True))
    uses = np.bincount(texts.codes, minlength=len(texts.labels))
    # Among hundreds of labels, those that stand once are places.
    roles = {
        x: _role(said.get(plain(x), unmarked[x]), words)
        if used > 1 or len(uses) < 400 or len(x) < 12
        else "other"
        for x, used in zip(texts.labels, uses, strict=True)
    }
    rows = [texts.labels[code] for code in texts.codes]
    counts = Counter(label for label, has in zip(rows, has_figures, strict=True) if has and label)
    bare = {label for label, has in zip(rows, has_figures, strict=True) if not has and label}
    by_role = Counter(roles[label] for label in counts.elements())
    if repeats and by_role["other"]:  # unknown words that recur are the rows, and the rest heads
        by_role["other"] = sum(n for x, n in counts.items() if roles[x] == "other" and n > 1)
    inner = max(
        (r for r in by_role if r not in ("total", "unknown")),
        key=by_role.__getitem__,
        default="total",
    )
    usual = median(
        [n for x, n in counts.items() if roles[x] == inner and (n > 1 or inner != "other")] or [1]
    )
    if inner == "total" or (inner == "other" and counts and max(counts.values()) == len(bare)):
        usual = max(counts.values(), default=1)

    def is_inner(label: str) -> bool:
        if label not in counts:  # an age whose figures are missing
            return roles[label] == inner != "other"
        if not repeats:
            return True
        return (roles[label] in (inner, "unknown") and inner != "other") or (
            counts[label] > usual / 2 and (counts[label] > 1 or usual == 1)
        )

    opens = [False] * (len(rows) + 1)  # whether a block of inner rows begins here, or under here
    first = next((x for x in rows if x and is_inner(x) and roles[x] != "total"), None)
    for row in reversed(range(len(rows))):
        is_row = is_inner(rows[row]) and has_figures[row]
        may_begin = not repeats or roles[rows[row]] == "total"
        opens[row] = rows[row] == first or (may_begin if is_row else opens[row + 1])
    # A head that next year's file adds joins the listed ones that are like it.
    alike = {roles[x]: given[plain(x)] for x in texts.labels if plain(x) in given}
    heads = {label: given[plain(label)] for label in texts.labels if plain(label) in given}
    times, last = Counter(rows), int(np.flatnonzero(has_figures).max(initial=0))
    for row, label in enumerate(rows):
        role = roles[label]
        is_head = not is_inner(label) or (label in bare and role == "total")
        has_rows = opens[row + 1] or (not has_figures[row] and row < last)
        # Where no label repeats, a row that is not understood divides nothing.
        divides = repeats or role not in ("other", "total", "unknown")
        if label and label not in heads and is_head and has_rows and divides:
            is_again = role == "other" and times[label] > 1
            heads[label] = alike.get(role, role + " again" * is_again)
    block = np.cumsum([label in bare and label in heads for label in rows])
    keys = [
        (block[has_figures], len(rows) + 1),
        *((d.codes[has_figures], len(d.labels)) for d in down),
    ]
    if repeats and len(groups(*keys)[1]) == has_figures.sum():  # the bare heads explain it all
        heads = {
            x: level
            for x, level in heads.items()
            if x in bare or plain(x) in given or roles[x] in ("year", "sex")
        }
    if not bare & set(heads) and len(set(counts) - set(heads)) < 2:
        return []  # one row that is given twice makes no sections
    if not repeats and len(layout.labels) == 1:
        heads |= _heads_of_one_block(rows, has_figures.tolist(), roles, inner)
    return _levels(_side_by_side(heads, rows), rows)


def _side_by_side(heads: dict[str, str], rows: list[str]) -> dict[str, str]:
    """Heads that each stand once, and never one right above another, are of one level."""
    uses = Counter(label for label in rows if label in heads)
    once = {x for x in heads if uses[x] == 1 and heads[x] != "year" and "given" not in heads[x]}
    if any(
        a in once and b in once and heads[a] != heads[b] and "total" not in (heads[a], heads[b])
        for a, b in pairwise(rows)
    ):
        return heads
    is_mixed = len({heads[label] for label in once} - {"total"}) > 1
    return heads | dict.fromkeys(once, "other") if is_mixed else heads


def _role(label: str, words: Vocabulary) -> str:
    role = label_role(label, words) or ("age" if date_readings(label) else None)
    if role == "total" and words.meaning(label, "whole_country"):
        return "other"
    if role in ("kind", "unit") or (
        not role and (kinds_in(label, words) or other_measure(label, words))
    ):
        return "measure"
    if role is None and len(found := set(facets_of(label, words)) - {REST}) == 1:
        return found.pop()
    return role or ("measure" if words.meaning(label, "years") else "other")


def _heads_of_one_block(
    rows: list[str], has_figures: list[bool], roles: dict[str, str], inner: str
) -> dict[str, str]:
    """A lone year or sex with its total, right above the only run of ages, is the run's."""
    others = [
        x
        for x, has in zip(rows, has_figures, strict=True)
        if has and roles[x] not in (inner, "total", "unknown")
    ]
    if inner == "age" and others == rows[:1] and roles[rows[0]] in ("year", "sex"):
        return {rows[0]: roles[rows[0]]}
    return {}


def _levels(heads: dict[str, str], rows: list[str]) -> list[list[str]]:
    """The level that changes least is the top one. A total joins the one it stands among."""
    changes = Counter(heads[label] for label in rows if label in heads)
    totals = [label for label, level in heads.items() if level in ("total", "unknown")]
    order = sorted((x for x in changes if x not in ("total", "unknown")), key=changes.__getitem__)
    levels = [[label for label in heads if heads[label] == level] for level in order]
    if not levels:
        return []
    for total in totals:
        times = rows.count(total)
        gaps = [abs(median(map(rows.count, level[:20])) - times) for level in levels]
        levels[gaps.index(min(gaps))].append(total)
    return levels
