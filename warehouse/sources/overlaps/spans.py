"""Totals and groups beside their parts, along age, duration, marriage year or month."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from warehouse.sources.arrays import Codes, Figures, Mask, groups
from warehouse.sources.context import Context
from warehouse.sources.facts import EVERY, OPEN, UNKNOWN, Facts, Span, is_expressible, span_text
from warehouse.sources.overlaps.tiling import Tiling

_BATCH_CELLS = 4_000_000
# Of events at ages too young or old to be listed, more than this share is no stray remainder.
_MOST_OUTSIDE = 0.01
_RATE_GAP_NOTED = 0.02

_NOTES = {
    "passed": ("warning", "The {parts} pass their total, and were kept"),
    "beyond": ("warning", "The total holds more than its {parts}; the rest was kept as unknown"),
    "outside": (
        "warning",
        "The total holds figures outside the listed {parts}; they were kept as unknown",
    ),
    "short": ("warning", "The {parts} fall short of their control total, and were kept"),
    "derived": ("info", "Missing {parts} were taken as their total less the other {parts}"),
    "zero": ("info", "Missing {parts} are zero, since the others add up to their total"),
    "coarse": ("warning", "Some {parts} are missing, so their group or total was read instead"),
    "rate": ("warning", "The rates by age do not add up to the file's total fertility rate"),
}


def settle_spans(facts: Facts, context: Context) -> Facts:
    """The finest figures that count everyone once, in order of count, sex, status and span."""
    series, member = groups(*map(facts.column, ("count", "sex", "status")))
    size = max(1, _BATCH_CELLS // (2 * len(facts.spans) + 2))
    spans: dict[Span, int] = {}
    findings: dict[str, list[tuple[Codes, Figures]]] = defaultdict(list)
    settled = []
    for start in range(0, len(member), size):
        heads = facts.take(member[start : start + size])
        rows = slice(None) if len(member) <= size else (series >= start) & (series < start + size)
        batch = _Batch(facts, heads, series[rows] - start, rows, findings)
        batch.settle(context)
        position, distinct, codes, value, flag = batch.tiling.figures()
        numbers = [spans.setdefault(batch.span_of(*pair), len(spans)) for pair in distinct]
        span = np.array(numbers, dtype=np.int32)[codes]
        keys = {name: getattr(heads, name)[position] for name in ("count", "sex", "status")}
        settled.append(replace(facts, span=span, value=value, flag=flag, **keys))
    parts = {"births_by_month": "months", "divorces": "durations"}.get(facts.kind, "ages")
    for finding, found in findings.items():
        severity, message = _NOTES[finding]
        counts, amounts = map(np.concatenate, zip(*found, strict=True))
        shown = None if finding in ("zero", "coarse") else np.abs(amounts)
        message = message.format(parts=parts)
        facts.note(context, severity, message, counts, shown, is_impossible=finding == "passed")
    return replace(settled[0].extend(*settled[1:]), spans=list(spans))


def _finest_first(spans: list[Span]) -> list[int]:
    """Spans that cut across the file's own sequence of groups, such as 15-49, come last."""
    known = [span for span in spans if span not in (UNKNOWN, EVERY)]
    starts = {start for start, _ in known} | {max((end for _, end in known), default=0)}
    ends = {end for _, end in known} | {min((start for start, _ in known), default=0)}

    def rank(code: int) -> tuple[bool, bool, int]:
        start, end = spans[code]
        is_stray = (start not in ends or end not in starts) and any(
            low < start < high < end or start < low < end < high for low, high in known
        )
        return spans[code] == EVERY, is_stray, end - start

    return sorted((code for code, span in enumerate(spans) if span != UNKNOWN), key=rank)


class _Batch:
    """Some series, each of one count, sex and status."""

    def __init__(
        self,
        facts: Facts,
        heads: Facts,
        series: Codes,
        rows: Mask | slice,
        findings: dict[str, list[tuple[Codes, Figures]]],
    ) -> None:
        self.facts, self.counts, self.findings = facts, heads.count, findings
        shape = (len(facts.spans), len(heads.count))
        position = facts.span[rows].astype(np.intp) * shape[1] + series
        # Infinity stands for a cell that the file does not list, NaN for one listed as missing.
        self.value = np.full(shape, np.inf)
        self.value.ravel()[position] = facts.value[rows]
        self.flag = np.zeros(shape, dtype=facts.flag.dtype)
        if len(facts.flags) > 1:
            self.flag.ravel()[position] = facts.flag[rows]
        edges = sorted({*EVERY, *(edge for span in facts.spans for edge in span if edge >= 0)})
        self.segment = {edge: number for number, edge in enumerate(edges)}
        self.tiling = Tiling(np.array(edges), shape[1], facts.flag.dtype)
        self.missing = np.zeros_like(self.tiling.covered)
        self.is_zero = np.zeros_like(self.tiling.covered)
        self.excess: list[tuple[int, int, Figures]] = []
        self.crossed: list[tuple[Span, Mask]] = []

    def span_of(self, first: int, end: int) -> Span:
        edges = self.tiling.edges
        return UNKNOWN if first == self.tiling.unknown else (int(edges[first]), int(edges[end]))

    def find(self, finding: str, where: Mask, amount: Figures) -> None:
        if where.any():
            self.findings[finding].append((self.counts[where], amount[where]))

    def settle(self, context: Context) -> None:
        spans, tiling = self.facts.spans, self.tiling
        order = [
            (code, *map(self.segment.__getitem__, spans[code])) for code in _finest_first(spans)
        ]
        for code, first, end in order:
            if spans[code] != EVERY:
                self.missing[first:end] |= np.isnan(self.value[code])
        if UNKNOWN in spans:
            code = spans.index(UNKNOWN)
            given = np.isfinite(self.value[code])
            tiling.put(tiling.unknown, tiling.unknown + 1, given, self.value[code], self.flag[code])
        has_total = np.zeros(len(self.counts), dtype=bool)
        for code, first, end in order:
            given = np.isfinite(self.value[code])
            if spans[code] != EVERY:
                self._place_group(code, first, end, given)
            elif self.facts.kind == "fertility_rates":
                self._check_total_rate(self.value[code], given)
            else:
                has_total = given
                self._place_total(code, given)
        for _, _, amount in self.excess:
            tiling.add_unknown((amount > 0) & ~has_total, amount)
            self.find("beyond", (amount > 0) & ~has_total, amount)
        self._refuse_crossings(context)
        for code, first, end in order:
            self._place_missing(code, first, end)

    def _remainder(self, value: Figures, first: int, end: int, where: Mask) -> Figures:
        """What a figure holds beyond those kept inside it; zero if rounding explains it."""
        remainder = np.where(where, value - self.tiling.value[first:end].sum(axis=0), 0)
        parts = np.count_nonzero(self.tiling.end[first:end], axis=0)
        return np.where(np.abs(remainder) > self.facts.tolerance(value, parts), remainder, 0)

    def _fill_single_gap(self, first: int, end: int, where: Mask, remainder: Figures) -> Mask:
        """Give the remainder to the free segments where they are one run, and say where."""
        start, stop, series = self.tiling.single_gap(first, end, where)
        fits = is_expressible(self.tiling.edges[start], self.tiling.edges[stop])
        series = series[fits]
        self.tiling.put_runs(start[fits], stop[fits], series, remainder[series].round(9))
        filled = np.zeros_like(where)
        filled[series] = True
        return filled

    def _replace_parts(self, code: int, first: int, end: int, where: Mask) -> None:
        is_total = self.facts.spans[code] == EVERY
        self.tiling.clear(first, end + is_total, where)
        self.tiling.put(first, end, where, self.value[code], self.flag[code])

    def _place_group(self, code: int, first: int, end: int, given: Mask) -> None:
        tiling, value = self.tiling, self.value[code]
        has_parts = given & tiling.covered[first:end].any(axis=0)
        tiling.put(first, end, given & ~has_parts, value, self.flag[code])
        if not has_parts.any():
            return
        crossed = has_parts & tiling.is_crossed(first, end)
        self.crossed.append((self.facts.spans[code], crossed))
        has_parts &= ~crossed
        has_gap = has_parts & ~tiling.covered[first:end].all(axis=0)
        coarse = has_gap
        if self.facts.kind != "fertility_rates":
            remainder = self._remainder(value, first, end, has_parts)
            self.find("passed", remainder < 0, remainder)
            is_listed = (self.missing[first:end] & ~tiling.covered[first:end]).any(axis=0)
            is_zero = has_gap & (remainder == 0) & is_listed
            self.is_zero[first:end] |= is_zero
            filled = self._fill_single_gap(
                first, end, has_gap & (remainder >= 0) & ~is_zero, remainder
            )
            self.find("derived", filled & is_listed, remainder)
            coarse = has_gap & (remainder > 0) & ~filled
            inner = sum(more for low, high, more in self.excess if first <= low and high <= end)
            excess = np.where(has_gap, 0, np.maximum(remainder - inner, 0))
            if excess.any():
                self.excess.append((first, end, excess))
        self._replace_parts(code, first, end, coarse)
        self.find("coarse", coarse, value)

    def _place_total(self, code: int, given: Mask) -> None:
        tiling, value, end = self.tiling, self.value[code], self.tiling.unknown
        covered = tiling.covered[:end]
        has_parts = given & covered.any(axis=0)
        remainder = self._remainder(value, 0, end + 1, has_parts)
        self.find("passed", remainder < 0, remainder)
        beyond = remainder > 0
        wanted = self.missing[:end] & ~covered
        lacks = has_parts & wanted.any(axis=0)
        self.is_zero[:end] |= has_parts & (remainder == 0)
        coarse = np.zeros_like(given)
        if self.facts.totals_are_checks:
            self.find("short", beyond, remainder)
        elif beyond.any():
            has_gap = ~covered.all(axis=0)
            all_listed = (wanted | covered).all(axis=0)
            filled = self._fill_single_gap(0, end, beyond & lacks & all_listed, remainder)
            self.find("derived", filled, remainder)
            coarse = beyond & lacks & ~filled
            if self.facts.kind not in ("population", "deaths", "births_by_month"):
                # A few hidden cells are no reason to give up all the ages that are known.
                is_stray = remainder <= _MOST_OUTSIDE * value
                covered[:, coarse & is_stray] = True
                coarse &= ~is_stray
            unknown = beyond & ~filled & ~coarse
            tiling.add_unknown(unknown, remainder)
            has_gap &= self.facts.kind not in ("births_by_month", "divorces")
            self.find("outside", unknown & has_gap, remainder)
            self.find("beyond", unknown & ~has_gap, remainder)
        self._replace_parts(code, 0, end, coarse | (given & ~has_parts))
        self.find("coarse", coarse, value)

    def _check_total_rate(self, total: Figures, given: Mask) -> None:
        """The total of yearly rates is their sum over single ages, and is never a row itself."""
        tiling = self.tiling
        edges = tiling.edges
        ends = edges[np.minimum(tiling.end[:-1], len(edges) - 1)]
        # Offices count an open group as one age or as five; its rate is too small to matter.
        widths = np.where(ends == OPEN, 1, (ends - edges[:-1, None]) / 2)
        given = given & tiling.covered[:-1].any(axis=0)
        gap = np.where(given, total - (tiling.value[:-1] * widths).sum(axis=0), 0)
        tolerance = self.facts.tolerance(total, np.count_nonzero(tiling.end, axis=0))
        self.is_zero |= given & (np.abs(gap) <= np.minimum(tolerance, 0.001))
        self.find("rate", np.abs(gap) > _RATE_GAP_NOTED, gap)

    def _refuse_crossings(self, context: Context) -> None:
        """A group that cuts across others can be dropped only if they cover it."""
        for span, crossed in self.crossed:
            first, end = map(self.segment.__getitem__, span)
            lost = crossed & ~self.tiling.covered[first:end].all(axis=0)
            if lost.any():
                count = self.facts.counts.slice(self.counts[lost.argmax()], 1).to_pylist()[0]
                raise context.refusal(
                    f"{count['area']} {count['year']}",
                    f"the group {span_text(span)} partly overlaps another, so that some people "
                    "would be counted twice or not at all.",
                    "Correct the labels, or give one of the groups the meaning skip in sources.",
                )

    def _place_missing(self, code: int, first: int, end: int) -> None:
        """A missing cell stays a row wherever no figure speaks for it."""
        tiling, missing = self.tiling, np.isnan(self.value[code])
        if not missing.any():
            return
        is_total = self.facts.spans[code] == EVERY
        if is_total and self.facts.kind == "fertility_rates":
            return
        covered = tiling.covered[first:end]
        free = missing & ~covered.any(axis=0)
        is_zero = self.is_zero[first:end].all(axis=0)
        value = np.where(is_zero, 0, np.nan)
        tiling.put(first, end, free, value, self.flag[code])
        self.find("zero", free & is_zero, value)
        if is_total:
            return
        while (series := np.flatnonzero(missing & ~is_zero & ~covered.all(axis=0))).size:
            gaps = ~covered[:, series]
            start = gaps.argmax(axis=0)
            run = np.cumsum(~gaps, axis=0) == start
            tiling.put_runs(first + start, first + start + (run & gaps).sum(axis=0), series, np.nan)
