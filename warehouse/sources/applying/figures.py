"""Cells with standard labels become figures with a meaning, one set per kind."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pyarrow as pa

from warehouse.sources.applying.repeats import first_of_repeats
from warehouse.sources.applying.reshaping import reshape
from warehouse.sources.applying.spans import FIRST_MARRIAGE_YEAR, read_spans
from warehouse.sources.applying.times import has_months, settle_time
from warehouse.sources.arrays import Codes, code_type, groups, rounding_unit
from warehouse.sources.cells import Cells, Dimension, stack
from warehouse.sources.context import Context
from warehouse.sources.facts import SEXES, STATUSES, Facts
from warehouse.sources.options import TableEntry
from warehouse.sources.plan import TOTAL

# They tell one count from another, as the area and the year do.
_COUNT_ROLES = ("borders", "territory", "source", "origin", "span_years", "week", "month")
_NUMBERED_ROLES = ("span_years", "week", "month")
_LARGEST_FIGURE = 1e12


@dataclass
class Applied:
    """One plan's figures, in persons."""

    kind: str
    entry: TableEntry
    cells: Cells
    rounding: float  # the last decimal place in use; 0 for exact counts


def apply_plan(cells: Cells, entry: TableEntry, context: Context) -> list[Applied]:
    """Deaths by month are kept beside the years that they add up to."""
    cells = reshape(cells, entry, context)
    if (
        wrong := ((cells.values < 0) & (entry.kind != "net_migration"))
        | (cells.values > _LARGEST_FIGURE)
    ).any():
        cell = int(wrong.argmax())
        value = cells.values[cell]
        raise context.refusal(
            cells.place(cell),
            f"the figure {value:.12g} is {'negative' if value < 0 else 'impossibly large'}.",
            "Correct it; leave a missing figure empty.",
        )
    units, unit = cells.find("unit"), rounding_unit(cells.values)
    units = units or Dimension.constant("unit", "1", len(cells))
    factors = [float(label) * (entry.scale or 1) for label in units.labels]
    rounding = 0 if unit == 1 and set(factors) <= {1} else unit * max(factors)
    if set(factors) - {1}:
        listed = " or ".join(f"{factor:,.12g}" for factor in factors if factor != 1)
        context.note("info", f"The figures were multiplied by {listed}, their unit.", entry.kind)
        values = (cells.values * units.spread(factors, float)).round(12 if min(factors) < 1 else 6)
        cells = replace(cells, values=values)
    cells, kinds = cells.without(units), [entry.kind or ""]
    kinds += ["deaths_by_month"] * (
        entry.kind == "deaths" and has_months(cells) and not cells.find("cohort")
    )
    return [
        Applied(kind, entry, settle_time(cells, kind, entry, context), rounding) for kind in kinds
    ]


def gather(tables: list[Applied], kind: str, context: Context) -> Facts:
    """The tables of one kind, read together. Empties `tables`, to free memory."""
    rounding = max(table.rounding for table in tables)
    sources = None
    if len(tables) > 1:
        sizes = [len(table.cells) for table in tables]
        leeways = np.array([_leeway(table, tables) for table in tables])
        sources = np.repeat(np.arange(len(tables)), sizes), leeways
    cells = stack(_aligned([table.cells for table in tables]))
    tables.clear()
    if (chosen := _one_age_definition(cells)) is not None:
        cells, sources = cells.keep(chosen), sources and (sources[0][chosen], sources[1])
    counts, count = _counts(
        cells.without(cells.find("month")) if kind == "births_by_month" else cells
    )
    years = counts["year"].to_numpy()[count]
    spans, span = read_spans(cells, kind, years, context)
    flags = ["", *(label for label in cells.flags.labels if label)]
    facts = Facts(
        kind=kind,
        counts=counts,
        spans=spans,
        flags=flags,
        rounding=rounding,
        totals_are_checks=cells.totals_are_checks,
        count=count,
        sex=_numbered(cells, "sex", SEXES),
        status=np.zeros(0),
        span=span,
        flag=cells.flags.spread(
            [flags.index(label) for label in cells.flags.labels], code_type(len(flags))
        ),
        value=cells.values,
    )
    facts.status = _numbered(cells, STATUSES.get(kind, ("", ()))[0], facts.statuses)
    definition = cells.find("age_definition")
    if definition and "age_reached" in definition.labels and kind != "deaths":
        reached = definition.codes == definition.labels.index("age_reached")
        has_age = np.array([start > 0 for start, _ in spans])[span] & ~np.isnan(cells.values)
        message = "Ages are those reached during the year, on average half a year above the true"
        severity = "info" if kind in ("immigration", "emigration") else "warning"
        facts.note(context, severity, message, count[reached & has_age])
    key = [facts.column(name) for name in ("count", "sex", "status", "span")]
    kept = first_of_repeats(cells, key, context, sources)
    if kind == "divorces":
        # A table by year of marriage has empty cells for marriages that were yet to come.
        wedding = (facts.bounds()[0] // 2)[span]
        possible = (wedding < FIRST_MARRIAGE_YEAR) | (wedding <= years)
        kept = possible if kept is None else kept & possible
    return facts if kept is None else facts.keep(kept)


def _leeway(table: Applied, tables: list[Applied]) -> float:
    """A rounded summary gives way to an exact table, and a year's end to the next one's start."""
    place = table.entry.sheet, table.entry.block
    days = {t.entry.reference_day for t in tables if (t.entry.sheet, t.entry.block) == place}
    if table.entry.reference_day == "12-31" and "01-01" in days:
        return np.inf
    values = table.cells.values[table.cells.values > 0]
    steps = [step for step in (10, 100, 1000) if len(values) > 5 and not (values % step).any()]
    return max([table.rounding, *steps]) / 2


def _aligned(tables: list[Cells]) -> list[Cells]:
    """Give every table the same dimensions; one that a table lacks is empty there."""
    roles = dict.fromkeys(each.role or "" for table in tables for each in table.dimensions)
    return [
        replace(
            table,
            dimensions=[
                table.find(role) or Dimension.constant(role, "", len(table), role) for role in roles
            ],
        )
        for table in tables
    ]


def _one_age_definition(cells: Cells) -> Codes | None:
    """Per area and year, age in completed years unless age reached has more figures."""
    definition = cells.find("age_definition")
    if definition is None or len(definition.labels) == 1:
        return None
    count, members = cells.groups([cells.find(role) for role in ("area", "year")])
    is_reached = definition.spread([label == "age_reached" for label in definition.labels])
    given = ~np.isnan(cells.values)
    reached = np.bincount(count[given & is_reached], minlength=len(members))
    completed = np.bincount(count[given & ~is_reached], minlength=len(members))
    # A few more cells, such as the unknown, do not outweigh the definition that the marts use.
    chosen: Codes = (reached > 1.1 * completed)[count] == is_reached
    return chosen


def _numbered(cells: Cells, role: str, names: tuple[str, ...]) -> Codes:
    dimension = cells.find(role)
    if dimension is None:
        return np.zeros(len(cells), dtype=np.int8)
    return dimension.spread([names.index(label or TOTAL) for label in dimension.labels], np.int8)


def _counts(cells: Cells) -> tuple[pa.Table, Codes]:
    """One row per area and year or day, in that order, and each cell's row."""
    keys = [each for role in ("area", "year", *_COUNT_ROLES) if (each := cells.find(role))]
    areas, years = keys[:2]

    def rank(each: Dimension) -> tuple[Codes, int]:
        texts = (
            [label.zfill(2) for label in each.labels]
            if each.role in _NUMBERED_ROLES
            else each.labels
        )
        order = {label: number for number, label in enumerate(sorted(texts))}
        return each.spread([order[label] for label in texts], np.int32), len(texts)

    count, members = groups(*map(rank, keys))

    def column(items: list[object], each: Dimension, kind: pa.DataType) -> pa.Array:
        return pa.array(items, kind).take(each.codes[members])

    days = [date.fromisoformat(label) for label in years.labels]
    dates: list[object] = [None if (day.month, day.day) == (1, 1) else day for day in days]
    columns = {
        "area": column(list(areas.labels), areas, pa.string()),
        "name": column(list(map(areas.names.get, areas.labels)), areas, pa.string()),
        "parent": column(list(map(areas.parents.get, areas.labels)), areas, pa.string()),
        "year": column([day.year for day in days], years, pa.int32()),
        "date": column(dates, years, pa.date32()),
    }
    for role in _COUNT_ROLES:
        each = cells.find(role) or Dimension.constant(role, "", len(cells))
        if role in _NUMBERED_ROLES:
            numbers: list[object] = [int(x) if x.isdecimal() else None for x in each.labels]
            columns[role] = column(numbers, each, pa.int32())
        else:
            columns[role] = column([label or None for label in each.labels], each, pa.string())
    return pa.table(columns), count
