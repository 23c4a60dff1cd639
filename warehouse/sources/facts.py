"""Figures of one kind with their meaning in numbers, between labelled cells and tidy rows."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from warehouse.sources.arrays import Codes, Figures, Mask
from warehouse.sources.context import Context

# A span is a stretch of age, duration, marriage year or month, in half steps, because the two
# Lexis triangles halve an age: age 5 is (10, 12), and its upper triangle is (11, 12).
Span = tuple[int, int]
OPEN = 30_000
EVERY: Span = (0, OPEN)
UNKNOWN: Span = (-2, -2)
OPEN_CLASS: Span = (-4, -4)  # an open group whose label does not say where it starts

SEXES = ("total", "female", "male", "unknown")
MARITAL_STATUSES = ("total", "never_married", "married", "widowed", "divorced", "other", "unknown")
MARRIAGE_ORDERS = ("total", "first", "later", "unknown")
BIRTH_ORDERS = ("total", "1", "2", "3", "4", "5", "unknown")
# The column that splits a kind beyond sex and age, and its labels.
STATUSES = {
    "population": ("marital_status", MARITAL_STATUSES),
    "marriages": ("marriage_order", MARRIAGE_ORDERS),
    "births_by_age": ("birth_order", BIRTH_ORDERS),
}
TOTAL = 0

_MOST_AREAS_NOTED = 40
_FAR = 0.02
_SLIGHT = 0.001  # a gap below this share of its year's largest figure is no cause for a warning


@dataclass
class Facts:
    kind: str
    # One row per count, that is, per area and year or date, in the columns of the tidy rows.
    counts: pa.Table
    spans: list[Span]
    flags: list[str]
    rounding: float  # the last decimal place in use; 0 for exact counts
    totals_are_checks: bool
    # One item per figure.
    count: Codes
    sex: Codes
    status: Codes  # marital status or marriage order
    span: Codes
    flag: Codes
    value: Figures

    @property
    def statuses(self) -> tuple[str, ...]:
        return STATUSES.get(self.kind, ("", ("total",)))[1]

    def column(self, name: str) -> tuple[Codes, int]:
        items = {"count": self.counts, "sex": SEXES, "status": self.statuses, "span": self.spans}
        codes = getattr(self, name)
        return codes, len(items[name]) if codes.any() else 1

    def bounds(self) -> tuple[Codes, Codes]:
        """The start and the end of each of `spans`."""
        starts, ends = np.array(self.spans, dtype=np.int32).reshape(-1, 2).T
        return starts, ends

    def take(self, rows: Codes | Mask | slice) -> "Facts":
        taken: dict[str, Any] = {name: getattr(self, name)[rows] for name in _PER_FIGURE}
        return replace(self, **taken)

    def keep(self, wanted: Mask) -> "Facts":
        return self if wanted.all() else self.take(wanted)

    def extend(self, *others: "Facts") -> "Facts":
        parts = [self, *(other for other in others if len(other.value))]
        if len(parts) == 1:
            return self
        joined: dict[str, Any] = {
            name: np.concatenate([getattr(p, name) for p in parts]) for name in _PER_FIGURE
        }
        return replace(self, **joined)

    def tolerance(self, total: Figures, parts: Codes | int) -> Figures:
        """How far rounding alone can put a total from the sum of so many parts."""
        return self.rounding * (parts + 1) / 2 + 1e-11 * np.abs(total)

    def note(
        self,
        context: Context,
        severity: str,
        message: str,
        counts: Codes,
        amounts: Figures | None = None,
        *,
        is_impossible: bool = False,
    ) -> None:
        """One note per area, listing the years, with the amount in each if there is one.

        An impossible gap that is wide in most counts shows that the table was misread.
        """
        if amounts is not None:
            counts, amounts = counts[amounts != 0], amounts[amounts != 0]
        if not len(counts):
            return
        code = "reading" if amounts is None else "totals"
        distinct, position = np.unique(counts, return_inverse=True)
        sums = np.bincount(position, weights=amounts)
        if amounts is not None and severity == "warning":
            largest = np.zeros(len(self.counts))
            np.maximum.at(largest, self.count, np.nan_to_num(self.value))
            is_far = sums > np.maximum(_FAR * largest[distinct], 100)
            if is_impossible and is_far.sum() > len(largest) / 2:
                context.broken_totals.append(message)
            if (is_slight := sums <= _SLIGHT * largest[distinct]).any():
                self.note(context, "info", message, distinct[is_slight], sums[is_slight])
                distinct, sums = distinct[~is_slight], sums[~is_slight]
        rows = self.counts.take(distinct)
        by_area: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for area, year, amount in zip(
            rows["area"].to_pylist(), rows["year"].to_pylist(), sums, strict=True
        ):
            by_area[area][year] += amount
        if len(by_area) > _MOST_AREAS_NOTED:
            examples = ", ".join(list(by_area)[:3])
            context.note(
                severity, f"{message} ({len(by_area)} areas: {examples}…).", self.kind, code=code
            )
            return
        for area, years in by_area.items():
            if amounts is None:
                detail = year_ranges(list(years))
            else:
                listed = [f"{year}: {round(years[year], 3):,.12g}" for year in years]
                more = [f"{len(listed) - 6} more years"] if len(listed) > 7 else listed[6:]
                detail = "; ".join(listed[:6] + more)
            only = next(iter(years)) if len(years) == 1 else None
            context.note(severity, f"{message} ({detail}).", self.kind, area, only, code)


_PER_FIGURE = ("count", "sex", "status", "span", "flag", "value")


def year_ranges(years: list[int]) -> str:
    """1990, 1991, 1992 and 1995 as `1990-1992, 1995`."""
    ordered = np.unique(years)
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def is_expressible(start: Codes, end: Codes) -> Mask:
    """Whether a span is whole ages, a triangle, one cohort's year, or open."""
    return ((start % 2 == 0) & (end % 2 == 0)) | (end - start <= 2) | (end == OPEN)


def span_text(span: Span) -> str:
    start, end = span
    if span in (EVERY, UNKNOWN):
        return "all" if span == EVERY else "unknown"
    if end == OPEN:
        return f"{start // 2}+"
    return f"{start // 2}" if end - start <= 2 else f"{start // 2}-{(end - 1) // 2}"
