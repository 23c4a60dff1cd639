"""The same key twice."""

from collections.abc import Sequence

import numpy as np

from warehouse.sources.arrays import Codes, Mask, joint_codes, occurs
from warehouse.sources.cells import Cells
from warehouse.sources.context import Context, quoted


def first_of_repeats(
    cells: Cells, key: Sequence[tuple[Codes, int]], context: Context
) -> Mask | None:
    """The cells to keep, or None if no key repeats. Two values for one key are refused."""
    joint, bound = joint_codes(*key)
    if np.count_nonzero(occurs(joint, bound)) == len(joint):
        return None
    missing = np.isnan(cells.values)
    order = np.lexsort((missing, joint))
    is_first = np.diff(joint[order], prepend=-1) != 0
    first = order[np.maximum.accumulate(np.where(is_first, np.arange(len(order)), 0))]
    repeated = ~is_first & ~missing[order]
    differs = repeated & (cells.values[order] != cells.values[first])
    if differs.any():
        worst = np.flatnonzero(differs)[order[differs].argmin()]
        one, other = int(first[worst]), int(order[worst])
        labels = [each.label(other) for each in cells.dimensions if each.role != "unit"]
        raise context.refusal(
            cells.place(other),
            f"the same key ({quoted(list(filter(None, labels)), 8)}) is given twice with two "
            f"values: {cells.values[other]:.12g} here and {cells.values[one]:.12g} at "
            f"{cells.place(one)}.",
            "Remove one of them, or add the column that tells them apart.",
        )
    if (repeated & (cells.values[order] > 0)).any():
        where = cells.place(int(order[repeated].min()))
        context.note(
            "warning", f"Figures that are given twice were counted once, first at {where}."
        )
    kept = np.zeros(len(order), dtype=bool)
    kept[order[is_first]] = True
    return kept


def drop_repeats(cells: Cells, context: Context) -> Cells:
    kept = first_of_repeats(cells, [each.column for each in cells.dimensions], context)
    return cells if kept is None else cells.keep(kept)
