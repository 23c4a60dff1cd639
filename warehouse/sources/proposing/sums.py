"""What the figures show about their labels, in any language."""

import numpy as np

from warehouse.sources.arrays import Figures, Mask, groups, rounding_unit
from warehouse.sources.cells import Cells, Dimension

_AGREEING = 0.9  # of the sums, since offices round, hide and perturb some cells
_MOST_CELLS = 30_000_000


def determines(one: Dimension, other: Dimension) -> bool:
    """Whether each label of one dimension goes with only one label of another."""
    if len(other.labels) > len(one.labels):
        return False
    return len(other.labels) == 1 or len(groups(one.column, other.column)[1]) == len(one.labels)


def are_twins(one: Dimension, other: Dimension) -> bool:
    return len(one.labels) == len(other.labels) and determines(one, other)


def are_unique(cells: Cells, dimensions: list[Dimension]) -> bool:
    """Whether these dimensions tell all figures apart."""
    key, members = cells.groups(dimensions)
    if len(members) == len(cells):
        return True
    return bool(np.bincount(key[np.isfinite(cells.values)]).max(initial=0) <= 1)


class Sums:
    """A dimension's figures side by side: a row for each combination of the other labels."""

    def __init__(self, cells: Cells, dimension: Dimension) -> None:
        others = [
            each
            for each in cells.without(dimension).dimensions
            if each.role != "flag" and not determines(dimension, each)
        ]
        # A remark such as "Total" in another column would keep a total from its parts.
        for each in [each for each in others if each.role is None]:
            rest = [other for other in others if other is not each]
            others = rest if are_unique(cells, [dimension, *rest]) else others
        group, members = cells.groups(others)
        rows = min(len(members), max(_MOST_CELLS // len(dimension.labels), 1))
        used = (group < rows) & np.isfinite(cells.values)
        self.labels = dimension.labels
        self.column = {label: column for column, label in enumerate(self.labels)}
        self.table = np.full((rows, len(self.labels)), np.nan)
        self.table[group[used], dimension.codes[used]] = cells.values[used]
        self.unit = rounding_unit(cells.values[used])

    def of(self, labels: list[str]) -> Figures:
        columns = [self.column[label] for label in labels]
        sums: Figures = np.nansum(self.table[:, columns], axis=1)
        return sums

    def size(self, label: str) -> float:
        return float(self.of([label]).sum())

    def adds_up(self, total: str, parts: list[str], fewest: int = 2) -> bool:
        """Whether one label's figures are the sums of those of at least so many others."""
        if sum(self.size(part) > 0 for part in parts[:200]) < fewest:
            return False
        own, sums = self.table[:, self.labels.index(total)], self.of(parts)
        compared: Mask = (own > 0) | ((own == 0) & (sums > 0))
        slack = 0.002 * own + (self.unit * (len(parts) + 1) / 2 if self.unit < 1 else 0)
        # Counts may be rounded at random, but a few small ones must agree exactly.
        slack = slack + (np.sqrt(len(parts)) * 3 * (own > 200) if compared.sum() > 5 else 0)
        agrees = np.abs(own - sums) <= slack
        return bool(compared.any() and agrees[compared].mean() >= _AGREEING)

    def total(self, labels: list[str] | None = None) -> str | None:
        """The label that is the sum of all the others, or of them without their own subtotals."""
        labels = labels or self.labels
        largest = max(labels, key=self.size)
        others = [label for label in labels if label != largest]
        if self.adds_up(largest, others):
            return largest
        subtotals = set(self.subtotals(others))
        finest = [label for label in others if label not in subtotals]
        return largest if finest != others and self.adds_up(largest, finest) else None

    def subtotals(self, labels: list[str]) -> list[str]:
        """The labels that are the sum of two or more that stand next to them."""
        weights = np.random.default_rng(0).uniform(1, 2, len(self.table))
        sums = np.array([self.of([label]) @ weights for label in labels[:2000]])
        kept = np.flatnonzero(sums > 0)
        return [
            labels[kept[at]]
            for at in range(len(kept))
            if any(
                np.isclose(np.cumsum(sums[side])[1:], sums[kept[at]], rtol=1e-9).any()
                for side in (kept[at + 1 :], kept[:at][::-1])
            )
        ]

    def is_derived(self, label: str) -> bool:
        """Whether a label's figures have decimals, among counts that have none."""
        has_decimals = np.count_nonzero(self.table % 1 > 0, axis=0) > 0
        return bool(has_decimals[self.column[label]] and has_decimals.mean() < 0.3)

    def has_near_total(self) -> bool:
        """Whether one label is always the largest, and about as large as all the others."""
        largest = max(self.labels, key=self.size)
        own = self.of([largest])
        rest = self.of(self.labels) - own
        if len(self.labels) < 3 or (np.nan_to_num(self.table).max(axis=1) > own).mean() > 0.02:
            return False
        return bool(
            0.9 < own.sum() / max(rest.sum(), 1) < 1.1
            or 0.45 < own.sum() / max(rest.sum(), 1) < 0.51
        )

    def are_same(self, one: str, other: str) -> bool:
        first, second = (self.table[:, self.labels.index(label)] for label in (one, other))
        return not (np.abs(first - second) > 0).any()

    def meet(self, labels: list[str]) -> bool:
        """Whether two of these labels have figures for the same other labels."""
        columns = [self.column[label] for label in labels]
        return bool(((~np.isnan(self.table[:, columns])).sum(axis=1) > 1).any())
