"""Spans laid side by side without overlap, for many series at once.

The axis is cut at every boundary that a label uses. Arrays have one row per segment, a last row
for the unknown, and one column per series. A kept figure stands in the row of its first segment.
"""

import numpy as np

from warehouse.sources.arrays import Codes, Figures, Mask


class Tiling:
    def __init__(self, edges: Codes, series: int, flag_type: np.dtype) -> None:
        self.edges = edges
        self.unknown = len(edges) - 1
        shape = (len(edges), series)
        self.value = np.zeros(shape)
        self.flag = np.zeros(shape, dtype=flag_type)
        self.end = np.zeros(shape, dtype=np.int16)  # the segment after a figure's last; 0 for none
        self.covered = np.zeros(shape, dtype=bool)

    def put(self, first: int, end: int, where: Mask, value: Figures, flag: Codes | int) -> None:
        """Keep a figure over these segments, which must be free."""
        np.copyto(self.value[first], value, where=where)
        np.copyto(self.flag[first], flag, where=where)
        np.copyto(self.end[first], end, where=where)
        self.covered[first:end] |= where

    def put_runs(self, first: Codes, end: Codes, series: Codes, value: Figures | float) -> None:
        """As `put`, with other segments in each series."""
        self.value[first, series] = value
        self.flag[first, series] = 0
        self.end[first, series] = end
        segments = np.arange(len(self.edges))[:, None]
        self.covered[:, series] |= (segments >= first) & (segments < end)

    def clear(self, first: int, end: int, where: Mask) -> None:
        for array in (self.value, self.end, self.covered):
            array[first:end, where] = 0

    def add_unknown(self, where: Mask, amount: Figures) -> None:
        total = (self.value[self.unknown] + amount).round(9)
        self.put(self.unknown, self.unknown + 1, where, total, self.flag[self.unknown])

    def is_crossed(self, first: int, end: int) -> Mask:
        """Whether a kept figure lies partly inside these segments and partly outside."""
        from_below = self.covered[first] & (self.end[first] == 0)
        return from_below | (self.end[first:end].max(axis=0) > end)

    def single_gap(self, first: int, end: int, where: Mask) -> tuple[Codes, Codes, Codes]:
        """Of the series in which the free segments are one run: its start, its end, the series."""
        series = np.flatnonzero(where)
        free = ~self.covered[first:end, series]
        start, stop = free.argmax(axis=0), len(free) - free[::-1].argmax(axis=0)
        is_single = free.sum(axis=0) == stop - start
        return first + start[is_single], first + stop[is_single], series[is_single]

    def figures(self) -> tuple[Codes, list[tuple[int, int]], Codes, Figures, Codes]:
        """In order of series and span: series, distinct (first, end), code of it, value, flag."""
        rows = len(self.edges)
        kept = np.ascontiguousarray((self.end > 0).T)
        series = np.repeat(np.arange(len(kept), dtype=np.int32), kept.sum(axis=1))
        pairs = (self.end + (np.arange(rows, dtype=np.int32) * (rows + 1))[:, None]).T[kept]
        used = np.zeros(rows * (rows + 1) + 1, dtype=bool)
        used[pairs] = True
        distinct = [divmod(int(pair), rows + 1) for pair in np.flatnonzero(used)]
        codes = (np.cumsum(used, dtype=np.int32) - 1)[pairs]
        return series, distinct, codes, self.value.T[kept], self.flag.T[kept]
