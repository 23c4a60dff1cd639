"""Labelled cells become figures with a meaning, one set per kind."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np
import pyarrow as pa

from warehouse.sources.arrays import Codes, code_type, groups, rounding_unit
from warehouse.sources.cells import Cells, Dimension, stack
from warehouse.sources.context import Context, quoted
from warehouse.sources.facts import SEXES, Facts
from warehouse.sources.meaning.axes import FIRST_MARRIAGE_YEAR, read_spans
from warehouse.sources.meaning.categories import name_categories
from warehouse.sources.meaning.eurostat_tables import apply_table_code
from warehouse.sources.meaning.kinds import (
    KINDS,
    find_kind,
    kind_named,
    other_measure,
    part_named,
    scale_in,
    settle_unit,
)
from warehouse.sources.meaning.places import read_places
from warehouse.sources.meaning.repeats import first_of_repeats
from warehouse.sources.meaning.roles import assign_roles
from warehouse.sources.meaning.selecting import (
    choose_age_definition,
    describe_measure,
    drop_derived,
    drop_unmodelled,
)
from warehouse.sources.meaning.spouses import split_spouses
from warehouse.sources.meaning.times import settle_time
from warehouse.sources.vocabulary import plain

_COUNT_ROLES = ("borders", "territory", "source")
_LARGEST_FIGURE = 1e12


def name_cells(tables: list[Cells], context: Context) -> list[Facts]:
    """A file's tables, such as its sheets, read together. Empties `tables`, to free memory."""
    by_kind: dict[str, list[Cells]] = defaultdict(list)
    while tables:
        for kind, cells in _prepare(tables.pop(0), context):
            by_kind[kind].append(cells)
    return [_name(stack(_align(by_kind.pop(kind))), kind, context) for kind in list(by_kind)]


def _prepare(table: Cells, context: Context) -> Iterator[tuple[str, Cells]]:
    if not len(table):
        return
    table = apply_table_code(assign_roles(split_spouses(table, context), context), context)
    for kind, cells in _split_by_kind(table, context):
        cells = drop_derived(describe_measure(cells, kind, context), kind, context)
        _check_subject(cells, kind, context)
        cells = settle_unit(settle_time(cells, kind, context), kind, context)
        cells = _supply(_drop_unused(cells, kind), kind, context)
        yield _refine(kind, cells), cells


def _name(cells: Cells, kind: str, context: Context) -> Facts:
    cells = name_categories(drop_unmodelled(cells, kind, context), kind, context)
    return _facts(choose_age_definition(cells), kind, context)


def _split_by_kind(cells: Cells, context: Context) -> Iterator[tuple[str, Cells]]:
    kinds = cells.find("kind")
    if kinds is None:
        yield find_kind(cells, context), cells
        return
    for number, label in enumerate(kinds.labels):
        kind = kind_named(label, context.vocabulary)
        if kind is None and kinds.name != "kind" and other_measure(label, context.vocabulary):
            context.note("info", f"Left out, as no count: {quoted([label])}.")
            continue
        if kind not in KINDS[:-2]:
            raise context.refusal(
                cells.place_of(kinds, label),
                f"{quoted([label])} is not a kind of figure that this table can hold.",
                f"Write one of {', '.join(KINDS[:-2])}.",
            )
        part = cells.without(kinds).keep(kinds.codes == number)
        if label in cells.measures:
            part = replace(part, measures={label: cells.measures[label]})
        if scale_in(label, kind, context.vocabulary):
            part = replace(part, unit=label)
        yield (context.entry.kind or kind) if len(kinds.labels) == 1 else kind, part


def _check_subject(cells: Cells, kind: str, context: Context) -> None:
    """A title may show that the figures are not those that their kind stands for."""
    vocabulary, title, ages = context.vocabulary, "".join(cells.titles[:1]), cells.find("age")
    if context.entry.kind:
        return
    if kind in ("births", "fertility_rates") and ages:
        heading = f"{title} {ages.name}"
        if vocabulary.mentions(heading, "father") and not vocabulary.mentions(heading, "mother"):
            raise context.refusal(
                None, "the ages are those of fathers.", "Give births by the age of the mother."
            )
    if part_named(title, vocabulary):
        message = (
            f"The title {quoted([title])} names only a part of the {kind.replace('_', ' ')}. "
            "It was read as the area's whole; a subgroup needs an area of its own."
        )
        context.note("warning", message, kind)


def _drop_unused(cells: Cells, kind: str) -> Cells:
    """Columns that are empty for this kind. An empty width or age has a meaning of its own."""
    empty = [each for each in cells.dimensions if each.labels == [""]]
    axis = {"births": "", "births_by_month": "month", "divorces": "duration"}.get(kind, "age")
    weddings = cells.find("marriage_year")
    if cells.find("age_width") and (
        weddings is None or weddings.labels == [""] or axis != "duration"
    ):
        # As `lexis read` prints it, an empty age is an unknown one.
        empty = [each for each in empty if each.role not in (axis, f"{axis}_width")]
    for role in ("age", "duration"):
        first = cells.find(role)
        if first and first.labels != [""]:
            empty = [each for each in empty if each.role != f"{role}_width"]
    return cells.without(*empty)


def _supply(cells: Cells, kind: str, context: Context) -> Cells:
    """Dimensions that only `sources`, the title or the file's name gives."""
    vocabulary, entry = context.vocabulary, context.entry
    ages = cells.find("age")
    heading = " ".join([*cells.titles[:1], ages.name if ages and ages.is_named else ""])
    sexes = [sex for sex in ("female", "male") if vocabulary.mentions(heading, sex, 3)]
    sex: str | None = entry.sex
    has_own_sex = kind in ("population", "deaths", "immigration", "emigration", "marriages")
    if not sex and len(sexes) == 1 and has_own_sex and not cells.find("sex"):
        sex = sexes[0]
        context.note("info", f"The sex, {sex}, was taken from the title.", kind)
    source: str | None = entry.source
    named = " ".join([*cells.titles[:1], context.file_name.replace(".", " ")])
    is_tidy = any(each.name == "area" for each in cells.dimensions)
    if not source and kind == "population" and not is_tidy and vocabulary.mentions(named, "census"):
        source = None if vocabulary.mentions(named, "estimate") else "census"
        years = cells.find("year")
        if source and years and all(day.endswith("01-01") for day in years.labels):
            message = "The census is dated 1 January; if it was not, give reference_day in sources."
            context.note("warning", message, kind)
    order: str | None = entry.marriage_order
    if not order and kind == "marriages" and "first marriages" in plain(heading):
        order = None if cells.find("marital_status") else "first"
    # "Age at end of year" of a population is the age in completed years.
    is_reached = ages and kind != "population" and vocabulary.mentions(heading, "age_reached")
    supplied = {
        "sex": sex,
        "source": source,
        "marriage_order": order,
        "age_definition": "age_reached" if is_reached and kind != "divorces" else None,
    }
    for role, label in supplied.items():
        if label and not cells.find(role):
            cells = cells.adding(Dimension.constant(role, label, len(cells), role))
    is_by_duration = any(vocabulary.mentions(title, "duration_heading") for title in cells.titles)
    if kind == "divorces" and ages and not ages.is_named and is_by_duration:
        cells = cells.without(ages).adding(replace(ages, role="duration"))
    return cells


def _refine(kind: str, cells: Cells) -> str:
    if kind == "births" and cells.find("age"):
        return "births_by_age"
    return "births_by_month" if kind == "births" and cells.find("month") else kind


def _align(tables: list[Cells]) -> list[Cells]:
    """Give every table the same dimensions; one that a table lacks is empty there."""

    def key(dimension: Dimension) -> tuple[str | None, str]:
        is_shared = dimension.role in (None, "sum", "measure")
        return dimension.role, dimension.name if is_shared else ""

    if len(tables) == 1:
        return tables
    examples = {key(each): each for table in reversed(tables) for each in table.dimensions}
    aligned = []
    for table in tables:
        own = {key(each): each for each in table.dimensions}
        blank = np.zeros(len(table), dtype=np.int16)
        dimensions = [
            own.get(name) or replace(example, labels=[""], codes=blank)
            for name, example in examples.items()
        ]
        aligned.append(replace(table, dimensions=dimensions))
    return aligned


def _numbered(cells: Cells, role: str, names: tuple[str, ...]) -> Codes:
    dimension = cells.find(role)
    if dimension is None:
        return np.zeros(len(cells), dtype=np.int8)
    return dimension.spread([names.index(label) for label in dimension.labels], np.int8)


def _counts(cells: Cells, context: Context) -> tuple[pa.Table, Codes]:
    """One row per area and year or day, in that order, and each cell's row."""
    places, place = read_places(cells, context)
    others = [each for role in ("year", *_COUNT_ROLES) if (each := cells.find(role))]
    ranks = [
        (each.spread(np.argsort(np.argsort(each.labels)).tolist(), np.int32), len(each.labels))
        for each in others
    ]
    count, members = groups((place, len(places)), *ranks)

    def column(items: list[object], codes: Codes, kind: pa.DataType) -> pa.Array:
        return pa.array(items, kind).take(codes[members])

    columns = {
        name: column([getattr(each, name) for each in places], place, pa.string())
        for name in ("area", "name", "parent")
    }
    days = [date.fromisoformat(label) for label in others[0].labels]
    columns["year"] = column([day.year for day in days], others[0].codes, pa.int32())
    dates: list[object] = [None if (day.month, day.day) == (1, 1) else day for day in days]
    columns["date"] = column(dates, others[0].codes, pa.date32())
    for role in _COUNT_ROLES:
        each = cells.find(role) or Dimension.constant(role, "", len(cells))
        columns[role] = column([label or None for label in each.labels], each.codes, pa.string())
    return pa.table(columns), count


def _scaled(cells: Cells, kind: str, context: Context) -> tuple[Cells, float]:
    """The figures in persons, and how coarsely they are rounded."""
    if (wrong := (cells.values < 0) | (cells.values > _LARGEST_FIGURE)).any():
        cell = int(wrong.argmax())
        value = cells.values[cell]
        raise context.refusal(
            cells.place(cell),
            f"the figure {value:.12g} is {'negative' if value < 0 else 'impossibly large'}.",
            "Correct it; leave a missing figure empty.",
        )
    units, unit = cells.find("unit"), rounding_unit(cells.values)
    factors = [float(label) for label in units.labels] if units else [1.0]
    if units is None or factors == [1]:
        return cells, 0 if unit == 1 else unit
    listed = " or ".join(f"{factor:,.12g}" for factor in factors if factor != 1)
    context.note("info", f"The figures were multiplied by {listed}, their stated unit.", kind)
    values = (cells.values * units.spread(factors, float)).round(12 if min(factors) < 1 else 6)
    return replace(cells, values=values), unit * max(factors)


def _facts(cells: Cells, kind: str, context: Context) -> Facts:
    cells, rounding = _scaled(cells, kind, context)
    counts, count = _counts(cells, context)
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
    status = "marital_status" if kind == "population" else "marriage_order"
    facts.status = _numbered(cells, status, facts.statuses)
    _check_rates(cells, facts, context)
    definition = cells.find("age_definition")
    if definition and "age_reached" in definition.labels and kind != "deaths":
        reached = definition.codes == definition.labels.index("age_reached")
        has_age = np.array([start > 0 for start, _ in spans])[span] & ~np.isnan(cells.values)
        message = "Ages are those reached during the year, on average half a year above the true"
        severity = "info" if kind in ("immigration", "emigration") else "warning"
        facts.note(context, severity, message, count[reached & has_age])
    key = [facts.column(name) for name in ("count", "sex", "status", "span")]
    kept = first_of_repeats(cells, key, context)
    if kind == "divorces":
        # A table by year of marriage has empty cells for marriages that were yet to come.
        wedding = (facts.bounds()[0] // 2)[span]
        possible = (wedding < FIRST_MARRIAGE_YEAR) | (wedding <= years)
        kept = possible if kept is None else kept & possible
    return facts if kept is None else facts.keep(kept)


def _check_rates(cells: Cells, facts: Facts, context: Context) -> None:
    if facts.kind != "fertility_rates":
        return
    starts, ends = facts.bounds()
    too_high = (facts.value > 1) & ((starts > 0) | (ends < 200))[facts.span]
    if too_high.any():
        cell = int(too_high.argmax())
        raise context.refusal(
            cells.place(cell),
            f"a fertility rate of {facts.value[cell]:.12g} is more than one birth a woman a year.",
            "If the rates are per 1,000 women, say so.",
            scale=0.001,
        )
