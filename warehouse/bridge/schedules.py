"""SQL's lists of ages as arrays, and back. A cell of a list is a struct with `age` and figures."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from warehouse.demography.life_table import AGES, Floats

EVERY_AGE = range(AGES)


class Lists:
    """Lists of cells, in any order, as arrays shaped (lists, ages)."""

    def __init__(self, lists: pa.ChunkedArray, ages: range = EVERY_AGE) -> None:
        whole = lists.combine_chunks()
        self._cells, self._ages, self._count = whole.flatten(), ages, len(whole)
        lengths = pc.fill_null(whole.value_lengths(), 0).to_numpy()
        self.places = (
            np.repeat(np.arange(len(whole)), lengths),
            self.cells("age").astype(int) - ages.start,
        )

    def cells(self, field: str) -> Floats:
        return self._cells.field(field).to_numpy(zero_copy_only=False)

    def __getitem__(self, field: str) -> Floats:
        """NaN where the cell or its figure is missing."""
        values = np.full((self._count, len(self._ages)), np.nan)
        values[self.places] = self.cells(field)
        return values


def as_lists(ages: range = EVERY_AGE, **figures: Floats) -> pa.ListArray:
    """Arrays shaped (lists, ages) as lists of the cells whose first figure is known."""
    is_known = np.isfinite(next(iter(figures.values())))
    fields = {"age": (np.nonzero(is_known)[1] + ages.start).astype(np.int32)}
    fields |= {name: values[is_known] for name, values in figures.items()}
    starts = np.append(0, is_known.sum(axis=1).cumsum()).astype(np.int32)
    return pa.ListArray.from_arrays(starts, pa.StructArray.from_arrays(fields.values(), fields))
