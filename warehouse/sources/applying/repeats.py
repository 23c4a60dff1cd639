"""The same key twice."""

from collections.abc import Sequence

import numpy as np

from warehouse.sources.arrays import Codes, Figures, Mask, joint_codes, occurs
from warehouse.sources.cells import Cells, Dimension
from warehouse.sources.context import Context, quoted


def first_of_repeats(
    cells: Cells,
    key: Sequence[tuple[Codes, int]],
    context: Context,
    tables: tuple[Codes, Figures] | None = None,
) -> Mask | None:
    """The cells to keep, or None if no key repeats. Two values for one key are refused.

    `tables` gives each cell's table, and how far each table may be from a more exact one.
    """
    joint, bound = joint_codes(*key)
    if np.count_nonzero(occurs(joint, bound)) == len(joint):
        return None
    table, leeway = tables or (np.zeros(len(joint), dtype=np.int16), np.zeros(1))
    missing = np.isnan(cells.values)
    order = np.lexsort((leeway[table], missing, joint))
    is_first = np.diff(joint[order], prepend=-1) != 0
    first = order[np.maximum.accumulate(np.where(is_first, np.arange(len(order)), 0))]
    repeated = ~is_first & ~missing[order]
    is_same_table = table[order] == table[first]
    gap = np.abs(cells.values[order] - cells.values[first])
    differs = repeated & (gap > np.where(is_same_table, 0, leeway[table[order]]))
    if differs.any():
        worst = np.flatnonzero(differs)[order[differs].argmin()]
        one, other = int(first[worst]), int(order[worst])
        labels = [each.label(other).removeprefix("=") for each in cells.dimensions]
        raise context.refusal(
            cells.place(other),
            f"the same key ({quoted(list(filter(None, labels)), 8)}) is given twice with two "
            f"values: {cells.values[other]:.12g} here and {cells.values[one]:.12g} at "
            f"{cells.place(one)}.",
            "Remove one of them, or add the column that tells them apart."
            if is_same_table[worst]
            else "Read only one of the two tables: under `tables` in sources, skip the other.",
        )
    if (twice := repeated & is_same_table & (cells.values[order] > 0)).any():
        where = cells.place(int(order[twice].min()))
        context.note(
            "warning", f"Figures that are given twice were counted once, first at {where}."
        )
    kept = np.zeros(len(order), dtype=bool)
    kept[order[is_first]] = True
    return kept


def drop_repeats(cells: Cells, by: Sequence[Dimension], context: Context) -> Cells:
    key = [each.column for each in by] or [(np.zeros(len(cells), dtype=np.int16), 1)]
    kept = first_of_repeats(cells, key, context)
    return cells if kept is None else cells.keep(kept)
